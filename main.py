"""Ballast's entry point: no arguments opens the window, and anything else is the command line."""

import sys
from pathlib import Path

from app import cli


def open_window(file: str | None, workspace: Path | None) -> int:
    from gui import launch

    return launch.run(file, workspace)


def main() -> int:
    return cli.run(sys.argv[1:], open_window)


if __name__ == "__main__":
    sys.exit(main())
