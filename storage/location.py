"""Where the workspace is. The window asks before it has loaded the database library."""

import os
from pathlib import Path

from platformdirs import user_data_path


def default_path() -> Path:
    """`BALLAST_WORKSPACE`, else a file in the user's data folder."""
    named = os.environ.get("BALLAST_WORKSPACE")
    return Path(named) if named else user_data_path("ballast", appauthor=False) / "workspace.sqlite"


def located(path: Path | str | None) -> Path:
    """The one name of a workspace, however it was spelled."""
    return Path(os.path.realpath(Path(path or default_path()).expanduser()))
