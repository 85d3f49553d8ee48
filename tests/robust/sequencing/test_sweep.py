import numpy as np
import pytest
from hypothesis import given, settings

from core.solving import Status
from robust.sequencing import sweep as sweeping
from robust.sequencing.generator import generate
from robust.sequencing.methods import GeneratorOptions
from robust.sweep import InfeasibleError, SweepSettings
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances

SETTINGS = SweepSettings(gammas=(2, 0, 1.5), time_limit=None, threads=1)


def at(instance, gamma):
    return instance.changed(uncertainty=instance.uncertainty.changed(gamma=gamma))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(instances())
def test_every_curve_matches_brute_force(instance):
    orders, discrete = oracle.feasible_orders(instance), instance.uncertainty.discrete
    if not orders:
        with pytest.raises(InfeasibleError):
            sweeping.sweep(instance, SETTINGS)
        return
    reports = []
    points = sweeping.sweep(instance, SETTINGS, {"mine": orders[-1], "stale": ["?"]}, reports.append).points
    assert [point.gamma for point in points] == [0, 1.5, 2]
    assert [len(report.points) for report in reports] == [0, 0, 0, 1, 2]

    def curve(order):
        return [oracle.worst_case(at(instance, point.gamma), order, discrete) for point in points]

    def drawn(name):
        return [point.plans[name].worst_case for point in points]

    assert drawn("robust") == pytest.approx([oracle.best(at(instance, p.gamma)) for p in points], abs=1e-4)
    assert all(point.status is Status.OPTIMAL and "stale" not in point.plans for point in points)
    assert drawn("mine") == pytest.approx(curve(orders[-1]), abs=1e-4)
    for name, measure in (("optimistic", "nominal_low"), ("pessimistic", "nominal_high")):
        least = oracle.best(instance, measure)
        best = [order for order in orders if oracle.nominal(instance, order, measure) <= least + 1e-6]
        assert any(np.allclose(curve(order), drawn(name), atol=1e-4) for order in best)


def test_a_hurried_sweep_is_beaten_by_no_order_that_it_knows():
    instance = generate(GeneratorOptions(size=30, seed=1))
    hurried = SweepSettings(gammas=(1, 5, 9), time_limit=0.03, threads=1)
    # The given order makes a point even where a busy machine finds none in time.
    points = sweeping.sweep(instance, hurried, {"listed": [job.name for job in instance.jobs]}).points
    assert len(points) == 3
    for point in points:
        assert point.objective <= min(costs.worst_case for costs in point.plans.values()) + 1e-6
        assert point.bound is None or point.bound <= point.objective
        for other in points:
            plan = sweeping.priced_plan(at(instance, point.gamma), other.solution["order"])
            assert point.objective <= plan.worst_case.guarantee + 1e-3
