import numpy as np
import pytest
from hypothesis import given, settings

from core.errors import CheckError
from core.project.check import check, faults, priced
from tests.core.project import oracle
from tests.core.project.sketches import activity, link, project
from tests.core.project.strategies import projects

HALL = project(
    activity("Dig", 2, {"Crew": 2, "Power": 10}, release=1),
    activity("Frame", 2, {"Crew": 1, "Steel": 4}, after=[link("Dig", "SS", 1)], deadline=6),
    resources=[
        {"name": "Crew", "capacity": 2, "price": 8},
        {"name": "Steel", "consumable": True, "capacity": 4, "price": 3},
        {"name": "Power", "price": [0, -1, 2, *[0] * 7], "price_deviation": [0, 1, 3, *[0] * 7]},
    ],
    timeline={"start": "2026-03-02T06:00+01:00", "slot_minutes": 30},
    uncertainty={"gamma": 1.5},
    objective={"makespan": 2, "cost": 1},
)
MODES = {"Dig": 1, "Frame": 1}
PLAN = priced(HALL, {"Dig": 1, "Frame": 3}, MODES)


def test_a_plan_priced_by_hand():
    assert (PLAN.makespan, PLAN.nominal_cost, PLAN.cost) == (5, 24 + 12 + 5, 41 + 15 + 2.5)
    check(HALL, PLAN, 68.5)
    check(HALL, PLAN, None)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(projects())
def test_it_agrees_with_brute_force_on_plans_and_their_neighbours(instance):
    plans, makespan, cost = oracle.plans(instance)
    names, rng = [a.name for a in instance.activities], np.random.default_rng(0)
    feasible = {plan[:, :2].tobytes(): row for row, plan in enumerate(plans)}
    for plan in rng.permutation(plans)[:20, :, :2]:
        plan[rng.integers(len(names)), rng.integers(2)] += rng.integers(-2, 3)
        modes, starts = (dict(zip(names, column.tolist(), strict=True)) for column in plan.T)
        row = feasible.get(plan.tobytes())
        assert bool(faults(instance, starts, modes)) == (row is None)
        if row is not None:
            schedule = priced(instance, starts, modes)
            assert (schedule.makespan, schedule.cost) == (makespan[row], pytest.approx(cost[row]))


@pytest.mark.parametrize(
    ("change", "objective", "words"),
    [
        ({"makespan": 4}, None, "makespan is given as 4, but is 5"),
        ({"cost": 41.0}, None, "cost is given as 41, but is 58.5"),
        ({"nominal_cost": 40.0}, None, "nominal cost is given as 40"),
        ({}, 68.4, "objective is given as 68.4"),
        ({}, float("nan"), "objective is given as nan"),
        ({"starts": {"Dig": 1}}, None, '"Frame" has no start'),
        ({"starts": PLAN.starts | {"Roof": 0}}, None, 'no activity named "Roof"'),
        ({"modes": MODES | {"Dig": 0}}, None, '"Dig" has no mode 0'),
        ({"starts": {"Dig": 0, "Frame": 3}}, None, "before its release at Mon 2026-03-02 06:30"),
        ({"starts": {"Dig": 1, "Frame": 9}}, None, "after the end of the horizon"),
        ({"starts": {"Dig": 3, "Frame": 1}}, None, 'may not start until 1 slot after "Dig" starts'),
        ({"starts": {"Dig": 1, "Frame": 2}}, None, 'uses 3 of "Crew" at Mon 2026-03-02 07:00'),
    ],
)
def test_a_fault_is_named(change, objective, words):
    with pytest.raises(CheckError, match=words):
        check(HALL, PLAN.model_copy(update=change), objective)


@pytest.mark.parametrize(("capacity", "broken"), [(0.3, False), (0.3 - 1e-8, True)])
def test_only_rounding_is_forgiven(capacity, broken):
    activities = activity("A", 1, {"Crew": 0.1}), activity("B", 1, {"Crew": 0.2})
    instance = project(*activities, resources=[{"name": "Crew", "capacity": capacity}])
    assert bool(faults(instance, {"A": 0, "B": 0}, {"A": 1, "B": 1})) == broken
