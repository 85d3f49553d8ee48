import numpy as np
import pytest
from hypothesis import assume, given, settings

from app.sources import load
from core.errors import InputError, NoSolutionError
from robust.sequencing.model import RaisedRisk, Scenario
from robust.sequencing.what_if import retime, risks_between
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances

KILN = load("kiln").instance
PRICE_RISK = {"risk": "price_deviation", "slot": 0, "share": 1}


@settings(max_examples=60, deadline=None, derandomize=True)
@given(instances())
def test_retiming_matches_brute_force(instance):
    assume(orders := oracle.feasible_orders(instance))
    order, jobs = orders[0], {job.name: job for job in instance.jobs}
    planned = retime(instance, order, Scenario(name="Expected")).starts

    prices = np.random.default_rng(0).uniform(-3, 6, instance.horizon)
    other, best = (
        instance.changed(price=prices),
        retime(instance, order, Scenario(name="A", price=prices), planned),
    )
    assert best.cost == pytest.approx(oracle.nominal(other, order))
    for cost, starts in ((best.cost, best.starts), (best.kept_cost, planned)):
        assert cost == pytest.approx(sum(oracle.start_cost(other, jobs[n], s) for n, s in starts.items()))

    shares = oracle.worst_scenario(instance, order, False)
    raised = [RaisedRisk(risk=r, job=j, slot=s, share=share) for (r, j, s), share in shares.items()]
    worst = retime(instance, order, Scenario(name="B", raised=raised))
    assert worst.cost == pytest.approx(oracle.worst_case(instance, order, False))

    everything = Scenario(name="C", raised=risks_between(instance, 0, instance.horizon, 1))
    own = sum(job.deviation for job in instance.jobs)
    assert retime(instance, order, everything).cost + own == pytest.approx(
        oracle.nominal(instance, order, "nominal_high")
    )


def test_nothing_moves_unless_it_saves_money():
    kept = {"Bisque": 1, "Glaze": 3, "Tiles": 5}
    assert retime(KILN, list(kept), Scenario(name="Flat", price=2), kept).starts == kept


@pytest.mark.parametrize("order", [["Glaze", "Bisque", "Tiles"], ["Bisque", "Glaze"]])
def test_an_order_that_cannot_run_is_refused(order):
    with pytest.raises((InputError, NoSolutionError)):
        retime(KILN, order, Scenario(name="Any"))


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"name": "First"}, "already named"),
        ({"price": [1, 2]}, "has 2 values, but the horizon has 6"),
        ({"raised": [PRICE_RISK | {"slot": 6}]}, "must be from 0 to 5"),
        ({"raised": [PRICE_RISK | {"slot": None}]}, "slot.*is required"),
        ({"raised": [PRICE_RISK | {"share": 1.5}]}, "must be from 0 to 1"),
        ({"raised": [PRICE_RISK, PRICE_RISK]}, "already raised"),
        ({"raised": [{"risk": "deviation", "job": "Vase", "share": 1}]}, 'no job named "Vase"'),
    ],
)
def test_mistakes_in_scenarios_are_placed(scenario, message):
    with pytest.raises(InputError, match=rf"scenarios\[1\].*{message}"):
        KILN.changed(scenarios=[{"name": "First"}, {"name": "Second"} | scenario])
