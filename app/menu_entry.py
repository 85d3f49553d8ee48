"""Ballast's icon, and its entry in the applications menu of a freedesktop.org desktop."""

import re
import sys
from pathlib import Path

from platformdirs import user_data_path

import resources
from core.errors import InputError
from storage.formats.text import write_bytes, write_text

NAME = "ballast"
ICON = Path(resources.__file__).parent / f"{NAME}.svg"


def _places() -> tuple[Path, Path]:
    if sys.platform in ("win32", "darwin"):
        raise InputError("the applications menu is supported on Linux only; make a shortcut to `ballast`")
    shared = user_data_path()
    return shared / "applications" / f"{NAME}.desktop", shared / "icons/hicolor/scalable/apps" / ICON.name


def _quoted(argument: str) -> str:
    """The specification escapes twice: as an argument, and then as a value."""
    escaped = re.sub(r'(["`$\\])', r"\\\1", argument).replace("\\", "\\\\").replace("%", "%%")
    return f'"{escaped}"'


def install() -> Path:
    """For this user, starting this very installation, which need not be on the PATH."""
    entry, icon = _places()
    try:
        for path in (entry, icon):
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be created: {error.strerror}", error.filename) from None
    command = " ".join(map(_quoted, (sys.executable, str(ICON.parents[1] / "main.py"))))
    write_bytes(icon, ICON.read_bytes())
    write_text(
        entry, ICON.with_suffix(".desktop").read_text("utf-8").replace(f"Exec={NAME}", f"Exec={command}")
    )
    return entry


def remove() -> Path:
    entry, icon = _places()
    for path in (entry, icon):
        path.unlink(missing_ok=True)
    return entry
