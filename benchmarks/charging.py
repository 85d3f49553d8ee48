"""Charging against the published results of Brouwer, van den Akker and Hoogeveen."""

import csv
import resource
import sys
from collections.abc import Iterator
from statistics import fmean
from typing import Any

from app.sources import load
from benchmarks.measuring import data_folder, effort, report, run_parts, solve
from core.charging.generator import generate
from core.charging.methods import GeneratorOptions
from core.solving import Result, Status

_ROUNDING = 1e-4
"""The published values have four decimals."""


def _runs(size: int, method: str, seconds: float) -> Iterator[tuple[dict[str, str], Result[Any]]]:
    folder = data_folder() / "charging"
    with (folder / "best_known.csv").open(newline="") as table:
        rows = [row for row in csv.DictReader(table) if int(row["jobs"]) == size]
    for row in rows[:: effort.every]:
        result = solve(load(str(folder / row["instance"])).instance, method, seconds * effort.scale)
        best = row["best_feasible"]
        if result.objective is not None and result.objective < float(best or "inf") - _ROUNDING:
            print(f"      new best for {row['instance']}: {result.objective:.4f}, was {best or 'none'}")
        yield row, result


def _distance(runs: list[tuple[dict[str, str], Result[Any]]], column: str) -> float:
    """The mean excess over a column, in percent."""
    shares = [
        r.objective / float(row[column]) - 1 for row, r in runs if row[column] and r.objective is not None
    ]
    return 100 * fmean(shares or [float("nan")])


def _report_plans(size: int, runs: list[tuple[dict[str, str], Result[Any]]]) -> None:
    known = [result.objective is not None for row, result in runs if row["best_feasible"]]
    others = sum(result.objective is not None for _, result in runs) - sum(known)
    figure = f"{sum(known)} of {len(known)}, and {others} of the {len(runs) - len(known)} others"
    report(f"{size} jobs, plans where one is known", figure, "all", all(known))


def proofs() -> None:
    for method in ("milp", "auto"):
        runs = list(_runs(5, method, 60))
        right = sum(
            result.status is Status.OPTIMAL
            and abs((result.objective or 0) - float(row["best_feasible"])) <= 2 * _ROUNDING
            if row["best_feasible"]
            else result.status is Status.INFEASIBLE
            for row, result in runs
        )
        figure = f"{right} of {len(runs)}, the slowest in {max(result.seconds for _, result in runs):.1f} s"
        report(f"5 jobs, proved by {method}", figure, "all", right == len(runs))


def medium() -> None:
    for size in (10, 15, 20, 30):
        _report_plans(size, runs := list(_runs(size, "auto", 30)))
        distance = _distance(runs, "best_feasible")
        report(f"{size} jobs, from the best known", f"{distance:+.3f} %", "0.2 %", distance <= 0.2)


def large() -> None:
    _report_plans(50, runs := list(_runs(50, "auto", 60)))
    # Its other values include penalties, and would flatter ours.
    distance = _distance(
        [run for run in runs if run[0]["paper_annealing_feasible"] == "yes"], "paper_annealing"
    )
    figure = f"{distance:+.3f} %, and {_distance(runs, 'best_feasible'):+.3f} % from the best known"
    report("50 jobs, from the published annealing", figure, "below 0", distance < 0)


def huge() -> None:
    result = solve(generate(GeneratorOptions(size=200)), "auto", 60 * effort.scale)
    figure = f"{result.objective}, bound {result.bound}, after {result.seconds:.0f} s"
    report("200 jobs", figure, "a plan in 60 s", result.objective is not None)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    report("200 jobs, peak memory", f"{peak:.0f} MB", "1 GB", peak < 1024)


if __name__ == "__main__":
    run_parts(proofs, medium, large, huge)
