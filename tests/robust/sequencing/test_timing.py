from itertools import permutations

import numpy as np
import pytest
from hypothesis import given

from robust.sequencing.problem import build_problem
from robust.sequencing.timing import cheapest_timing
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances


@given(instances(3))
def test_agrees_with_brute_force_on_every_order(instance):
    instance = instance.changed(jobs=[job.changed(after=()) for job in instance.jobs])
    problem = build_problem(instance)
    cost, duration = problem.arrays.cost, problem.arrays.duration
    for order in map(np.array, permutations(range(problem.jobs))):
        timing = cheapest_timing(cost, duration, order)
        expected = oracle.nominal(instance, problem.names(order))
        if expected is None:
            assert timing is None
            continue
        assert timing.cost == pytest.approx(expected)
        assert cost[order, timing.starts[order]].sum() == pytest.approx(expected)
        assert (np.diff(timing.starts[order]) >= duration[order[:-1]]).all()


def test_ties_go_to_the_earliest_starts():
    assert cheapest_timing(np.zeros((2, 6)), np.array([1, 2]), np.array([1, 0])).starts.tolist() == [2, 0]


def test_too_much_work_has_no_timing():
    assert cheapest_timing(np.zeros((2, 3)), np.array([4, 2]), np.array([0, 1])) is None
