"""What the benchmarks share: the data folder, timed runs through real workers, and printing."""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from core.solving import Backend, Limits, Result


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


effort = argparse.Namespace(every=1, scale=1.0)
"""For the long benchmarks: take only every n-th instance, and multiply their time limits."""


def run_parts(*parts: Callable[[], None]) -> None:
    """Run the parts named on the command line, or all."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser()
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(by_name))
    parser.add_argument("--every", type=int, default=1, help="take only every n-th instance")
    parser.add_argument("--scale", type=float, default=1.0, help="multiply the time limits")
    parser.parse_args(namespace=effort)
    if unknown := set(effort.parts) - set(by_name):
        sys.exit(f"No part {', '.join(unknown)}; choose from {', '.join(by_name)}.")
    for name in effort.parts or by_name:
        by_name[name]()


def solve(instance: Any, method: str = "auto", seconds: float = 120, **options: Any) -> Result[Any]:
    """A checked run in this process, on HiGHS, with compilation left out of its time."""
    from app.catalog import kind_named  # The window's benchmark times this import.

    kind = kind_named(instance.kind)
    result = kind.method(method).run(instance, Limits(seconds, backend=Backend.HIGHS), **options)
    if result.objective is not None:
        kind.check(instance, result.solution, result.objective)
    return result
