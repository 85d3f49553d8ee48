import pytest

from core.project.fronts import floor
from core.project.preparation import prepared
from tests.core.project import oracle
from tests.core.project.strategies import random_project

SEEDS = [seed for seed in range(60) if oracle.front(random_project(seed))]


@pytest.mark.parametrize("arcs", [40_000, 20])
def test_no_plan_lies_under_any_curve(arcs, monkeypatch):
    monkeypatch.setattr(floor, "_MOST_ARCS", arcs)
    for instance in map(random_project, SEEDS):
        front, curves = oracle.front(instance), list(floor.floor_steps(prepared(instance)))
        assert curves[-1]
        for curve in curves:
            assert curve == sorted(curve)
            assert all(cost >= low - 1e-9 for d, low in curve for makespan, cost in front if makespan <= d)


def test_it_is_exact_with_one_mode_and_no_limits():
    compared = 0
    for instance in map(random_project, SEEDS):
        free = instance.changed(
            budget=None,
            uncertainty={},
            resources=[r.changed(capacity=None, window=None) for r in instance.resources],
            activities=[a.changed(modes=a.modes[:1]) for a in instance.activities],
        )
        if front := oracle.front(free):
            for deadline, low in list(floor.floor_steps(prepared(free)))[-1]:
                assert low == pytest.approx(min(c for m, c in front if m <= deadline), abs=1e-8)
                compared += 1
    assert compared > 40
