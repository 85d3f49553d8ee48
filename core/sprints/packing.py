"""Packing the activities into few sprints, and placing packed sprints in time."""

import heapq
from collections.abc import Iterator

import numpy as np

from core.arrays import Floats, Ints
from core.solving.dice import new_dice
from core.sprints.kernels.annealing import anneal, new_board
from core.sprints.kernels.slack import least_slack
from core.sprints.problem import EXCESS, OVERFULL, SCORES, SHORTFALL, SPARE, UNDERFILLED, Problem

_STAGES = 8
_MOST_STEPS = 50_000
"""In a stage, so that Stop is soon noticed."""


def annealed(
    problem: Problem, row: Ints, weights: Floats, heat: float, effort: float, random: np.random.Generator
) -> Ints:
    """Plans on the way from `row` to a low weighted score, in about `effort` moves per activity."""
    trail = np.empty((_STAGES, len(row)), np.int64)
    steps = min(_MOST_STEPS, 1 + int(effort * len(row) / _STAGES))
    anneal(problem, new_board(problem), row.copy(), weights, heat, steps, trail, new_dice(random))
    return trail


def first_fit(problem: Problem, by_deadline: bool) -> Ints:
    """The longest or the most urgent first, each in the first sprint with room, or else in the emptiest.

    Unless `by_deadline`, deadlines and the horizon are ignored.
    """
    size = len(problem.last)
    last = problem.last.clip(max=size - 1) if by_deadline else np.full(size, size - 1)
    row, fill = np.empty(size, np.int64), np.zeros(size)
    for activity in np.lexsort((-problem.duration, last)):
        allowed = fill[: last[activity] + 1]
        fits = allowed + problem.duration[activity] <= problem.most
        row[activity] = fits.argmax() if fits.any() else allowed.argmin()
        fill[row[activity]] += problem.duration[activity]
    return row


def fullest_first(problem: Problem, enough: float) -> Ints:
    """Sprints filled one by one until at most `enough` is free, ignoring deadlines and the horizon."""
    row, work = np.empty_like(problem.last), np.tile(problem.by_size[::-1], (3, 1))
    least_slack(problem.duration, problem.most, enough + 1e-8 * problem.most, row, work)
    return row


def placed(problem: Problem, row: Ints, cycles: int = 0) -> Ints | None:
    """The same groups of activities in so many preferred cycles and then without rest, if none is late.

    Going backwards, any group that is not late will do, so the one that wants to be latest is taken.
    """
    groups = np.unique(row, return_inverse=True)[1]
    count = int(groups.max()) + 1
    last = np.full(count, problem.sprints - 1)
    np.minimum.at(last, groups, problem.last)
    dated = np.bincount(groups, problem.dated)
    aims = np.bincount(groups, problem.aim) / dated.clip(1)
    waiting, places = last.argsort().tolist(), np.empty(count, np.int64)
    free: list[int] = []
    keen: list[tuple[float, int]] = []
    for index in reversed(range(count)):
        sprint = index + min(index // problem.work, cycles) * problem.rest
        while waiting and last[waiting[-1]] >= sprint:
            if dated[group := waiting.pop()]:
                heapq.heappush(keen, (-aims[group], group))
            else:
                free.append(group)
        if not (keen or free):
            return None
        places[heapq.heappop(keen)[1] if keen and (not free or -keen[0][0] >= sprint) else free.pop()] = (
            sprint
        )
    return places[groups]


def _within(problem: Problem, sprints: int) -> Problem:
    sprints = min(sprints, problem.sprints)
    return problem._replace(sprints=sprints, last=problem.last.clip(max=sprints - 1))


def unloaded(problem: Problem, row: Ints, random: np.random.Generator) -> Iterator[Ints]:
    """Ever more plans, in the sprints up to the last of `row`, that tend to be neither over- nor underfull."""
    weights, narrow = np.zeros(SCORES), _within(problem, int(row.max()) + 1)
    weights[[EXCESS, SHORTFALL]] = np.array([1, 0.3]) / problem.most
    weights[[OVERFULL, UNDERFILLED]] = 0.01, 0.003
    while True:
        trail = annealed(narrow, row, weights, 10 ** random.uniform(-2.7, -1.3), 1000, random)
        row = trail[-1]
        yield trail


def concentrated(problem: Problem, row: Ints, random: np.random.Generator) -> Iterator[Ints]:
    """Ever more plans that make full sprints fuller, by the sum of squared fills, so that others run empty."""
    weights, narrow = np.zeros(SCORES), _within(problem, int(row.max()) + 1)._replace(least=0.0, target=0.0)
    weights[[SPARE, OVERFULL]] = -1 / problem.most**2, -1
    while True:
        row = annealed(narrow, row, weights, 10 ** random.uniform(-3.5, -1.7), 1000, random)[-1]
        yield np.unique(row, return_inverse=True)[1].astype(np.int64)
