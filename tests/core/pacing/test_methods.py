"""The methods against enumeration of orders, each with an LP of its own."""

from itertools import pairwise, permutations

import numpy as np
import pytest
from scipy.optimize import linprog

from app.catalog import KINDS
from app.sources import load
from benchmarks.pacing import workout
from core.milp import solve
from core.pacing.formulation import Totals
from core.pacing.generator import generate
from core.pacing.genetic import recounted
from core.pacing.kernels.blocks import time_order
from core.pacing.methods import GeneratorOptions
from core.pacing.model import Pacing
from core.pacing.problem import build_problem, grouped
from core.solving import Backend, Limits, Status

KIND = KINDS["pacing"]


def run(instance, method, backend=Backend.HIGHS, seconds=60, **options):
    result = KIND.method(method).run(instance, Limits(seconds, threads=1, backend=backend), **options)
    if result.solution:
        KIND.check(instance, result.solution, result.objective)
    return result


def small(seed, counts=None):
    """Often with a least power that binds, and sometimes with no plan."""
    random = np.random.default_rng(seed)
    counts = counts or [(3, 3), (2, 2, 1), (1, 1, 1, 1), (4, 1), (1,), (3, 1, 1)][seed % 6]
    reserves = [
        {"name": name, "capacity": (size := random.uniform(200, 900)), "recovery": random.uniform(30, 80)}
        | ({"initial": size * random.random()} if random.random() < 0.4 else {})
        for name in "XY"
    ]
    tasks = [
        {
            "name": f"T{at}",
            "energy": random.uniform(100, 500),
            "count": count,
            "drain": {"XY"[at % 2]: 1, "YX"[at % 2]: random.uniform(0, 0.3)},
        }
        for at, count in enumerate(counts)
    ]
    power = {"min": [10, 60, 90, 120][random.integers(4)], "max": 200}
    transitions = random.uniform(0, 4, (len(counts),) * 2).tolist()
    return Pacing.parse(
        {"name": "Small", "power": power, "reserves": reserves, "tasks": tasks, "transitions": transitions}
    )


def least_work(instance, order):
    """No stretch of repetitions may take more than the reserve had before it and regains in it."""
    tasks, rows, limits = [instance.tasks[at] for at in order], [], []
    for reserve in instance.reserves:
        for first in range(len(order)):
            for end in range(first + 1, len(order) + 1):
                rows.append([-reserve.recovery * (first <= at < end) for at in range(len(order))])
                taken = sum(task.energy * task.drain.get(reserve.name, 0) for task in tasks[first:end])
                limits.append((reserve.capacity if first else reserve.start) - taken)
    bounds = [(task.energy / instance.power.max, task.energy / instance.power.min) for task in tasks]
    answer = linprog(np.ones(len(order)), rows, limits, bounds=bounds)
    return answer.fun if answer.success else np.inf


def enumerated(instance):
    tasks = [at for at, task in enumerate(instance.tasks) for _ in range(task.count)]
    return min(
        least_work(instance, order) + sum(instance.transitions[a][b] for a, b in pairwise(order))
        for order in set(permutations(tasks))
    )


@pytest.mark.parametrize("seed", range(24))
def test_the_methods_agree_with_enumeration(seed):
    instance = small(seed)
    best = enumerated(instance)
    for result in (run(instance, "auto"), run(instance, "milp"), run(instance, "milp", Backend.GUROBI)):
        if np.isinf(best):
            assert result.status is Status.INFEASIBLE and result.reason
        else:
            assert result.status is Status.OPTIMAL and result.objective == pytest.approx(best)
    if np.isfinite(best):
        assert solve(Totals(build_problem(instance)).model, Limits(threads=1)).bound <= best + 1e-6
        assert best - 1e-6 <= run(instance, "genetic", generations=60).objective <= best * 1.05


def test_an_order_is_timed_as_its_lp_would():
    solvable = 0
    for seed in range(80):
        instance = small(seed, (5, 4, 3))
        problem = build_problem(instance)
        order, worked = np.random.default_rng(seed).permutation(grouped(problem)), np.zeros(13)
        found = np.inf if time_order(problem, order, worked, np.zeros(2)) else worked[-1]
        assert found == pytest.approx(least_work(instance, order))
        solvable += np.isfinite(found)
    assert 20 < solvable < 80


def test_the_papers_workout_is_proved():
    result = run(workout(), "auto")
    assert result.status is Status.OPTIMAL and round(result.objective, 1) == 78.5


def test_a_large_workout_gets_a_plan_and_a_bound():
    result = run(generate(GeneratorOptions(size=400)), "auto", seconds=1)
    assert len(result.solution.order) == 400 and 0 < result.bound <= result.objective


def test_crossover_keeps_the_counts_and_changes_no_more_than_it_must():
    random, problem = np.random.default_rng(0), build_problem(small(0, (5, 4, 3)))
    orders = random.integers(3, size=(50, 12))
    for before, after in zip(orders, recounted(problem, orders, random), strict=True):
        assert np.bincount(after).tolist() == [5, 4, 3]
        assert (before != after).sum() == np.maximum(np.bincount(before, minlength=3) - [5, 4, 3], 0).sum()


def lifting(count, capacity, recovery, drain=1):
    task = {"name": "Lift", "energy": 100, "count": count, "drain": {"Back": drain}}
    reserve = {"name": "Back", "capacity": capacity, "recovery": recovery}
    return Pacing.parse(
        {"name": "L", "power": {"min": 50, "max": 100}, "reserves": [reserve], "tasks": [task]}
    )


@pytest.mark.parametrize("method", ["auto", "milp", "genetic"])
def test_a_shortage_is_named(method):
    assert 'one "Lift" lowers "Back" by 80.00 J' in run(lifting(1, 70, 10), method).reason
    assert 'lower "Back" by 300.00 J in all' in run(lifting(3, 250, 0), method).reason


@pytest.mark.parametrize(
    ("method", "options"), [("auto", {}), ("milp", {}), ("genetic", {"generations": 50})]
)
def test_a_reserve_that_never_recovers_may_be_used_up(method, options):
    assert run(lifting(3, 300, 0), method, **options).objective == pytest.approx(3)


def test_a_reserve_far_smaller_than_a_repetition_is_not_overdrawn_by_rounding():
    document = load("gym-circuit").instance.document()
    document["reserves"][2]["capacity"] = 1e-9
    instance = Pacing.parse(document)
    result = KINDS["pacing"].method().run(instance, Limits(0.2))
    KINDS["pacing"].check(instance, result.solution, result.objective)
