"""The best durations for an order, and annealing over its blocks of one task."""

from core.arrays import Floats, Ints
from core.pacing.problem import SLACK, Problem
from core.solving.compiled import ZERO, inner, kernel
from core.solving.dice import accepts, chance, draw


@inner
def _shortfall(problem: Problem, order: Ints) -> float:
    """By how much the reserves are overdrawn at the least power."""
    missing = 0.0
    for reserve in range(len(problem.capacity)):
        level, capacity = problem.initial[reserve], problem.capacity[reserve]
        for task in order:
            level = min(level + problem.longest[task] - problem.drain[task, reserve], capacity)
            if level < -SLACK * capacity:
                missing -= level
                level = 0.0
    return missing


@kernel
def time_order(problem: Problem, order: Ints, worked: Floats, levels: Floats) -> float:
    """Solve an order's LP into `worked`, the seconds of work before each position. Returns its shortfall.

    Every rule limits a difference of two such sums, so they have a least solution. A forward pass slows down
    as late as possible, and a backward pass hands what exceeds the longest duration to earlier repetitions.
    """
    size = len(order)
    worked[:] = 0.0
    for sweep in range(size + 1):
        for reserve in range(len(levels)):
            levels[reserve] = problem.initial[reserve]
        too_slow, clock = False, 0.0
        for at in range(size):
            task = order[at]
            seconds = max(problem.shortest[task], worked[at + 1] - clock)
            for reserve in range(len(levels)):
                seconds = max(seconds, problem.drain[task, reserve] - levels[reserve])
            for reserve in range(len(levels)):
                gain = seconds - problem.drain[task, reserve]
                levels[reserve] = min(levels[reserve] + gain, problem.capacity[reserve])
            too_slow |= seconds > problem.longest[task] * (1 + SLACK)
            clock += seconds
            worked[at + 1] = clock
        if not too_slow:
            break
        missing = 0.0 if sweep else _shortfall(problem, order)
        if missing > 0:
            return missing
        for at in range(size - 1, 0, -1):
            worked[at] = max(worked[at], worked[at + 1] - problem.longest[order[at]])
    return 0.0


@inner
def _score(problem: Problem, order: Ints, worked: Floats, levels: Floats, ceiling: float) -> float:
    missing = time_order(problem, order, worked, levels)
    if missing > 0:
        return ceiling + 10 * missing
    total = worked[len(order)]
    for at in range(1, len(order)):
        total += problem.transitions[order[at - 1], order[at]]
    return total


@inner
def _copy(source: Ints, target: Ints) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@inner
def _reverse(order: Ints, first: int, end: int) -> None:
    for step in range((end - first) // 2):
        left, right = first + step, end - 1 - step
        order[left], order[right] = order[right], order[left]


@inner
def _edge(order: Ints, at: int) -> int:
    """The end of the block in which a cut falls."""
    while 0 < at < len(order) and order[at] == order[at - 1]:
        at += 1
    return at


@inner
def _vary(order: Ints, dice: Ints) -> None:
    """Move some repetitions of a block elsewhere, or reverse or exchange runs of blocks."""
    size = len(order)
    end = _edge(order, 1 + draw(dice, size))
    target = draw(dice, size + 1)
    if chance(dice, 0.5):
        target = min(max(end + draw(dice, 81) - 40, ZERO), size)
    if chance(dice, 0.7):
        task, first = order[end - 1], end - 1
        most = 1 if chance(dice, 0.5) else size if chance(dice, 0.5) else 2 + draw(dice, 8)
        while first > 0 and end - first < most and order[first - 1] == task:
            first -= 1
        if chance(dice, 0.7):
            step = 1 if target >= end else -1
            while 0 < target < size and order[target] != task and order[target - 1] != task:
                target += step
        elif chance(dice, 0.7):
            target = _edge(order, target)
    else:
        first, target = _edge(order, draw(dice, size)), _edge(order, target)
        if chance(dice, 0.5):
            _reverse(order, min(end, target), max(end, target))
            return
    low, high = min(first, end, target), max(first, end, target)
    middle = first + end + target - low - high
    _reverse(order, low, middle)
    _reverse(order, middle, high)
    _reverse(order, low, high)


@kernel
def anneal(
    problem: Problem,
    order: Ints,
    best: Ints,
    trial: Ints,
    worked: Floats,
    levels: Floats,
    dice: Ints,
    steps: int,
    temperature: float,
    ceiling: float,
) -> float:
    """Walk on from `order` and return the score of `best`. Only orders that overdraw exceed `ceiling`."""
    current = _score(problem, order, worked, levels, ceiling)
    record = _score(problem, best, worked, levels, ceiling)
    for _ in range(steps):
        _copy(order, trial)
        _vary(trial, dice)
        score = _score(problem, trial, worked, levels, ceiling)
        if accepts(dice, score - current, temperature):
            current = score
            _copy(trial, order)
            if score < record:
                record = score
                _copy(trial, best)
    return record
