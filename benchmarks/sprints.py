"""`auto` for sprints on Scholl's files, extended as in the thesis: the fewest sprints, and against NSGA-II."""

import csv
from typing import Any

import numpy as np

from app.sources import load
from benchmarks.measuring import data_folder, effort, report, run_parts
from core.arrays import Floats
from core.evolution.indicators import compare_fronts
from core.solving import Limits
from core.sprints.check import check
from core.sprints.generator import extend
from core.sprints.methods import FRONT_METHODS
from core.sprints.model import OBJECTIVES

METHODS = {method.name: method for method in FRONT_METHODS}


def _front(instance: Any, method: str, limits: Limits) -> Floats:
    """The checked plans that are not underfilled."""
    points = METHODS[method].run(instance, limits).front
    for point in points:
        check(instance, point.solution, point.objectives)
    return np.array([p.objectives for p in points if not p.solution.underfilled]).reshape(-1, len(OBJECTIVES))


def fronts() -> None:
    root, seconds = data_folder() / "sprints", 5 * effort.scale
    with (root / "fewest_sprints.csv").open() as table:
        rows = list(csv.DictReader(table))[:: effort.every]
    fewest = ahead = 0
    for row in rows:
        plain: Any = load(root / row["file"]).instance
        instance = extend(plain)
        ours, theirs = _front(instance, "auto", Limits(seconds)), _front(instance, "nsga2", Limits())
        volumes = [measures["hypervolume"] for measures in compare_fronts([ours, theirs])]
        count = ours[:, OBJECTIVES.index("count")].min(initial=np.inf)
        fewest += count == int(row["fewest"])
        ahead += volumes[0] > volumes[1]
        print(
            f"      {row['file']}: {count:g} sprints (known {row['fewest']}), hypervolume {volumes[0]:.3f} "
            f"of {len(ours)} plans against {volumes[1]:.3f} of {len(theirs)}",
            flush=True,
        )
    for what, met in ("the fewest sprints", fewest), ("a higher hypervolume than NSGA-II", ahead):
        report(f"{what} in {seconds:g} s", f"{met} of {len(rows)} files", "all", met == len(rows))


if __name__ == "__main__":
    run_parts(fronts)
