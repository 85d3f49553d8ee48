"""The scores of whole plans, and their parts."""

from core.arrays import Floats, Ints
from core.solving.compiled import ZERO, inlined, inner, kernel
from core.sprints.problem import (
    BUFFER,
    COUNT,
    EXCESS,
    LENGTH,
    OVERFULL,
    RHYTHM,
    SCORES,
    SHORTFALL,
    SPARE,
    UNDERFILLED,
    Problem,
)


@inner
def rhythm(size: Ints, start: int, end: int, final: bool, work: int, rest: int) -> int:
    """Of the whole cycles from `start` to before `end`. If `final`, no later sprint is used."""
    total, at = 0, start
    while at < end:
        began = at
        while at < end and size[at] > 0:
            at += 1
        paused = at
        while at < end and size[at] == 0:
            at += 1
        worked = paused - began - work
        rested = 0 if final and at == end else at - paused - rest
        if rest == 0:
            total += rested
        else:
            total += max(abs(worked), abs(rested)) if worked * rested < 0 else abs(worked + rested)
    return total


@inlined
def add_sprint(problem: Problem, fill: float, size: int, sign: float, scores: Floats) -> None:
    """Add what depends on one sprint's fill alone, or with a negative sign take it away."""
    if size > 0:
        scores[COUNT] += sign
        if fill < problem.least:
            scores[UNDERFILLED] += sign
            scores[SHORTFALL] += sign * (problem.least - fill)
        else:
            scores[SPARE] += sign * (fill - problem.target) * (fill - problem.target)
        if fill > problem.most:
            scores[OVERFULL] += sign
            scores[EXCESS] += sign * (fill - problem.most)


@inner
def score(problem: Problem, row: Ints, fill: Floats, size: Ints, scores: Floats) -> None:
    """Also leaves each sprint's fill and number of activities."""
    for sprint in range(problem.sprints):
        fill[sprint], size[sprint] = 0, 0
    for index in range(SCORES):
        scores[index] = 0
    length = 0
    for activity in range(len(row)):
        sprint = row[activity]
        fill[sprint] += problem.duration[activity]
        size[sprint] += 1
        length = max(length, sprint)
        off = problem.aim[activity] - sprint
        scores[BUFFER] += problem.dated[activity] * off * off
    for sprint in range(length + 1):
        add_sprint(problem, fill[sprint], size[sprint], 1.0, scores)
    scores[LENGTH] = length
    scores[RHYTHM] = rhythm(size, ZERO, length + 1, length >= 0, problem.work, problem.rest)


@kernel
def score_all(problem: Problem, rows: Ints, fill: Floats, size: Ints, scores: Floats) -> None:
    for index in range(len(rows)):
        score(problem, rows[index], fill, size, scores[index])
