import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from core.solving import Limits
from robust.sequencing.adversary_model import solve_adversary
from robust.sequencing.generator import generate
from robust.sequencing.methods import GeneratorOptions
from robust.sequencing.model import Sequencing
from robust.sequencing.problem import build_problem
from robust.sequencing.timing import cheapest_timing
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances


def assert_is_a_real_scenario(problem, order, attack, discrete):
    budget = problem.arrays.budget
    assert np.all((attack.shares >= 0) & (attack.shares <= 1))
    assert attack.shares.sum() <= (math.floor(budget) if discrete else budget)
    assert not discrete or set(attack.shares) <= {0, 1}
    assert attack.cost == cheapest_timing(problem.costs(attack.shares), problem.arrays.duration, order).cost
    assert attack.cost <= attack.at_most < math.inf


@settings(max_examples=40)
@given(instances(discrete=False))
def test_both_adversaries_agree_with_the_oracle(instance):
    problem = build_problem(instance)
    orders = map(np.array, itertools.permutations(range(problem.jobs)))
    feasible = (order for order in orders if oracle.nominal(instance, problem.names(order)) is not None)
    for order, discrete in itertools.product(itertools.islice(feasible, 2), (False, True)):
        attack = solve_adversary(problem, order, discrete, Limits())
        assert attack.exact
        assert attack.cost == pytest.approx(
            oracle.worst_case(instance, problem.names(order), discrete), abs=1e-6
        )
        assert_is_a_real_scenario(problem, order, attack, discrete)


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("scale", [1e-2, 1, 1e9])
def test_generated_cells_reach_the_worst_case_among_many_timings_at_any_scale(discrete, scale):
    random = np.random.default_rng(3)
    instance = Sequencing.parse(
        {
            "name": "Roomy",
            "horizon": 22,
            "uncertainty": {"gamma": 3},
            "price": random.uniform(-1, 1, 22) * scale,
            "price_deviation": random.uniform(2, 6, 22) * scale,
            "jobs": [{"name": f"J{job}", "duration": job + 1, "load": 3 - job} for job in range(3)],
        }
    )
    unscaled = instance.changed(
        price=np.divide(instance.price, scale), price_deviation=np.divide(instance.price_deviation, scale)
    )
    attack = solve_adversary(build_problem(instance), np.arange(3), discrete, Limits())
    assert attack.exact
    assert attack.cost / scale == pytest.approx(oracle.worst_case(unscaled, ("J0", "J1", "J2"), discrete))


@pytest.mark.parametrize("discrete", [False, True])
def test_an_interrupted_search_gives_a_range_that_a_later_one_closes(discrete):
    problem, order = (
        build_problem(generate(GeneratorOptions(size=12, gamma=5, horizon_factor=1.5))),
        np.arange(12),
    )
    truth = solve_adversary(problem, order, discrete, Limits()).cost
    assert not solve_adversary(problem, order, discrete, Limits(0)).exact
    for patience in (0, 10, 100):
        polls = itertools.count()
        limits = replace(Limits(), stop=lambda polls=polls, patience=patience: next(polls) >= patience)
        early = solve_adversary(problem, order, discrete, limits)
        assert_is_a_real_scenario(problem, order, early, discrete)
        assert early.cost - 1e-6 <= truth <= early.at_most + 1e-6
        assert solve_adversary(problem, order, discrete, Limits(), early).guarantee == pytest.approx(truth)
