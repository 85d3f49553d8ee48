"""The layout of a row of genes, and the operators on rows (Rodríguez-Ballesteros, §3.3.1 and §4.4).

For n activities, a row has the activity list, then each activity's aim, then each activity's mode, and last
the two numbers that settle how long an activity may wait.
"""

from typing import NamedTuple

from core.arrays import Floats, Indices, Ints
from core.project.kernels.serial import Modes, Side, excess_change
from core.solving.compiled import inlined, inner, kernel, signed
from core.solving.dice import chance, draw

EARLIEST, CHEAPEST, ANYWHERE = range(3)
"""The aims. The double list has only the first two."""

WAIT, STAGE = -2, -1
"""Columns. WAIT is the longest delay in a double list, and the seed of the delays in a triple list."""

_MODE_ATTEMPTS = 200


class Rates(NamedTuple):
    crossover: float
    mutation: float  # for each gene
    anywhere: float  # the chance of that aim


@inlined
def _shuffle(values: Indices, dice: Ints) -> None:
    for at in range(len(values)):
        other = draw(dice, at + 1)
        values[at] = values[other]
        values[other] = at


@inlined
def _any_mode(first: Indices, activity: int, dice: Ints) -> int:
    return first[activity] + draw(dice, first[activity + 1] - first[activity])


@inner
def excess(consumes: Floats, chosen: Indices, consumed: Floats) -> float:
    """The shares by which these modes pass the consumables' totals. Each total is subtracted once."""
    over = 0.0
    for resource in range(len(consumed)):
        total = 0.0
        for mode in chosen:
            total += consumes[mode, resource]
        consumed[resource] = total
        over += max(0.0, total - 1.0)
    return over


@kernel
def draw_lists(genes: Indices, forward: Side, backward: Side, waiting: Indices, dice: Ints) -> None:
    """Each next activity is drawn from those whose predecessors are listed."""
    for row in range(len(genes)):
        order, eligible = genes[row], 0
        for activity in range(len(waiting)):
            waiting[activity] = forward.link_first[activity + 1] - forward.link_first[activity]
            if waiting[activity] == 0:
                order[eligible], eligible = activity, eligible + 1
        for at in range(len(waiting)):
            other = at + draw(dice, eligible - at)
            order[at], order[other] = order[other], order[at]
            for link in range(backward.link_first[order[at]], backward.link_first[order[at] + 1]):
                successor = backward.links[link, 0] >> 1
                waiting[successor] -= 1
                if waiting[successor] == 0:
                    order[eligible], eligible = successor, eligible + 1


@kernel
def draw_modes(
    genes: Indices, modes: Modes, frugal: Indices, turn: Indices, consumed: Floats, dice: Ints
) -> None:
    """Change up to half of the `frugal` modes, then reduce the excess in random order, until nothing is over."""
    count = len(frugal)
    for row in range(len(genes)):
        chosen = genes[row, 2 * count : 3 * count]
        for _ in range(_MODE_ATTEMPTS):
            for activity in range(count):
                chosen[activity] = frugal[activity]
            _shuffle(turn, dice)
            for at in range(1 + draw(dice, (count + 1) // 2)):
                chosen[turn[at]] = _any_mode(modes.first, turn[at], dice)
            over = excess(modes.consumes, chosen, consumed)
            _shuffle(turn, dice)
            for activity in turn:
                if over > 0:
                    other = _any_mode(modes.first, activity, dice)
                    if excess_change(modes, consumed, chosen[activity], other)[0] < 0:
                        chosen[activity] = other
                        over = excess(modes.consumes, chosen, consumed)
            if over == 0:
                break


@inlined
def _inherit(parent: Indices, child: Indices, position: Indices, begin: int, end: int) -> None:
    """Fill part of the list with the parent's first activities that are missing, with their aims and modes."""
    count, source = len(position), 0
    while begin < end:
        activity = parent[source]
        if position[activity] < 0:
            child[begin], position[activity] = activity, begin
            child[count + activity] = parent[count + activity]
            child[2 * count + activity] = parent[2 * count + activity]
            begin += 1
        source += 1


@inlined
def _insert(
    order: Indices, position: Indices, activity: int, forward: Side, backward: Side, dice: Ints
) -> None:
    """Move an activity anywhere between its last predecessor and its first successor."""
    low, high = 0, len(position) - 1
    for link in range(forward.link_first[activity], forward.link_first[activity + 1]):
        low = max(low, position[forward.links[link, 0] >> 1] + 1)
    for link in range(backward.link_first[activity], backward.link_first[activity + 1]):
        high = min(high, position[backward.links[link, 0] >> 1] - 1)
    at, target = signed(position[activity]), low + draw(dice, high - low + 1)
    step = 1 if target > at else -1
    while at != target:
        order[at] = order[at + step]
        position[order[at]] = at
        at += step
    order[at], position[activity] = activity, at


@kernel
def breed(
    children: Indices,
    mothers: Indices,
    fathers: Indices,
    first_mode: Indices,
    forward: Side,
    backward: Side,
    rates: Rates,
    position: Indices,
    dice: Ints,
) -> None:
    """Two-point crossover, then mutation of the list, the aims and the modes."""
    count = len(position)
    for row in range(len(children)):
        child, one, other = children[row], count, count
        if count > 1 and chance(dice, rates.crossover):
            one, other = 1 + draw(dice, count), 1 + draw(dice, count - 1)
            one, other = (one, other + 1) if one <= other else (other, one)
        for activity in range(count):
            position[activity] = -1
        _inherit(mothers[row], child, position, signed(0), one)
        _inherit(fathers[row], child, position, one, other)
        _inherit(mothers[row], child, position, other, count)
        for activity in range(count):
            if chance(dice, rates.mutation):
                _insert(child, position, activity, forward, backward, dice)
            if chance(dice, rates.mutation):
                aim = child[count + activity]
                if aim == ANYWHERE:
                    child[count + activity] = draw(dice, 2)
                else:
                    child[count + activity] = ANYWHERE if chance(dice, rates.anywhere) else 1 - aim
            if chance(dice, rates.mutation):
                child[2 * count + activity] = _any_mode(first_mode, activity, dice)
