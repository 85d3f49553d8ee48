from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import NoSolutionError
from robust.sequencing.analysis import price_order
from robust.sequencing.assessment import assess
from robust.sequencing.comparison import changes, criteria
from robust.sequencing.model import Plan
from robust.sequencing.summary import job_cost
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances


def plan(order, starts=None):
    starts = range(len(order)) if starts is None else starts
    return Plan(order=tuple(order), starts=dict(zip(order, starts, strict=True)), nominal_cost=0)


def some_orders(instance, data):
    names = [job.name for job in instance.jobs]
    return [*oracle.feasible_orders(instance)[:2], data.draw(st.permutations(names))]


@settings(max_examples=30)
@given(instances(), st.data())
def test_every_column_agrees_with_brute_force(instance, data):
    prices = [slot % 3 - 0.5 for slot in range(instance.horizon)]
    instance = instance.changed(scenarios=[{"name": "nominal", "price": prices}])
    orders = some_orders(instance, data)
    for order, found in zip(orders, assess(instance, [plan(order) for order in orders], 30), strict=True):
        expected = {
            "nominal": oracle.nominal(instance, order),
            "worst_continuous": oracle.worst_case(instance, order, False),
            "worst_discrete": oracle.worst_case(instance, order, True),
            "scenario:nominal": oracle.nominal(instance.changed(price=prices), order),
        }
        assert list(expected) == [criterion.key for criterion in criteria(instance)]
        if expected["nominal"] is None:
            assert found.problem.startswith("Does not fit") and not found.values
        else:
            assert found.values == {key: pytest.approx((v, v), abs=1e-5) for key, v in expected.items()}


@settings(max_examples=30)
@given(instances(), st.data())
def test_a_hand_made_order_is_priced_as_brute_force_does(instance, data):
    for order in some_orders(instance, data):
        expected = oracle.worst_case(instance, order, instance.uncertainty.discrete)
        if expected is None:
            with pytest.raises(NoSolutionError):
                price_order(instance, order)
            continue
        priced = price_order(instance, order, 30)
        assert priced.worst_case.guarantee == pytest.approx(expected, abs=1e-5)
        for job in instance.jobs:
            start = priced.starts[job.name]
            assert job_cost(instance, job, start) == pytest.approx(oracle.start_cost(instance, job, start))


@given(st.permutations("ABCDEFG"))
def test_no_fewer_jobs_explain_the_order(order):
    def explains(moved):
        return [name for name in order if name not in moved] == sorted(set(order) - set(moved))

    moved = changes(plan("ABCDEFG"), plan(order)).moved
    assert explains(moved)
    assert not moved or not any(map(explains, combinations(order, len(moved) - 1)))


def test_a_job_that_keeps_its_time_is_not_the_one_that_moved():
    first = plan("ABC", (0, 4, 8))
    assert changes(first, plan("BAC", (4, 6, 9))) == (("A",), ("C",), '"A" moved; 1 other job only re-timed.')
    assert changes(plan("ABC", (2, 4, 8)), plan("BAC", (0, 2, 8))) == (("B",), (), '"B" moved.')
    assert changes(first, first) == ((), (), "the same order.")
