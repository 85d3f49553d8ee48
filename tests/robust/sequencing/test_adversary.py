import numpy as np
import pytest
from hypothesis import given, settings

from core.errors import InputError, NoSolutionError
from core.solving import Limits
from robust.sequencing import adversary
from robust.sequencing.adversary_model import solve_adversary
from robust.sequencing.analysis import evaluate
from robust.sequencing.kernels import continuous
from robust.sequencing.model import Sequencing
from robust.sequencing.problem import build_problem
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances


@settings(max_examples=120)
@given(instances())
def test_evaluation_matches_enumeration(instance):
    for order in list(oracle.feasible_orders(instance))[:3]:
        found = evaluate(instance, order)
        assert found.nominal == pytest.approx(oracle.nominal(instance, order))
        assert found.worst_continuous == pytest.approx(oracle.worst_case(instance, order, False))
        assert found.worst_discrete == pytest.approx(oracle.worst_case(instance, order, True))


def priced(seed, gamma, jobs=12, horizon=60):
    random = np.random.default_rng(seed)
    return Sequencing(
        name="Priced",
        horizon=horizon,
        price=random.normal(0.1, 0.03, horizon),
        price_deviation=random.uniform(0, 0.1, horizon),
        uncertainty={"gamma": gamma},
        jobs=[
            {"name": f"J{n}", "duration": int(random.integers(1, 5)), "load": float(random.uniform(1, 90))}
            for n in range(jobs)
        ],
    )


@pytest.mark.parametrize(("gamma", "whole"), [(0.5, False), (7.3, False), (25, False), (3, True), (14, True)])
def test_compiled_and_milp_adversaries_agree_beyond_enumeration(gamma, whole):
    problem = build_problem(priced(1, gamma, jobs=7, horizon=30) if whole else priced(1, gamma))
    order = np.arange(problem.jobs)
    found = adversary.worst_case(problem, order, Limits(), whole)
    assert found.exact
    assert found.shares.sum() <= gamma + 1e-9
    assert found.cost == pytest.approx(solve_adversary(problem, order, whole, Limits()).cost)


def test_an_adversary_out_of_work_gives_a_true_range_and_the_lp_finishes_it(monkeypatch):
    problem, order = build_problem(priced(2, 12)), np.arange(12)
    truth = adversary.worst_case(problem, order, Limits()).cost
    monkeypatch.setattr(adversary, "_WORK", 1.0)
    quick = adversary.Adversary(problem).quick_attack(order)
    assert quick.cost < truth < quick.at_most < np.inf
    assert adversary.worst_case(problem, order, Limits()).cost == pytest.approx(truth)


def test_an_adversary_without_room_for_the_risks_still_ends_exact(monkeypatch):
    problem, order = build_problem(priced(3, 6)), np.arange(12)
    truth = adversary.worst_case(problem, order, Limits()).cost
    for room in (3, 35):
        monkeypatch.setattr(continuous, "MOST_RISKS", room)
        assert adversary.worst_case(problem, order, Limits()).cost == pytest.approx(truth)


CHAIN = Sequencing(
    name="Chain",
    horizon=5,
    jobs=[
        {"name": "A", "duration": 2},
        {"name": "B", "duration": 1, "after": ["A"]},
        {"name": "C", "duration": 1, "deadline": 3},
    ],
)


@pytest.mark.parametrize(
    ("order", "error", "words"),
    [
        ("ABX", InputError, 'no job named "X"'),
        ("AB", InputError, '"C" is missing'),
        ("ABCA", InputError, '"A" stands 2 times'),
        ("BAC", NoSolutionError, '"B" must come after "A"'),
        ("ABC", NoSolutionError, '"C" has no allowed start'),
    ],
)
def test_a_bad_order_is_explained(order, error, words):
    with pytest.raises(error, match=words):
        evaluate(CHAIN, list(order))
