"""A much stronger bound for a continuous budget, when every risk belongs to one job and one start.

A *placement* is a job with the amount of work before it; an order is a chain of placements. The worst case of
an order is the least, over the price π of a unit of budget, of Γπ plus its cost when the adversary may raise
whatever it likes at that price. With π given, nothing couples the placements, so the adversary may prepare a
different answer for each of them and pay only for those that the order uses. The bound is the cheapest chain
under those answers, with repeats allowed and priced by multipliers (λ). It is concave in π, so checking the
two ends of a range of prices covers the range.

A placement whose best chain already costs too much is struck out for good. A start slot could not be: an
order needs several timings to dodge the adversary, and some of them are dear in any one scenario.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.solving.compiled import ZERO, inlined, inner
from core.solving.vectors import LANES, least, load, lower, spread, store, total, where_below

OUT = 1e30
"""Stands for infinity, and stays a number when it is subtracted from itself."""

_DAMPING = 0.8  # the part of an answer that a sweep keeps; undamped, the answers lock each other in
_NEWEST = 0.35  # the newest subgradient's part in the direction
_STEP = 0.15  # of Polyak's step
_BEYOND = 0.035  # how far past the cut a step aims, in typical effects


class Board(NamedTuple):
    """The problem, and work arrays. Rows by offset are padded with OUT beyond `offsets`."""

    duration: Ints
    cost: Floats  # [job, start]
    effect: Floats  # [job, start]
    share: Floats  # [job, start]: of the budget, per unit of cost raised
    budget: float
    offsets: int
    ahead: Floats  # [end of the price range, work done, offset]: the cheapest way to get there
    behind: Floats  # the same, to finish from there
    through: Floats  # [offset]: the cheapest chain through one placement, at its nominal cost
    pull: Floats  # the averaged subgradient, by job
    unit: float  # a typical effect


class Placements(NamedTuple):
    """One node: its placements sorted by the work before them. A struck-out one has the job -1."""

    job: Ints
    before: Ints
    raised: Floats  # [placement, offset]: the cost under the adversary's answer
    spent: Floats  # the budget that the answer takes
    bound: Floats  # on any order with this placement
    multiplier: Floats
    price: Floats  # the two ends of the range


class _Place(NamedTuple):
    """Where a placement's rows begin in the flattened arrays. Slicing out views would cost as much as the sums."""

    own: int  # in `raised`
    cell: int  # in `cost`, `effect` and `share`
    first: int  # in `ahead` and `behind` at the low price, before the job
    last: int  # the same, after it
    high: int  # from the low price's rows to the high price's
    width: int


@inlined
def _place(board: Board, index: int, job: int, done: int) -> _Place:
    _, stops, width = board.ahead.shape
    last = (done + board.duration[np.uint64(job)]) * width
    return _Place(index * width, job * board.cost.shape[1] + done, done * width, last, stops * width, width)


@inlined
def _relax(
    rows: Floats, source: int, target: int, node: Placements, place: _Place, multiplier: float, spent: float
) -> None:
    """Offer the way from one amount of work to another through a placement, at both prices."""
    low, high = spread(multiplier + node.price[0] * spent), spread(multiplier + node.price[1] * spent)
    for at in range(0, place.width, LANES):
        raised, start, goal = load(node.raised, place.own + at), source + at, target + at
        store(rows, goal, lower(load(rows, start) + (raised - low), load(rows, goal)))
        start, goal = start + place.high, goal + place.high
        store(rows, goal, lower(load(rows, start) + (raised - high), load(rows, goal)))


@inlined
def _clear(rows: Floats) -> None:
    for at in range(0, rows.size, LANES):
        store(rows, at, spread(OUT))


@inlined
def _allow_idling(rows: Floats, done: int, first: int, last: int, way: int) -> None:
    low_row, high_row, low, high = rows[0, done], rows[1, done], OUT, OUT
    for offset in range(first, last + way, way):
        at = np.uint64(offset)
        low, high = min(low_row[at], low), min(high_row[at], high)
        low_row[at], high_row[at] = low, high


@inner
def _sweep_backward(board: Board, node: Placements) -> None:
    behind, constant = board.behind, 0.0
    _clear(behind)
    for multiplier in node.multiplier:
        constant += multiplier
    for end in range(2):
        for offset in range(board.offsets):
            behind[end, -1, offset] = constant + board.budget * node.price[end]
    touched = False
    for index in range(len(node.job) - 1, -1, -1):
        job, done = node.job[index], node.before[index]
        if job >= 0:
            place = _place(board, index, job, done)
            _relax(behind, place.last, place.first, node, place, node.multiplier[job], node.spent[index])
            touched = True
        if touched and (index == 0 or node.before[index - 1] != done):
            _allow_idling(behind, done, board.offsets - 1, 0, -1)
            touched = False


@inner
def _pull_multipliers(board: Board, node: Placements, end: int) -> float:
    """Average the cheapest chain's missing and repeated jobs into `pull`, and return its squared length."""
    for job in range(len(board.pull)):
        board.pull[job] += _NEWEST * (1.0 - board.pull[job])
    behind, done, offset, index = board.behind[end], 0, 0, 0
    while done < len(behind) - 1:
        while offset + 1 < board.offsets and behind[done, offset + 1] == behind[done, offset]:
            offset += 1
        cheapest, chosen = np.inf, 0
        while index < len(node.job) and node.before[index] <= done:
            job = node.job[index]
            if node.before[index] == done and job >= 0:
                value = node.raised[index, offset] + behind[done + board.duration[job], offset]
                value -= node.multiplier[job] + node.price[end] * node.spent[index]
                if value < cheapest:
                    cheapest, chosen = value, job
            index += 1
        board.pull[chosen] -= _NEWEST
        done += board.duration[chosen]
    length = 0.0
    for pull in board.pull:
        length += pull * pull
    return length


@inlined
def _weigh(board: Board, node: Placements, place: _Place, spent: float) -> tuple[float, float, float]:
    """Fill `through`. Returns the least chain through a placement as answered, unanswered and fully raised."""
    dearer = spread((node.price[1] - node.price[0]) * spent)
    answered = lowest = highest = spread(OUT)
    for at in range(0, place.width, LANES):
        first, last = place.first + at, place.last + at
        high = load(board.ahead, first + place.high) + load(board.behind, last + place.high) - dearer
        around = lower(load(board.ahead, first) + load(board.behind, last), high)
        through = around + load(board.cost, place.cell + at)
        store(board.through, at, through)
        answered = lower(answered, around + load(node.raised, place.own + at))
        lowest, highest = (
            lower(lowest, through),
            lower(highest, through + load(board.effect, place.cell + at)),
        )
    return least(answered) - node.price[0] * spent, least(lowest), least(highest)


@inlined
def _answer(board: Board, node: Placements, place: _Place, level: float, ceiling: float) -> float:
    """Level a placement's cheapest offsets upward while that gains more than it costs; return the budget spent."""
    price, zero, out = (node.price[0] + node.price[1]) / 2, spread(0.0), spread(OUT)
    while level < ceiling:
        water, paid, above = spread(level), zero, out
        for at in range(0, place.width, LANES):
            value = load(board.through, at)
            paid = paid + where_below(water, value, zero, load(board.share, place.cell + at))
            above = lower(above, where_below(water, value, value, out))
        if total(paid) * price >= 1.0:
            break
        level = min(ceiling, least(above))
    water, spent, kept = spread(level), zero, spread(_DAMPING)
    for at in range(0, place.width, LANES):
        value, cost = load(board.through, at), load(board.cost, place.cell + at)
        lift = where_below(value, water, lower(water - value, load(board.effect, place.cell + at)), zero)
        lift = lift + kept * (load(node.raised, place.own + at) - cost - lift)
        store(node.raised, place.own + at, cost + lift)
        spent = spent + lift * load(board.share, place.cell + at)
    return total(spent)


@inner
def _sweep_forward(board: Board, node: Placements, cut: float) -> int:
    """After the backward sweep: strike out placements and improve the answers. Returns how many are left."""
    left, reached = 0, -1
    _clear(board.ahead)
    board.ahead[0, 0, 0] = board.ahead[1, 0, 0] = 0.0
    for index in range(len(node.job)):
        job, done = node.job[index], node.before[index]
        if job < 0:
            continue
        if done != reached:
            _allow_idling(board.ahead, done, 0, board.offsets - 1, 1)
            reached = done
        place, multiplier = _place(board, index, job, done), node.multiplier[job]
        bound, level, ceiling = _weigh(board, node, place, node.spent[index])
        node.bound[index] = bound - multiplier
        if node.bound[index] >= cut:
            node.job[index] = -1
            continue
        left += 1
        node.spent[index] = spent = _answer(board, node, place, level, ceiling)
        _relax(board.ahead, place.first, place.last, node, place, multiplier, spent)
    return left


@inner
def tighten(board: Board, node: Placements, cut: float, sweeps: int) -> tuple[float, int]:
    """Raise a node's bound toward `cut`. Returns the best bound and how many placements were looked at."""
    best, work = -np.inf, 0
    for _ in range(sweeps):
        _sweep_backward(board, node)
        end = 1 if board.behind[1, 0, 0] < board.behind[0, 0, 0] else ZERO
        best = max(best, board.behind[end, 0, 0])
        if best >= cut:
            break
        length = _pull_multipliers(board, node, end)
        work += _sweep_forward(board, node, cut)
        step = _STEP * (cut + _BEYOND * board.unit - best) / (length + 0.05)
        for job in range(len(board.pull)):
            node.multiplier[job] += step * board.pull[job]
    return best, work
