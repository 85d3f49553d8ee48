"""Annealing a weighted sum of a plan's scores. Every move trades some activities between two sprints."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.solving.compiled import inlined, kernel
from core.solving.dice import accepts, draw
from core.sprints.kernels.scoring import add_sprint, rhythm, score
from core.sprints.problem import BUFFER, LENGTH, OVERFULL, RHYTHM, SCORES, Problem

_COOLING = 0.02


class Board(NamedTuple):
    """Work arrays. Each sprint's activities are a list that starts at `first` and goes on by `following`."""

    fill: Floats
    size: Ints
    first: Ints
    following: Ints
    rank: Ints
    moved: Ints
    scores: Floats
    change: Floats


def new_board(problem: Problem) -> Board:
    sprints, activities = np.zeros((2, problem.sprints), np.int64), np.zeros_like(problem.last)
    fill, rank, scores = np.zeros(problem.sprints), problem.by_size.argsort(), np.zeros((2, SCORES))
    return Board(fill, sprints[0], sprints[1], activities, rank, activities.copy(), scores[0], scores[1])


@inlined
def _destination(problem: Problem, row: Ints, activity: int, length: int, dice: Ints) -> int:
    way = draw(dice, 8)
    if way < 2 and problem.dated[activity]:
        reach = 1 << draw(dice, 6)
        return max(0, min(problem.aim[activity], length + 1)) + draw(dice, 2 * reach + 1) - reach
    if way == 2:
        return row[activity] + draw(dice, 7) - 3
    if way == 3:
        return draw(dice, problem.last[activity] + 1)
    return draw(dice, length + 2) if way == 4 else row[draw(dice, len(row))]


@inlined
def _propose(problem: Problem, board: Board, row: Ints, length: int, dice: Ints) -> tuple[int, int, int]:
    """Two sprints, and how many activities, listed in `moved`, go from one to the other."""
    activity, way = draw(dice, len(row)), draw(dice, 16)
    if way == 0 and draw(dice, 4) == 0:
        activity = board.first[length]
    here, count = row[activity], 1
    board.moved[0] = activity
    if way >= 12:
        reach = 2 << draw(dice, 5)
        rank = board.rank[activity] + draw(dice, 2 * reach + 1) - reach
        board.moved[1 % len(row)] = other = problem.by_size[min(max(rank, 0), len(row) - 1)]
        return here, row[other], 0 if row[other] == here else 2
    there = _destination(problem, row, activity, length, dice)
    if there == here or there < 0 or there > problem.last[activity]:
        return here, here, 0
    if way < 9:
        # The sprints change places, or merge, or trade activities at random.
        for sprint in (here, there):
            other = board.first[sprint]
            while other >= 0:
                if other != activity and (way < 3 or (sprint == here if way == 3 else draw(dice, 2) == 0)):
                    board.moved[count] = other
                    count += 1
                other = board.following[other]
    return here, there, count


@inlined
def _resize(problem: Problem, size: Ints, sprint: int, new: int, length: int) -> int:
    """Set a sprint's number of activities, and give the change in rhythm. None after `length` is used."""
    if (size[sprint] > 0) == (new > 0):
        size[sprint] = new
        return 0
    start, end = max(sprint - 1, 0), min(sprint + 2, length + 1)
    while start > 0 and not (size[start] > 0 and size[start - 1] == 0):
        start -= 1
    while end <= length and not (size[end] > 0 and size[end - 1] == 0):
        end += 1
    before = rhythm(size, start, end, end > length, problem.work, problem.rest)
    size[sprint] = new
    return rhythm(size, start, end, end > length, problem.work, problem.rest) - before


@inlined
def _relink(board: Board, activity: int, source: int, sprint: int) -> None:
    other = board.first[source]
    if other == activity:
        board.first[source] = board.following[activity]
    else:
        while board.following[other] != activity:
            other = board.following[other]
        board.following[other] = board.following[activity]
    board.following[activity], board.first[sprint] = board.first[sprint], activity


@inlined
def _step(problem: Problem, board: Board, row: Ints, weights: Floats, heat: float, dice: Ints) -> None:
    fill, size, change, length = board.fill, board.size, board.change, int(board.scores[LENGTH])
    here, there, count = _propose(problem, board, row, length, dice)
    load, number, buffer = 0.0, 0, 0
    for index in range(count):
        activity = board.moved[index]
        source = row[activity]
        sprint, sign, aim = here + there - source, 1 if source == here else -1, problem.aim[activity]
        if sprint > problem.last[activity]:
            return
        load += sign * problem.duration[activity]
        number += sign
        buffer += problem.dated[activity] * (source - sprint) * (2 * aim - source - sprint)
    if count == 0 or (weights[OVERFULL] < 0 and max(fill[here] - load, fill[there] + load) > problem.most):
        return
    for index in range(SCORES):
        change[index] = 0
    change[BUFFER] = buffer
    size_here, size_there = size[here], size[there]
    add_sprint(problem, fill[here], size_here, -1.0, change)
    add_sprint(problem, fill[there], size_there, -1.0, change)
    add_sprint(problem, fill[here] - load, size_here - number, 1.0, change)
    add_sprint(problem, fill[there] + load, size_there + number, 1.0, change)
    end = max(length, there)
    if weights[RHYTHM] == 0 or (size_here > number and size_there > 0 and size_there > -number):
        size[here], size[there] = size_here - number, size_there + number
    else:
        change[RHYTHM] = _resize(problem, size, there, size_there + number, end)
        change[RHYTHM] += _resize(problem, size, here, size_here - number, end)
    while size[end] == 0:
        end -= 1
    change[LENGTH] = end - length
    cost = 0.0
    for index in range(SCORES):
        cost += weights[index] * change[index]
    if not accepts(dice, cost, heat):
        size[here], size[there] = size_here, size_there
        return
    fill[here] -= load
    fill[there] += load
    for index in range(SCORES):
        board.scores[index] += change[index]
    for index in range(count):
        activity = board.moved[index]
        _relink(board, activity, row[activity], here + there - row[activity])
        row[activity] = here + there - row[activity]


@kernel
def anneal(
    problem: Problem,
    board: Board,
    row: Ints,
    weights: Floats,
    heat: float,
    steps: int,
    trail: Ints,
    dice: Ints,
) -> None:
    """Cool `row` in as many stages of `steps` moves as `trail` has rows, which take the plan after each.

    A negative weight on `OVERFULL` forbids overfull sprints, of which the plan must then have none.
    The board follows the rhythm only if that has a weight.
    """
    score(problem, row, board.fill, board.size, board.scores)
    for sprint in range(problem.sprints):
        board.first[sprint] = -1
    for activity in range(len(row)):
        board.following[activity], board.first[row[activity]] = board.first[row[activity]], activity
    for stage in range(len(trail)):
        for _ in range(steps):
            _step(problem, board, row, weights, heat, dice)
        for activity in range(len(row)):
            trail[stage, activity] = row[activity]
        heat *= _COOLING ** (1 / len(trail))
