import math
import re

import numpy as np
import pytest

from core.charging.check import check
from core.charging.generator import generate
from core.charging.greedy import greedy_order
from core.charging.methods import METHODS, GeneratorOptions
from core.charging.model import Charging
from core.charging.overload import overload
from core.charging.polishing import moved
from core.charging.problem import Problem
from core.charging.relaxation import relax
from core.charging.timing import Timing
from core.solving import Backend, Limits, Progress, Status, StopReason
from tests.core.charging.enumeration import charging, optimum, random_instance

PUBLISHED = charging(50, (70, 10, 30, 0, 3, 1), (20, 10, 40, 1.5, 3, 3.5), (45, 10, 50, 2.5, 4, 5))
NAMES = [method.name for method in METHODS]
QUICK = {"cooling": 0.4, "period": 1}


def run(name, instance, limits=None, **options):
    limits = limits or Limits(60, threads=1, backend=Backend.HIGHS)
    result = METHODS[NAMES.index(name)].run(instance, limits, **options)
    if result.solution is not None:
        check(instance, result.solution, result.objective)
    return result


@pytest.mark.parametrize("name", ["auto", "milp", "annealing"])
def test_the_published_example(name):
    result = run(name, PUBLISHED, **({"moves": 100} if name == "annealing" else {}))
    assert result.objective - 3 == pytest.approx(27.1667, abs=1e-4)


@pytest.mark.parametrize("seed", range(15))
def test_methods_agree_with_enumeration(seed):
    best = optimum(instance := random_instance(seed))
    for name in ("auto", "milp"):
        result = run(name, instance)
        assert result.status is (Status.INFEASIBLE if math.isinf(best) else Status.OPTIMAL)
        assert math.isinf(best) or result.objective == pytest.approx(best, rel=2e-6)
    if math.isfinite(best):
        progress = Progress(limits := Limits(backend=Backend.HIGHS))
        relax(Problem(instance), limits, progress)
        assert 0.6 * best <= progress.bound <= best + 1e-6


def test_gurobi_proves_the_same():
    pytest.importorskip("gurobipy")
    result = run("milp", PUBLISHED, Limits(60, threads=1, backend=Backend.GUROBI))
    assert (result.status, result.objective) == (Status.OPTIMAL, pytest.approx(30.1667, abs=1e-4))


@pytest.mark.parametrize("name", NAMES)
def test_an_overload_names_only_its_jobs_and_period(name):
    instance = charging(10, (12, 0, 9, 2, 4, 1), (5, 0, 9, 0, 9, 1), (19, 0, 9, 2, 5, 1))
    result = run(name, instance)
    assert result.status is Status.INFEASIBLE
    assert result.reason.startswith('"A" and "C" need 31 of energy from 2 to 5,')
    assert result.reason.endswith("only 29.")


def test_a_job_gets_nothing_while_the_capacity_is_below_its_least_rate():
    assert overload(charging({0: 4, 1: 6}, (8, 5, 6, 0, 2, 1))).endswith("only 6.")
    assert overload(charging({0: 5, 1: 6}, (11, 5, 6, 0, 2, 1))) is None
    assert overload(charging(0, (1, 0, 1, 0, 2, 1))).endswith("only 0.")


@pytest.mark.parametrize("name", NAMES)
def test_least_rates_alone_can_rule_out_every_plan(name):
    instance = charging(10, (12, 6, 6, 0, 3, 1), (12, 6, 6, 0, 3, 1))
    result = run(name, instance, **(QUICK if name == "annealing" else {}))
    assert result.stopped_by is StopReason.FINISHED
    assert result.status is (Status.INFEASIBLE if name in ("auto", "milp") else Status.UNKNOWN)


def test_annealing_raises_a_penalty_that_is_too_low():
    instance = generate(GeneratorOptions(size=4, capacity=25, seed=1))
    result = run("annealing", instance, penalty=1e-3, **QUICK)
    assert run("milp", instance).objective - 1e-4 <= result.objective < run("greedy", instance).objective


@pytest.mark.parametrize(("rate", "time"), [(1e6, 1), (1e-3, 3600), (1, 1e-3)])
def test_units_do_not_matter(rate, time):
    rows = [
        (
            j.energy * rate * time,
            j.min_rate * rate,
            j.max_rate * rate,
            j.release * time,
            j.deadline * time,
            j.weight,
        )
        for j in PUBLISHED.jobs
    ]
    assert (run("auto", charging(50 * rate, *rows)).objective - 3) / time == pytest.approx(27.1667, abs=5e-3)


def test_far_deadlines_and_huge_limits_do_no_harm():
    result = run("auto", charging(10, (10, 1, 1e9, 0, 1e9, 1), (20, 1, 1e9, 0, 1e9, 1)))
    assert (result.status, result.objective) == (Status.OPTIMAL, pytest.approx(1 + 3 + 1))


@pytest.mark.parametrize("rate_slack", [False, True])
def test_a_warm_program_scores_like_a_new_one(rate_slack):
    instance = generate(GeneratorOptions(size=8)).changed(
        capacity=[{"from": 0, "capacity": 60}, {"from": 3, "capacity": 35}, {"from": 5, "capacity": 70}]
    )
    problem, random, limits = Problem(instance), np.random.default_rng(0), Limits()
    order, scores = greedy_order(problem), set()
    with Timing(problem, limits, Progress(limits), rate_slack) as warm:
        for _ in range(200):
            if problem.is_possible(other := moved(order, *random.integers(1, problem.events, 2))):
                order = other
                scores.add(score := warm.solve(order).score)
                assert score == pytest.approx(
                    Timing(problem, limits, Progress(limits), rate_slack).solve(order).score
                )
    assert len(scores) > 20


def test_auto_plans_many_jobs_under_a_varying_capacity_until_stopped():
    steps = [{"from": 3 * n, "capacity": (70, 30, 55)[n % 3]} for n in range(20)]
    instance = generate(GeneratorOptions(size=40, seed=2)).changed(capacity=steps)
    limits = Limits(60, threads=2, backend=Backend.HIGHS, stop=lambda: progress.solution is not None)
    progress = Progress(limits)
    result = METHODS[0].solve(instance, None, limits, progress)
    check(instance, result.solution, result.objective)
    assert result.stopped_by is StopReason.USER
    assert 0.8 * result.objective < result.bound < result.objective


def test_generated_jobs_follow_the_published_ranges():
    instance = generate(options := GeneratorOptions(size=60, capacity=25, adversarial=True))
    assert instance == generate(options) != generate(options.changed(seed=1))
    for job in instance.jobs:
        assert job.min_rate <= 25 / 4
        assert job.energy / 4 - 0.01 <= job.max_rate <= job.energy <= 100
        assert job.energy <= min(25, job.max_rate) * (job.deadline - job.release)
    weights = [job.weight for job in sorted(instance.jobs, key=lambda job: (job.deadline, job.weight))]
    assert weights == sorted(weights)


def test_an_overload_is_worded_in_the_planners_units():
    van = {"name": "Van", "energy": 120, "max_rate": 30, "deadline": 8}
    depot = {"name": "D", "capacity": 10, "timeline": {"start": "2026-03-02T16:00", "slot_minutes": 15}}
    assert re.search("needs 30 kWh .* only 20 kWh", overload(Charging.parse(depot | {"jobs": [van]})))
    assert "at least 11 kW" in overload(Charging.parse(depot | {"jobs": [van | {"min_rate": 11}]}))
