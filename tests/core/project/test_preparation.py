"""Preparation and bounds lose nothing that brute force finds, and say why there is no plan."""

import numpy as np
import pytest

from core.errors import NoSolutionError
from core.project.bounds import least_cost, least_makespan, lower_bound
from core.project.preparation import prepared, tightened
from core.project.problem import build_problem
from tests.core.project import oracle
from tests.core.project.sketches import activity, link, project
from tests.core.project.strategies import random_project

CREW = {"name": "Crew", "capacity": 2}


def admitted(problem, plans):
    """Which of the oracle's plans keep to the problem's modes and time windows."""
    latest = np.full((problem.activities, 4), -1)
    latest[problem.owner, problem.number] = problem.latest
    starts = plans[:, :, 1]
    return (
        (starts >= problem.earliest) & (starts <= latest[np.arange(problem.activities), plans[:, :, 0]])
    ).all(1)


def test_the_front_survives_and_lies_above_the_bounds():
    for seed in range(300):
        instance = random_project(seed, 2 + seed % 3)
        plans, makespan, cost = oracle.plans(instance)
        if not len(plans):
            continue
        problem = prepared(instance)
        kept = admitted(problem, plans)
        for length in np.unique(makespan):
            assert cost[kept & (makespan <= length)].min() <= cost[makespan == length].min() + 1e-9, seed
        assert least_makespan(problem) <= makespan.min(), seed
        assert least_cost(problem) <= cost.min() + 1e-9, seed
        weighted = problem.makespan_weight * makespan + problem.cost_weight * cost
        assert lower_bound(problem) <= weighted.min() + 1e-9, seed


def test_tightening_keeps_every_plan_within_the_deadline():
    refuted = 0
    for seed in range(80):
        instance = random_project(seed)
        plans, makespan, _ = oracle.plans(instance)
        for deadline in range(instance.horizon + 1):
            problem = tightened(build_problem(instance).finishing_by(deadline))
            refuted += problem is None
            if (timely := makespan <= deadline).any():
                assert admitted(problem, plans[timely]).all(), seed
    assert refuted > 150


def test_windows_follow_the_links():
    problem = prepared(project(activity("A", 3), activity("B", 2, after=[link("A", "FF", 1)], deadline=8)))
    assert (problem.earliest.tolist(), problem.latest.tolist()) == ([0, 2], [4, 6])
    assert tightened(problem.finishing_by(5)).latest.tolist() == [1, 3]
    assert tightened(problem.finishing_by(3)) is None


@pytest.mark.parametrize(
    ("price", "after", "numbers"), [(1, [], [1]), (-1, [], [1, 2]), (1, [link("A", "FF")], [1, 2])]
)
def test_a_slower_mode_goes_only_where_that_is_safe(price, after, numbers):
    modes = [{"duration": duration, "use": {"Crew": 1}} for duration in (1, 2)]
    instance = project(
        activity("A"), activity("B", modes=modes, after=after), resources=[CREW | {"price": price}]
    )
    assert prepared(instance).number[1:].tolist() == numbers


@pytest.mark.parametrize(("steel", "keys"), [({"capacity": 6}, {}), ({"price": 1}, {"budget": 6})])
def test_a_mode_that_starves_the_others_goes(steel, keys):
    modes = [{"duration": 1, "use": {"Steel": 5}}, {"duration": 2, "use": {"Steel": 4}}]
    resources = [{"name": "Steel", "consumable": True} | steel]
    instance = project(
        activity("A", 1, {"Steel": 2}), activity("B", modes=modes), resources=resources, **keys
    )
    assert prepared(instance).number.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("limit", "makespan"),
    [({"capacity": 2}, 6), ({"capacity": [0, 0] + [4] * 8}, 5), ({"window": {"slots": 4, "limit": 5}}, 9)],
)
def test_work_bounds_the_makespan(limit, makespan):
    activities = [activity(name, 2, {"Crew": 2}) for name in "ABC"]
    assert least_makespan(prepared(project(*activities, resources=[{"name": "Crew"} | limit]))) == makespan


def test_the_cost_bound_takes_the_cheapest_allowed_start_and_its_risks():
    power = {"name": "Power", "price": [-9, 3, -1, 2], "price_deviation": 1}
    instance = project(
        activity("A", 1, {"Power": 3}, release=1), horizon=4, resources=[power], uncertainty={"gamma": 2}
    )
    assert least_cost(prepared(instance)) == pytest.approx(3 * (-1 + 2 / 4))


def crewed(name, duration=2, **keys):
    return activity(name, duration, {"Crew": 2}, **keys)


@pytest.mark.parametrize(
    ("activities", "keys", "words"),
    [
        (
            [activity("A", 2, after=["C"]), activity("B", after=["A"]), activity("C", after=["B"])],
            {"horizon": 1_000_000},
            'cycle: "A", "B" and then "C", which leads back to "A". It would have to start 4 slots after',
        ),
        ([activity("A", after=["A"])], {}, '"A" is linked to itself'),
        (
            [activity("A", 1, {"Crew": 3})],
            {},
            '"A" needs 3 of "Crew" for 1 slot, but the capacity is at most 2',
        ),
        ([crewed("A")], {"resources": [CREW | {"capacity": [2, 1] * 5}]}, "never that high for that long"),
        (
            [crewed("A", 3)],
            {"resources": [CREW | {"window": {"slots": 2, "limit": 3}}]},
            "passes its limit per 2 slots",
        ),
        (
            [activity("A", 3, release=2, deadline=4)],
            {},
            "cannot start before slot 2, but its deadline is slot 4",
        ),
        ([activity("A", release=2, pinned=1)], {}, "pinned at slot 1, before its release"),
        ([activity("A", modes=[{"duration": 11}, {"duration": 12}])], {}, "Mode 2 takes 12 slots"),
        (
            [activity("A", 4, release=1), activity("B", 4, after=["A"]), activity("C", 2, after=["B"])],
            {},
            '"A" and then "B", so cannot finish before slot 11, but the horizon ends at slot 10. "A" is released',
        ),
        (
            [activity("A", 4), activity("B", after=["A"], deadline=4)],
            {"timeline": {"start": "2026-03-02T06:00+01:00", "slot_minutes": 30}},
            "its deadline is Mon 2026-03-02 08:00 (slot 4)",
        ),
        ([activity("A", 4), activity("B", after=["A"], pinned=3)], {}, "it is pinned to start at slot 3"),
        ([crewed("A", pinned=1), crewed("B", pinned=2)], {}, '"A" and "B" are pinned to run at slot 2'),
        ([crewed(name, deadline=5) for name in "ABC"], {}, "between slot 0 and slot 5. They need 12"),
        (
            [crewed("A"), crewed("B")],
            {"resources": [CREW | {"consumable": True}]},
            'at least 4 of "Crew" in all, but there is only 2',
        ),
        (
            [crewed("A")],
            {"resources": [CREW | {"price": 5}], "budget": 19},
            "at least 20, but the budget is 19",
        ),
    ],
)
def test_the_reason_is_given(activities, keys, words):
    with pytest.raises(NoSolutionError) as raised:
        prepared(project(*activities, **{"resources": [CREW]} | keys))
    assert words in str(raised.value)


def test_limits_that_are_met_exactly_survive_rounding():
    resources = [{"name": "Crew", "capacity": 0.3}, {"name": "Steel", "consumable": True, "capacity": 0.3}]
    activities = [activity(name, 10, {"Crew": 0.1, "Steel": 0.1}) for name in "ABC"]
    assert least_makespan(prepared(project(*activities, resources=resources))) == 10


def test_a_window_ends_at_the_first_and_last_start_that_fit():
    rng = np.random.default_rng(0)
    for _ in range(60):
        capacity, limit = rng.choice([1, 2, 2], 60), rng.integers(0, 9, 20)
        capacity[30:36], limit[10:12] = 2, 6
        crew = CREW | {"capacity": capacity.tolist(), "window": {"slots": 3, "limit": limit.tolist()}}
        instance = project(crewed("A", int(rng.integers(1, 6))), horizon=60, resources=[crew])
        problem, starts = prepared(instance), oracle.plans(instance)[0][:, 0, 1]
        assert (problem.earliest[0], problem.latest[0]) == (starts.min(), starts.max())
