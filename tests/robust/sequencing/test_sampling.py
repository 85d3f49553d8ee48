import numpy as np
import pytest
from hypothesis import assume, given, settings

from app.sources import load
from robust.sampling import Assumption, Distribution, draw_shares
from robust.sequencing.problem import build_problem
from robust.sequencing.sampling import sample_costs
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances


@settings(max_examples=40, deadline=None, derandomize=True)
@given(instances())
def test_each_sample_is_timed_as_by_brute_force(instance):
    assume(orders := oracle.feasible_orders(instance))
    order, problem, starts = orders[0], build_problem(instance), oracle._Starts(instance)
    costs, effects = starts.timings(order)
    columns = [starts.risks.index((r.risk, r.job, r.slot)) for r in problem.scenario(np.ones(problem.risks))]
    for assumption in (Assumption.ANY_RISKS, Assumption.UNIFORM):
        among, budget = np.arange(problem.risks), instance.uncertainty.budget
        shares = draw_shares(np.random.default_rng(7), assumption, 20, problem.risks, among, budget)
        expected = np.sort((costs[:, None] + effects[:, columns] @ shares.T).min(axis=0))
        assert sample_costs(instance, order, assumption, 20, 7).costs == pytest.approx(expected)
    hit = sample_costs(instance, order, Assumption.PLANNED_RISKS, 20).costs
    assert hit[-1] <= oracle.worst_case(instance, order, instance.uncertainty.discrete) + 1e-6


def test_planned_risks_are_those_that_the_timing_runs():
    kiln, order = load("kiln").instance, ["Bisque", "Glaze", "Tiles"]
    assert sample_costs(kiln, order, Assumption.ANY_RISKS).risks == 3
    assert sample_costs(kiln, order, Assumption.PLANNED_RISKS).risks == 2  # The last slot stays idle.


def test_the_budget_is_spent_evenly_among_the_risks():
    shares = draw_shares(np.random.default_rng(0), Assumption.ANY_RISKS, 4000, 6, np.arange(1, 6), 2.5)
    assert (np.sort(shares, axis=1) == [0, 0, 0, 0.5, 1, 1]).all()
    assert shares.mean(axis=0) == pytest.approx([0, *[0.5] * 5], abs=0.03)


def test_figures_of_a_known_distribution():
    costs = Distribution(np.arange(1.0, 101), 1)
    assert (costs.mean, costs.percentile(50), costs.percentile(90)) == (50.5, 50, 90)
    assert costs.tail_mean(90) == pytest.approx(95.5)
