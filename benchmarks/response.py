"""How soon the program answers: start-up, compilation, time limits, Stop and large instances, end to end."""

import os
import subprocess
import sys
import threading
import time
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import psutil

from app.catalog import KINDS
from app.events import RunEvent, Solving
from app.runner import Request, Runner
from benchmarks.measuring import report, run_parts, scratch
from benchmarks.tariffs import tariff_instance
from core.instances import Instance
from core.solving import Extended, Improved, relative_gap
from storage.records import RunRecord
from storage.workspace import Workspace

KIND = KINDS["sequencing"]
MAIN = Path(__file__).parent.parent / "main.py"


class Watched(NamedTuple):
    run: RunRecord
    seconds: float  # from the start of solving to the stored run
    first_plan: float
    peak_bytes: int  # of this process and its workers together


def watch(runner: Runner, instance: Instance, stop_after: float | None = None, **request: Any) -> Watched:
    times: dict[type, float] = {}
    solving = threading.Event()

    def listen(event: RunEvent) -> None:
        times.setdefault(type(event), time.monotonic())
        if isinstance(event, Solving):
            solving.set()

    handle = runner.submit(Request(runner.workspace.add_instance(instance.document()), **request), listen)
    me, peak = psutil.Process(), 0
    while not handle.done:
        if stop_after is not None and solving.is_set() and time.monotonic() - times[Solving] >= stop_after:
            handle.stop()
        try:
            peak = max(peak, sum(process.memory_info().rss for process in [me, *me.children()]))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.02)
    began = times[Solving]
    return Watched(
        handle.wait(),
        time.monotonic() - began,
        min(times.get(plan, float("inf")) for plan in (Improved, Extended)) - began,
        peak,
    )


def _command_seconds(*arguments: str, **environment: str) -> float:
    began = time.monotonic()
    subprocess.run(
        [sys.executable, MAIN, *arguments], env=os.environ | environment, check=True, capture_output=True
    )
    return time.monotonic() - began


def start_up() -> None:
    with scratch() as folder:
        settings = {"BALLAST_CACHE": str(folder), "BALLAST_WORKSPACE": str(folder / "workspace.sqlite")}
        cold = _command_seconds("solve", "bakery-night", **settings)
        warm = median(_command_seconds("solve", "bakery-night", **settings) for _ in range(7))
    report("first `solve`, with compilation", f"{cold:.1f} s", "40 s", cold < 40)
    report("warm `solve` in all, median of 7", f"{warm:.2f} s", "2 s", warm < 2)


def stopping() -> None:
    """Every method on an instance that only the nominal ones can finish."""
    instance = tariff_instance(24, 120, 12, seed=0)
    with scratch() as folder, Workspace(folder / "w.sqlite") as workspace, Runner(workspace) as runner:
        for what, ending in (("time limit", {"time_limit": 2.0}), ("Stop", {"stop_after": 2.0})):
            late = {}
            for method in KIND.methods:
                watched = watch(runner, instance, method=method.name, **ending)
                assert watched.run.objective is not None, method.name
                late[method.name] = watched.seconds - 2.0
            latest = max(late, key=late.__getitem__)
            figure = f"auto {late['auto']:.2f} s late, at worst {late[latest]:.2f} s ({latest})"
            report(what, figure, "1 s", late[latest] <= 1)


def large() -> None:
    random = KIND.generate(KIND.generator_options(size=200, horizon_factor=1.65))
    for name, instance in (
        ("thesis' costs", random),
        ("tariff, Γ = 48", tariff_instance(200, 1000, 48, seed=0)),
    ):
        with scratch() as folder, Workspace(folder / "w.sqlite") as workspace, Runner(workspace) as runner:
            run, _, first, peak = watch(runner, instance, time_limit=10)
        gap = relative_gap(run.objective, run.bound)
        figure = f"first plan {first:.2f} s, gap {gap or 0:.2%} after 10 s, {peak / 1e6:.0f} MB"
        met = first <= 2 and gap is not None and peak < 1e9
        report(f"200 jobs, {instance.horizon} slots, {name}", figure, "2 s, a bound, 1 GB", met)


if __name__ == "__main__":
    run_parts(start_up, stopping, large)
