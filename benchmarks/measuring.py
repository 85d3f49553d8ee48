"""What the benchmarks share: the data folder, timed runs through real workers, and printing."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path


def data_folder() -> Path:
    if not os.environ.get("BALLAST_DATA"):
        sys.exit("Set BALLAST_DATA to the folder of benchmark files.")
    return Path(os.environ["BALLAST_DATA"])


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def report(what: str, figure: str, target: str, met: bool) -> None:
    print(f"{'met ' if met else 'MISS'}  {what}: {figure}  (target: {target})", flush=True)


def run_parts(*parts: Callable[[], None]) -> None:
    """Run the parts named on the command line, or all."""
    by_name = {part.__name__: part for part in parts}
    if unknown := set(sys.argv[1:]) - set(by_name):
        sys.exit(f"No part {', '.join(unknown)}; choose from {', '.join(by_name)}.")
    for name in sys.argv[1:] or by_name:
        by_name[name]()
