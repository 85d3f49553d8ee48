import itertools
import math
import subprocess
import sys

import numpy as np
import pytest

from core.errors import SolverError
from core.project import cp, hybrid, neighbourhoods
from core.project.check import check
from core.project.model import Project
from core.project.preparation import prepared
from core.solving import Improved, Limits, Options, Progress, Status, StopReason
from tests.core.project.oracle import best, plans
from tests.core.project.strategies import random_project


def solved(instance, threads=1, method=cp):
    limits = Limits(20, threads=threads)
    return method.solve(instance, Options(), limits, Progress(limits))


def assert_agrees(instance, result):
    expected = best(instance)
    if expected is None:
        assert result.status == Status.INFEASIBLE
        assert result.reason
    else:
        assert result.status == Status.OPTIMAL
        assert result.objective == pytest.approx(expected, rel=1e-6, abs=1e-6)
        check(instance, result.solution, result.objective)


def from_worst_plan(instance, limits):
    rows, makespan, cost = plans(instance)
    worst = rows[np.argmax(instance.objective.makespan * makespan + instance.objective.cost * cost)]
    problem, progress = prepared(instance), Progress(limits)
    # The plan may use a mode that preparation drops as never better.
    chosen = np.flatnonzero(problem.number == worst[problem.owner, 0])
    if len(chosen) == problem.activities:
        problem.offer(progress, worst[:, 1], chosen)
    return problem, progress


def crowded(count, horizon=None, price=0, **fields):
    random = np.random.default_rng(count)
    names = "abcd"
    return Project(
        name="Test",
        horizon=horizon or 10 * count,
        resources=[{"name": name, "capacity": 17, "price": price} for name in names],
        activities=[
            {
                "name": f"task {index}",
                "modes": [
                    {
                        "duration": int(random.integers(1, 10)),
                        "use": {name: int(random.integers(1, 10)) for name in names},
                    }
                ],
            }
            for index in range(count)
        ],
        **fields,
    )


@pytest.mark.parametrize("seed", range(120))
def test_agrees_with_brute_force(seed):
    instance = random_project(seed)
    assert_agrees(instance, solved(instance, threads=1 + (seed % 4 == 0)))


@pytest.mark.parametrize("seed", range(400, 420))
def test_hybrid_agrees_with_brute_force(seed):
    instance = random_project(seed)
    hybrid.prepare(instance, None)
    assert_agrees(instance, solved(instance, method=hybrid))


@pytest.mark.parametrize("seed", range(200, 260))
def test_improve_proves_the_optimum_from_a_poor_plan(seed):
    instance, limits = random_project(seed), Limits(20, threads=1 + seed % 2)
    if best(instance) is None:
        assert solved(instance).status == Status.INFEASIBLE
        return
    problem, progress = from_worst_plan(instance, limits)
    assert cp.improve(problem, limits, progress)
    assert_agrees(instance, progress.result())


@pytest.mark.parametrize("rate", [math.pi, 1 / 7, 1e6 * math.e, 1e-3 * math.sqrt(2), 1.00000001])
@pytest.mark.parametrize(("shortfall", "makespan"), [(0, 1), (3e-6, 2)])
@pytest.mark.parametrize("limit", ["capacity", "window", "total", "budget"])
def test_irrational_rates_fit_exactly_and_no_further(rate, shortfall, makespan, limit):
    room = 3 * rate * (1 - shortfall)
    resource = {
        "capacity": {"capacity": room},
        "window": {"window": {"slots": 1, "limit": room}},
        "total": {"capacity": room, "consumable": True},
        "budget": {"price": 1},
    }[limit]
    modes = [{"duration": 1, "use": {"power": rate}}, {"duration": 2}]
    instance = Project(
        name="Test",
        horizon=3,
        budget=room if limit == "budget" else None,
        resources=[{"name": "power", **resource}],
        activities=[{"name": name, "modes": modes} for name in "abc"],
    )
    result = solved(instance)
    assert (result.status, result.objective) == (Status.OPTIMAL, makespan)
    check(instance, result.solution, result.objective)


def test_stop_keeps_the_plan():
    instance, events = crowded(60), []
    limits = Limits(threads=1, stop=lambda: sum(isinstance(event, Improved) for event in events) > 1)
    result = cp.solve(instance, Options(), limits, Progress(limits, events.append))
    assert (result.status, result.stopped_by) == (Status.FEASIBLE, StopReason.USER)
    assert result.bound < result.objective
    check(instance, result.solution, result.objective)


def test_too_large_a_model_is_refused_by_the_method_and_skipped_by_improve():
    instance = crowded(300, 4000, [1, 2] * 2000, objective={"cost": 1})
    with pytest.raises(SolverError, match="longer slots"):
        solved(instance)
    limits = Limits(threads=1)
    assert not cp.improve(prepared(instance), limits, Progress(limits))


def test_neighbourhoods_reach_the_optimum_and_claim_no_bound():
    searched = 0
    for seed in range(300, 330):
        instance, limits = random_project(seed), Limits(threads=1)
        if best(instance) is None:
            continue
        problem, progress = from_worst_plan(instance, limits)
        if progress.solution:
            searched += 1
            next(neighbourhoods.steps(problem, limits, progress, np.random.default_rng(seed)))
            assert progress.objective == pytest.approx(best(instance), rel=1e-6, abs=1e-6)
            assert progress.bound == -math.inf
            check(instance, progress.solution, progress.objective)
    assert searched >= 8


@pytest.mark.parametrize("cost", [0, 0.01])
def test_neighbourhoods_improve_a_plan_that_is_larger_than_they_are(cost):
    instance = crowded(24, 200, [1, 1, 3, -1] * 50, objective={"makespan": 1, "cost": cost})
    problem, limits = prepared(instance), Limits(threads=1)
    progress = Progress(limits)
    problem.offer(progress, np.cumsum(problem.duration) - problem.duration, np.arange(24))
    first = progress.objective
    for _ in itertools.islice(neighbourhoods.steps(problem, limits, progress, np.random.default_rng(0)), 6):
        check(instance, progress.solution, progress.objective)
    assert progress.objective < first


@pytest.mark.parametrize("order", [1, -1])
def test_highs_and_cp_sat_share_a_process(order):
    highs = (
        "import highspy; h = highspy.Highs(); h.silent(); "
        "h.maximize(h.addIntegral(0, 2.5)); assert h.getObjectiveValue() == 2"
    )
    sat = (
        "from ortools.sat.python import cp_model as c; m = c.CpModel(); x = m.new_int_var(0, 3, ''); "
        "m.maximize(x); s = c.CpSolver(); s.solve(m); assert s.value(x) == 3"
    )
    subprocess.run([sys.executable, "-c", "\n".join([highs, sat][::order] * 2)], check=True, timeout=100)
