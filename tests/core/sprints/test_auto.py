import re

import numpy as np
import pytest

from core.solving import Limits, Progress, Status, StopReason
from core.sprints import auto
from core.sprints.archive import scored
from core.sprints.bounds import fewest_sprints
from core.sprints.check import check
from core.sprints.exact import any_plan
from core.sprints.generator import generate
from core.sprints.kernels.annealing import anneal, new_board
from core.sprints.methods import FRONT_METHODS, AutoOptions, GeneratorOptions
from core.sprints.packing import fullest_first
from core.sprints.problem import OVERFULL, SCORES, build_problem
from tests.core.sprints.oracle import sketch, small, true_front

AUTO = FRONT_METHODS[0]


def checked(instance, result):
    for point in result.front:
        check(instance, point.solution, point.objectives)
    return {point.objectives for point in result.front}


@pytest.mark.parametrize("seed", range(60))
def test_a_tiny_front_is_exact(seed):
    instance = small(seed)
    result, true = AUTO.run(instance), true_front(instance)
    assert checked(instance, result) == true
    assert result.status is (Status.OPTIMAL if true else Status.INFEASIBLE)
    assert all(point.proved for point in result.front)
    if true:
        problem = build_problem(instance)
        assert fewest_sprints(problem.duration, problem.most) <= min(point[1] for point in true)


def test_the_search_alone_finds_nearly_all_of_a_tiny_front():
    found = wanted = 0
    for seed in range(8):
        instance, limits = small(seed), Limits(threads=1)
        result, true = auto.search(instance, AutoOptions(), limits, Progress(limits)), true_front(instance)
        assert (result.status is Status.INFEASIBLE) == (not true)
        found, wanted = found + len(checked(instance, result) & true), wanted + len(true)
    assert found >= 0.95 * wanted > 20


@pytest.mark.parametrize("seed", range(5))
def test_annealing_keeps_true_scores(seed):
    instance = generate(GeneratorOptions(size=30, seed=seed))
    problem = build_problem(instance.changed(preferences={"work": 1 + seed, "rest": seed % 3}))
    board, row, trail = new_board(problem), problem.last.copy(), np.empty((1, 30), np.int64)
    anneal(problem, board, row, np.full(SCORES, 1e-3), 1.0, 5000, trail, np.array([seed]))
    assert (row != problem.last).any()
    assert board.scores == pytest.approx(scored(problem, trail)[0], abs=1e-6)


def test_it_packs_tighter_than_first_fit_and_keeps_to_its_number_of_plans():
    instance = sketch(
        [51, 27, 26, 23, 23, 23, 27, 51, 26, 23] * 2, 30, [20, 25, 9, 14], capacity=100, min_fill=30
    )
    result = AUTO.run(instance, Limits(threads=1), points=20)
    front = checked(instance, result)
    assert min(point[1] for point in front) == 6
    assert 10 <= len(front) <= 20
    assert result.stopped_by is StopReason.FINISHED
    assert not any(point.solution.underfilled for point in result.front)


def test_a_run_stopped_at_once_has_a_plan():
    instance = generate(GeneratorOptions(size=80))
    result = AUTO.run(instance, Limits(stop=lambda: True))
    assert checked(instance, result)
    assert result.stopped_by is StopReason.USER


def test_underfilled_plans_are_the_last_resort_and_marked():
    result = AUTO.run(sketch([10, 1], 3, min_fill=5))
    assert {point.solution.underfilled for point in result.front} <= {(0,), (1,), (2,)}
    assert result.front


def test_decimal_durations_fill_a_sprint():
    instance = sketch([0.1, 0.2], 1, capacity=0.3, min_fill=0.3)
    assert len(checked(instance, AUTO.run(instance))) == 1


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (sketch([3, 11], 4), '"A1" takes 11'),
        (sketch([6, 6, 6] + [1] * 30, 40, [1, 1, 0]), "due by sprint 1 .* at least 3 sprints"),
        (sketch([7, 4, 4, 4] + [1] * 30, 40, [1, 1, 1, 1]), "due by sprint 1"),
        (sketch([6, 5, 3, 3, 3] + [1] * 30, 40, [1] * 5), "However the activities are divided"),
    ],
)
@pytest.mark.parametrize("method", FRONT_METHODS[:2], ids=lambda method: method.name)
def test_no_plan_comes_with_a_reason(method, instance, words):
    result = method.run(instance, Limits(threads=1))
    assert result.status is Status.INFEASIBLE
    assert re.search(words, result.reason)


@pytest.mark.parametrize("seed", range(25))
def test_the_assignment_model_agrees_with_enumeration(seed):
    random = np.random.default_rng(seed)
    instance = sketch(random.integers(2, 8, 6).tolist(), 3, random.integers(0, 4, 3).tolist())
    problem = build_problem(instance)
    status, row = any_plan(problem, Limits(threads=1))
    assert (status is not Status.INFEASIBLE) == (row is not None) == bool(true_front(instance))
    if row is not None:
        assert (row <= problem.last).all()
        assert not scored(problem, row[None])[0, OVERFULL]


@pytest.mark.parametrize("seed", range(5))
def test_least_slack_fills_the_first_sprint_as_full_as_any_subset(seed):
    durations = sorted(np.random.default_rng(seed).integers(11, 60, 9).tolist())
    problem = build_problem(sketch(durations, 9, capacity=100))
    fill, sums = np.bincount(fullest_first(problem, 0), durations), {durations[-1]}
    for duration in durations[:-1]:
        sums |= {each + duration for each in sums if each + duration <= 100}
    assert fill[0] == max(sums)
    assert 0 < fill.min() <= fill.max() <= 100
