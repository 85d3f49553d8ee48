"""Ballast's entry point: no arguments opens the window, and anything else is the command line."""

import gc
import sys
from pathlib import Path

from app import cli


def open_window(file: str | None, workspace: Path | None) -> int:
    from gui import launch

    return launch.run(file, workspace)


def collect_seldom() -> None:
    """At the default, collecting among fresh imports takes a tenth of the start, and stalls the window."""
    gc.set_threshold(50_000)


def main() -> int:
    collect_seldom()
    status = cli.run(sys.argv[1:], open_window)
    gc.freeze()  # Everything is closed, and a last pass over all modules would only delay the exit.
    return status


if __name__ == "__main__":
    sys.exit(main())
