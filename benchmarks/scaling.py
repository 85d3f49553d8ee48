"""For each kind, the time to a first plan and the memory, at the usual size and at ten times that."""

import time
from typing import Any

from app.catalog import KINDS
from app.runner import Runner
from benchmarks.measuring import report, run_parts, scratch
from benchmarks.response import watch
from storage.workspace import Workspace

SECONDS = 10

SIZES = {
    "sequencing": (20, 2),
    "project": (60, 2),
    "charging": (20, 2),
    "pacing": (40, 1),
    "sprints": (50, 1),
}
"""The usual size, and the power of it that the job needs: 2 where there is a number for each job and time."""


def _measured(kind: Any, size: int) -> tuple[float, float]:
    """Seconds from submitting to a stored plan, in a warm worker, and the megabytes of both processes."""
    instance = kind.generate(kind.generator_options(size=size))
    with scratch() as folder, Workspace(folder / "w.sqlite") as workspace, Runner(workspace) as runner:
        watch(runner, kind.generate(kind.generator_options(size=SIZES[kind.name][0], seed=1)), time_limit=0.2)
        began = time.monotonic()
        watched = watch(runner, instance, time_limit=SECONDS)
        return time.monotonic() - began - watched.seconds + watched.first_plan, watched.peak_bytes / 1e6


def growth() -> None:
    for name, (size, power) in SIZES.items():
        usual, large = (_measured(KINDS[name], factor * size) for factor in (1, 10))
        figure = f"first plan {usual[0]:.2f} and {large[0]:.2f} s, {usual[1]:.0f} and {large[1]:.0f} MB"
        met = all(more <= 10**power * less for less, more in zip(usual, large, strict=True))
        report(f"{name}, sizes {size} and {10 * size}", figure, f"at most {10**power} times as much", met)


if __name__ == "__main__":
    run_parts(growth)
