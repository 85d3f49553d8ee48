"""Makespans against the best known beside PyJobShop, energy instances, and the largest planner's sheet."""

import csv
import os
import sys
from statistics import mean
from typing import Any

from app.runner import Runner
from app.sources import load
from benchmarks.measuring import data_folder, effort, report, run_parts, scratch, solve
from benchmarks.response import watch
from core.solving import Status
from core.solving.limits import available_cores
from storage.workspace import Workspace

SECONDS = 10


def peer_makespan(project: Any, seconds: float) -> float:
    """PyJobShop on the same project, which must have plain links and steady capacities."""
    import pyjobshop

    model = pyjobshop.Model()
    resources = {
        r.name: (model.add_consumable if r.consumable else model.add_renewable)(int(r.capacity))
        for r in project.resources
    }
    tasks = {activity.name: model.add_task() for activity in project.activities}
    for activity in project.activities:
        for mode in activity.modes:
            uses = [int(mode.use.get(name, 0)) for name in resources]
            model.add_mode(tasks[activity.name], list(resources.values()), mode.duration, uses)
        for link in activity.after:
            model.add_end_before_start(tasks[link.activity], tasks[activity.name])
    return float(model.solve(time_limit=seconds, display=False, num_workers=available_cores()).objective)


def _distances(folder: str, target: float) -> None:
    """Set BALLAST_NO_PEER to leave PyJobShop out."""
    root, seconds = data_folder() / "projects", SECONDS * effort.scale
    with (root / "best_known.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["file"].startswith(f"{folder}/")][:: effort.every]
    ours, peers, proved = [], [], 0
    for row in rows:
        project = load(root / row["file"]).instance
        result = solve(project, seconds=seconds)
        proved += result.status in (Status.OPTIMAL, Status.INFEASIBLE)
        if not row["best_makespan"].isdigit():
            assert result.status is Status.INFEASIBLE, row["file"]
            continue
        known = int(row["best_makespan"])
        ours.append(100 * ((result.objective or float("inf")) / known - 1))
        print(f"      {row['file']}: {result.objective} for {known}, {result.seconds:.1f} s", file=sys.stderr)
        if not os.environ.get("BALLAST_NO_PEER"):
            peers.append(100 * (peer_makespan(project, seconds) / known - 1))
    figure = f"{mean(ours):.2f} % above, {sum(d <= 0 for d in ours)} of {len(ours)} at the best known, {proved} proved"
    if found := [distance for distance in peers if distance < float("inf")]:
        figure += f"; PyJobShop {mean(found):.2f} %, {len(peers) - len(found)} without a plan"
    report(f"{folder}, {len(rows)} files, {seconds:g} s", figure, f"{target} %", mean(ours) <= target)


def small() -> None:
    for folder in ("j30", "mm-j10", "mm-j20"):
        _distances(folder, 0)


def infeasible() -> None:
    root = data_folder() / "projects"
    with (root / "best_known.csv").open() as table:
        files = [row["file"] for row in csv.DictReader(table) if row["best_makespan"] == "infeasible"]
    proved = sum(
        solve(load(root / file).instance, seconds=SECONDS).status is Status.INFEASIBLE for file in files
    )
    report("infeasible files reported as such", f"{proved} of {len(files)}", "all", proved == len(files))


def j60() -> None:
    _distances("j60", 0.3)


def j120() -> None:
    _distances("j120", 1.2)


def mmlib50() -> None:
    _distances("mmlib50", 1)


def mmlib100() -> None:
    _distances("mmlib100", 2)


def sheet() -> None:
    project = load(data_folder() / "plans" / "radicu-construction.xlsx").instance
    with scratch() as folder, Workspace(folder / "w.sqlite") as workspace, Runner(workspace) as runner:
        _, _, first, peak = watch(runner, project, time_limit=SECONDS)
    figure = f"first plan {first:.2f} s, {peak / 1e6:.0f} MB"
    report("the 1,500-row sheet", figure, "5 s, 1 GB", first <= 5 and peak < 1e9)


if __name__ == "__main__":
    run_parts(small, infeasible, j60, j120, mmlib50, mmlib100, sheet)
