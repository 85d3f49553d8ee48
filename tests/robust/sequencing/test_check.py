import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, settings

from core.errors import CheckError
from robust.sequencing.check import challenge, check
from robust.sequencing.model import Measure, Plan, Sequencing
from robust.sequencing.plans import Attack, make_plan
from robust.sequencing.problem import build_problem
from robust.sequencing.timing import cheapest_timing
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances

AMPLE = 60.0

SHOP = Sequencing.parse(
    {
        "name": "Shop",
        "horizon": 8,
        "closed": [4],
        "uncertainty": {"gamma": 1},
        "jobs": [
            {"name": "A", "duration": 1, "release": 1, "start_costs": [0, 1, 2, 9, 9, 9, 9, 9]},
            {
                "name": "B",
                "duration": 1,
                "after": ["A"],
                "deadline": 7,
                "start_costs": [9, 9, None, 1, 0, 1, 9, 0],
                "start_deviations": 4,
            },
        ],
    }
)


def risk(slot, share, **more):
    return {"risk": "start_deviations", "job": "B", "slot": slot, "share": share} | more


def shop_plan(worst=(), **changes):
    worst_case = {"cost": 4, "scenario": [risk(3, 0.5), risk(5, 0.5)], "starts": {"A": 1, "B": 5}}
    plan = {"order": ["A", "B"], "starts": {"A": 1, "B": 3}, "nominal_cost": 2}
    return Plan.parse(plan | {"worst_case": worst_case | dict(worst)} | changes)


def plan_under(instance, names, scenario, measure=Measure.WORST_CASE):
    """A plan that is true in everything, except that its scenario need not be the worst."""
    problem = build_problem(instance)
    order = np.array([[job.name for job in instance.jobs].index(name) for name in names])
    risks = problem.scenario(np.ones(problem.risks))
    shares = np.array([scenario.get((r.risk, r.job, r.slot), 0.0) for r in risks])
    cost = cheapest_timing(problem.costs(shares), problem.arrays.duration, order).cost
    attack = Attack(cost, cost, shares) if measure is Measure.WORST_CASE else None
    return make_plan(problem, order, attack, measure)


def some_order(instance):
    orders = oracle.feasible_orders(instance)
    assume(orders)
    return orders[len(orders) // 2]


def test_accepts_a_true_plan():
    check(SHOP, shop_plan(), 4, AMPLE)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"order": ["A"]}, '"B" 0 times'),
        ({"order": ["A", "B", "B"]}, '"B" 2 times'),
        ({"order": ["A", "B", "C"]}, "not a job"),
        ({"order": ["B", "A"]}, '"B" must come after "A"'),
        ({"starts": {"A": 1}}, "exactly one start"),
        ({"starts": {"A": 1, "B": 3, "C": 5}}, "exactly one start"),
        ({"starts": {"A": 0, "B": 3}}, "release"),
        ({"starts": {"A": -1, "B": 3}}, "horizon"),
        ({"starts": {"A": 1, "B": 8}}, "horizon"),
        ({"starts": {"A": 3, "B": 3}}, "the job before it"),
        ({"starts": {"A": 1, "B": 7}}, "deadline"),
        ({"starts": {"A": 1, "B": 4}}, "closed slot"),
        ({"starts": {"A": 1, "B": 2}}, "forbidden start"),
        ({"nominal_cost": 2.001}, "costs 2, not 2.001"),
        ({"starts": {"A": 2, "B": 3}, "nominal_cost": 3}, "a cheaper one costs 2"),
        ({"worst_case": None}, "no worst case"),
        ({"measure": "nominal_low"}, "nominal cost is 2"),
        ({"measure": "nominal_high"}, "every risk comes true is 6"),
        ({"worst": {"at_most": 5}}, "worst case is 5"),
        ({"worst": {"cost": 3, "at_most": 4}}, "costs 4, not 3"),
        ({"worst": {"starts": {"A": 1, "B": 6}}}, "costs 10, not 4"),
        ({"worst": {"starts": {"A": 1, "B": 4}}}, "worst-case timing.*closed slot"),
        ({"worst": {"scenario": [risk(5, 0.5)]}}, "a cheaper one costs 2"),
        ({"worst": {"scenario": [risk(3, 0.6), risk(5, 0.5)]}}, "spends 1.1 of a budget of 1"),
        ({"worst": {"scenario": [risk(3, 0.5), risk(3, 0.5)]}}, "twice"),
        ({"worst": {"scenario": [risk(3, 1.5)]}}, "outside 0 to 1"),
        ({"worst": {"scenario": [risk(3, -0.5)]}}, "outside 0 to 1"),
        ({"worst": {"scenario": [risk(8, 1)]}}, "does not exist"),
        ({"worst": {"scenario": [risk(None, 1)]}}, "does not exist"),
        ({"worst": {"scenario": [risk(3, 1, job="C")]}}, "does not exist"),
        ({"worst": {"scenario": [risk(3, 1, risk="price_deviation")]}}, "does not exist"),
    ],
)
def test_rejects_a_false_claim(changes, message):
    with pytest.raises(CheckError, match=message):
        check(SHOP, shop_plan(**changes), 4, AMPLE)


@pytest.mark.parametrize("objective", [3.999, 4.001, float("nan"), float("inf")])
def test_rejects_a_wrong_objective(objective):
    with pytest.raises(CheckError, match="objective"):
        check(SHOP, shop_plan(), objective, AMPLE)


def test_rejects_a_guarantee_below_its_own_scenario():
    with pytest.raises(CheckError, match="its scenario costs 4"):
        check(SHOP, shop_plan({"at_most": 3}), 3, 0)


def test_rejects_a_partial_risk_under_a_discrete_budget():
    with pytest.raises(CheckError, match="partly"):
        check(SHOP.changed(uncertainty={"gamma": 1, "discrete": True}), shop_plan(), 4, AMPLE)


def test_rejects_a_plan_for_jobs_that_overfill_the_horizon():
    crowded = Sequencing.parse(
        {"name": "x", "horizon": 1, "jobs": [{"name": n, "duration": 2} for n in "AB"]}
    )
    with pytest.raises(CheckError, match="horizon"):
        check(crowded, shop_plan(), 4)


def test_only_the_search_ends_with_the_allowance():
    mild = shop_plan({"cost": 2, "scenario": []})
    check(SHOP, mild, 2, 0)
    with pytest.raises(CheckError, match="understated"):
        check(SHOP, mild, 2, AMPLE)


@settings(max_examples=150)
@given(instances(5))
def test_accepts_the_oracles_answers(instance):
    order, discrete = some_order(instance), instance.uncertainty.discrete
    plan = plan_under(instance, order, oracle.worst_scenario(instance, order, discrete))
    check(instance, plan, oracle.worst_case(instance, order, discrete), AMPLE)
    for measure in (Measure.NOMINAL_LOW, Measure.NOMINAL_HIGH):
        check(instance, plan_under(instance, order, {}, measure), oracle.nominal(instance, order, measure))


@pytest.mark.parametrize("most_new_slots", [0, 10_000], ids=["a timing per round", "all cheap timings"])
@settings(max_examples=100)
@given(instance=instances(5))
def test_a_guarantee_stands_only_if_it_covers_the_worst_case(most_new_slots, instance):
    order = some_order(instance)
    worst = oracle.worst_case(instance, order, instance.uncertainty.discrete)
    mild = plan_under(instance, order, {})
    assume(worst > mild.nominal_cost + 0.01)

    def claim(limit):
        check(instance, mild.changed(worst_case=mild.worst_case.changed(at_most=limit)), limit, AMPLE)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(challenge, "_MOST_NEW_SLOTS", most_new_slots)
        claim(worst)
        for understated in (worst - 0.002, mild.nominal_cost):
            with pytest.raises(CheckError, match="understated"):
                claim(understated)


def test_a_huge_price_elsewhere_does_not_blur_the_sums():
    instance = Sequencing.parse(
        {
            "name": "Blocked",
            "horizon": 4,
            "price": [1e12, 0.1, 0.2, 0.3],
            "jobs": [{"name": "A", "duration": 2, "load": 1000}],
        }
    )
    plan = plan_under(instance, ["A"], {})
    check(instance, plan, 300)
    with pytest.raises(CheckError):
        check(instance, plan.changed(nominal_cost=301), 300)


def test_loads_no_solver_code():
    script = (
        "import sys, robust.sequencing.check;"
        "print([m for m in sys.modules if {'numba', 'scipy', 'highspy', 'kernels', 'problem', 'timing'}"
        " & set(m.split('.'))])"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[3], text=True)
    assert loaded.strip() == "[]"
