"""The neighbours of an order that no scenario of a pool refutes, re-timing only the part that changed."""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.solving.compiled import ZERO, inner, kernel
from robust.sequencing.kernels.relaxed import extend_backward, extend_forward
from robust.sequencing.kernels.stack import EXHAUSTED, FOUND, PAUSED

SHAPES = 7
"""Ways to change a span of positions: swap its ends, or move one to three jobs from either end to the other."""


class Pool(NamedTuple):
    duration: Ints
    before: Flags
    costs: Floats  # [scenario, job, start]
    ahead: Floats  # [scenario, position, offset]: the cheapest timing of the jobs before that position
    behind: Floats  # the same, of the jobs from that position on
    row: Floats
    order: Ints
    earliest: Ints
    neighbour: Ints
    cursor: Ints  # the next move, and how many moves are still untried on this order


@kernel
def retime(pool: Pool, scenario: int) -> None:
    """Bring a scenario's tables up to date with its costs and the order."""
    costs, ahead, behind, slot = pool.costs[scenario], pool.ahead[scenario], pool.behind[scenario], 0
    for position, job in enumerate(pool.order):
        pool.earliest[position] = slot
        extend_forward(ahead[position], costs[job, slot:], ahead[position + 1])
        slot += pool.duration[job]
    for position in range(len(pool.order) - 1, -1, -1):
        extend_backward(
            behind[position + 1], costs[pool.order[position], pool.earliest[position] :], behind[position]
        )


@inner
def _rearrange(pool: Pool, first: int, end: int, shape: int) -> bool:
    """Write a span's new order into `neighbour`; False if that repeats another move or breaks a precedence."""
    order, length, block = pool.order, end - first, (shape + 1) // 2
    if length < (3 if shape == 0 else 2 * block + 1 - shape % 2):
        return False
    turn = 0 if shape == 0 else block if shape % 2 else length - block
    for index in range(length):
        pool.neighbour[first + index] = order[
            first + index + turn - (length if index + turn >= length else 0)
        ]
    if shape == 0:
        pool.neighbour[first], pool.neighbour[end - 1] = order[end - 1], order[first]
        for position in range(first, end):
            if pool.before[order[first], order[position]] or pool.before[order[position], order[end - 1]]:
                return False
    for early in order[first : first + turn]:
        for late in order[first + turn : end]:
            if pool.before[early, late]:
                return False
    return True


@inner
def _cost(pool: Pool, scenario: int, first: int, end: int) -> float:
    row, slot = pool.ahead[scenario, first], pool.earliest[first]
    for job in pool.neighbour[first:end]:
        extend_forward(row, pool.costs[scenario, job, slot:], pool.row)
        row, slot = pool.row, slot + pool.duration[job]
    cheapest, behind = np.inf, pool.behind[scenario, end]
    for offset in range(len(row)):
        cheapest = min(cheapest, row[offset] + behind[offset])
    return cheapest


@kernel
def next_survivor(pool: Pool, scenarios: int, cut: float, longest: int, work: int) -> int:
    """Look for a neighbour, changing at most `longest` positions, that every scenario leaves below `cut`."""
    jobs = len(pool.order)
    while pool.cursor[1] > 0:
        if work < 0:
            return PAUSED
        move = pool.cursor[0]
        pool.cursor[0], pool.cursor[1] = (move + 1) % (jobs * longest * SHAPES), pool.cursor[1] - 1
        first, shape = move // SHAPES % jobs, move % SHAPES
        end = first + 1 + move // (SHAPES * jobs)
        if end > jobs or not _rearrange(pool, first, end, shape):
            continue
        scenario = ZERO
        while scenario < scenarios and _cost(pool, scenario, first, end) < cut:
            scenario += 1
        work -= (scenario + 1) * (end - first) * len(pool.row)
        if scenario == scenarios:
            for position in range(jobs):
                if not first <= position < end:
                    pool.neighbour[position] = pool.order[position]
            return FOUND
    return EXHAUSTED
