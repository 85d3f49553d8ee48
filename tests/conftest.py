import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of third-party benchmark files."""
    if not os.environ.get("BALLAST_DATA"):
        pytest.skip("BALLAST_DATA does not name the folder of benchmark files")
    return Path(os.environ["BALLAST_DATA"])


@pytest.fixture(autouse=True)
def private_workspace(tmp_path, monkeypatch):
    """No test touches the user's own workspace."""
    path = tmp_path / "workspace.sqlite"
    monkeypatch.setenv("BALLAST_WORKSPACE", str(path))
    return path
