"""The front search `auto` against proved costs, the seven evolutionary algorithms and exact fronts."""

import csv
from typing import Any

import numpy as np

from app.sources import load
from benchmarks.measuring import data_folder, effort, report, run_parts, solve
from core.arrays import Floats
from core.evolution.indicators import compare_fronts
from core.evolution.options import ALGORITHMS
from core.project.check import check
from core.project.generator import extend
from core.project.methods import FRONT_METHODS, GeneratorOptions
from core.solving import Backend, Limits, Result, Status

METHODS = {method.name: method for method in FRONT_METHODS}


def _front(project: Any, method: str, seconds: float, **options: Any) -> tuple[Floats, Result[Any]]:
    result = METHODS[method].run(project, Limits(seconds, backend=Backend.HIGHS), **options)
    for point in result.front:
        check(project, point.solution, None)
    return np.array([point.objectives for point in result.front]).reshape(-1, 2), result


def _rows(name: str) -> list[dict[str, str]]:
    with (data_folder() / "projects" / name).open() as table:
        return list(csv.DictReader(table))


def deadlines() -> None:
    """The tabled costs, and for other files the bound that `milp` reaches halfway along the front."""
    root, seconds, tabled = data_folder() / "projects", 30 * effort.scale, _rows("cheapest_by_deadline.csv")
    shortest = {row["file"]: row["best_makespan"] for row in _rows("best_known.csv")}
    others = [f"j60-costs/{file.name}" for file in sorted((root / "j60-costs").iterdir())][
        :: 6 * effort.every
    ]
    costs, ends = [], []
    for name in dict.fromkeys([*(row["file"] for row in tabled), *others]):
        project = load(root / name).instance
        front, _ = _front(project, "auto", seconds)
        ends.append(front[0, 0] / int(shortest[name.replace("-costs", "").replace("_cost.dat", ".sm")]) - 1)
        known = {int(row["deadline"]): float(row["optimal_cost"]) for row in tabled if row["file"] == name}
        if not known:
            deadline = int(1.6 * front[0, 0])
            activities = [activity.changed(deadline=deadline) for activity in project.activities]
            exact = solve(project.changed(objective={"cost": 1}, activities=activities), "milp", 4 * seconds)
            known = {deadline: exact.bound or 0.0}
            print(f"      {name}: milp is {exact.status} at deadline {deadline}")
        costs += [front[front[:, 0] <= deadline, 1].min() / cost - 1 for deadline, cost in known.items()]
        print(f"      {name}: cost {costs[-1]:+.2%}, short end {ends[-1]:+.2%}", flush=True)
    report(
        f"cost at {len(costs)} deadlines, {seconds:g} s",
        f"at most {max(costs):.2%} above",
        "0.5 %",
        max(costs) <= 0.005,
    )
    report(f"short end of {len(ends)} fronts", f"at most {max(ends):.2%} above", "1 %", max(ends) <= 0.01)


def evolution() -> None:
    root = data_folder() / "projects"
    sixty = [load(file).instance for file in sorted((root / "j60-costs").iterdir())[::10]]
    costs = GeneratorOptions(extension="costs")
    larger = [extend(load(file).instance, costs) for file in sorted((root / "j120").iterdir())[::12]]
    wins = []
    for project in [*sixty, *larger][:: effort.every]:
        fronts = [_front(project, "auto", 12 * effort.scale)[0]]
        fronts += [
            _front(project, name, 120 * effort.scale, generations=None, evaluations=None)[0]
            for name in ALGORITHMS
        ]
        ours, *theirs = (indicators["hypervolume"] for indicators in compare_fronts(fronts))
        wins.append(ours > max(theirs))
        best = list(ALGORITHMS)[int(np.argmax(theirs))]
        print(f"      {project.name}: auto {ours:.3f}, the best other {max(theirs):.3f} ({best})", flush=True)
    figure = f"on {sum(wins)} of {len(wins)}, times × {effort.scale:g}"
    report("auto in 12 s beats all seven in 120 s", figure, "9 in 10", sum(wins) >= 0.9 * len(wins))


def _against_exact(folder: str) -> None:
    """Where `augmecon` does not finish, its bounds stand in for the exact front, which can only understate ours."""
    capacities = GeneratorOptions(extension="capacities")
    for file in sorted((data_folder() / "projects" / folder).iterdir())[5 :: 11 * effort.every]:
        project = extend(load(file).instance, capacities)
        found, _ = _front(project, "auto", 30)
        reference, result = _front(project, "augmecon", 1200 * effort.scale)
        shares = []
        for other in (reference, np.array(result.details["floor"])):
            ours, theirs = (indicators["hypervolume"] for indicators in compare_fronts([found, other]))
            shares.append(ours / theirs)
        figure = f"{shares[0]:.2%} of the exact front, proved in {result.seconds:.0f} s"
        if result.status is not Status.OPTIMAL:
            figure = f"{shares[0]:.2%} of the unfinished front, and at least {shares[1]:.2%} of the exact one"
        report(file.name, figure, "99.5 %", shares[result.status is not Status.OPTIMAL] >= 0.995)


def exact() -> None:
    _against_exact("mm-j20")


def exact_small() -> None:
    _against_exact("mm-j10")


if __name__ == "__main__":
    run_parts(deadlines, evolution, exact, exact_small)
