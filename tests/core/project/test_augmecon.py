import itertools

import numpy as np
import pytest

from core.project.check import check
from core.project.methods import FRONT_METHODS
from core.solving import Backend, Limits, Status, StopReason
from tests.core.project import oracle
from tests.core.project.sketches import activity, project
from tests.core.project.strategies import random_project

run = next(method for method in FRONT_METHODS if method.name == "augmecon").run
HIGHS = {"threads": 1, "backend": Backend.HIGHS}
FALLING = project(
    *(activity(name, 2, {"Crew": 2}) for name in "AB"),
    horizon=9,
    resources=[{"name": "Crew", "capacity": 3, "price": [20, 15, 11, 8, 6, 4, 3, 2, 1]}],
)


def pairs(result):
    return np.array([point.objectives for point in result.front]).reshape(-1, 2)


@pytest.mark.parametrize("backend", [Backend.HIGHS, Backend.GUROBI])
@pytest.mark.parametrize("seed", range(20))
def test_it_proves_the_enumerated_front(seed, backend):
    instance = random_project(seed)
    result, front = run(instance, Limits(threads=1, backend=backend)), oracle.front(instance)
    assert result.status is (Status.OPTIMAL if front else Status.INFEASIBLE)
    assert pairs(result) == pytest.approx(np.reshape(front, (-1, 2)))
    for point in result.front:
        assert point.proved
        check(instance, point.solution, None)


@pytest.mark.parametrize("instance", [FALLING, *filter(oracle.front, map(random_project, range(10)))])
def test_the_grid_proves_the_shortest_plan_within_each_cost(instance):
    result, front = run(instance, Limits(**HIGHS), grid=3), oracle.front(instance)
    budgets = np.linspace(front[0][1], front[-1][1], 3)
    proved = [point.objectives for point in result.front if point.proved]
    assert all(pytest.approx(point) in front for point in proved)
    assert all(pytest.approx(next(p for p in front if p[1] <= b + 1e-9)) in proved for b in budgets)
    assert result.status is Status.FEASIBLE or len(proved) == len(front)


@pytest.mark.parametrize("polls", [0, 8, 15, 25])
def test_a_stopped_run_claims_only_what_is_true(polls):
    asked, front = itertools.count(), oracle.front(FALLING)
    result = run(FALLING, Limits(**HIGHS, stop=lambda: next(asked) >= polls))
    assert result.stopped_by is StopReason.USER
    assert result.status in (Status.UNKNOWN, Status.FEASIBLE)
    assert all(point.objectives in front for point in result.front if point.proved)


@pytest.mark.parametrize("anneal", [False, True])
def test_annealing_fills_the_front_if_no_model_gets_solved(anneal, monkeypatch):
    asked = []

    def unsolved(instance, options, limits, progress):
        asked.append(instance)
        return progress.result()

    monkeypatch.setattr("core.project.milp.solve", unsolved)
    result = run(FALLING, Limits(**HIGHS, stop=lambda: len(asked) > 3), anneal=anneal)
    assert [point.objectives for point in result.front] == (oracle.front(FALLING) if anneal else [])
    assert result.status is not Status.OPTIMAL
