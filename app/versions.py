"""The versions of Ballast and of the libraries that can change a result, read without importing them."""

import platform
import tomllib
from functools import cache
from importlib import metadata
from pathlib import Path

SOLVING = ("numpy", "scipy", "numba", "highspy", "gurobipy")


def installed(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def ballast_version() -> str:
    """A checkout knows better than an installation that may be older."""
    try:
        project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
        if project["name"] == "ballast-scheduler":
            return project["version"]
    except (OSError, KeyError, ValueError):
        pass
    return installed("ballast-scheduler") or "unknown"


@cache
def run_versions() -> dict[str, str]:
    libraries = {name: version for name in SOLVING if (version := installed(name))}
    return {"ballast": ballast_version(), "python": platform.python_version(), **libraries}
