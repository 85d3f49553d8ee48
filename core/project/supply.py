"""What the renewable resources allow. A capacity is treated as a window whose blocks are single slots."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats, Ints
from core.errors import NoSolutionError
from core.phrases import amount, slots, when
from core.project.phrases import named
from core.project.problem import Blocks, Problem
from core.project.propagation import least, most, stranded

_HOPS = 6


def lenient(limit: ArrayLike) -> Floats:
    """A limit with room for rounding, so that no proof rules out a plan that the check accepts."""
    return np.add(limit, 1e-9 * np.maximum(1.0, np.abs(limit)))


def supplies(problem: Problem) -> list[Blocks]:
    """The capacities and windows of the resources in use."""
    capacities = [Blocks(resource, 1, problem.capacity[resource]) for resource in problem.limited]
    return capacities + [window for window in problem.windows if problem.use[:, window.resource].any()]


def by_block(supply: Blocks, by_slot: Floats) -> Floats:
    return np.add.reduceat(by_slot, np.arange(0, len(by_slot), supply.slots))


def fitting_starts(problem: Problem, mode: int, within: Iterable[Blocks]) -> Ints:
    """The starts in a mode's time window at which it keeps these limits, if it runs alone."""
    first, duration = int(problem.earliest[problem.owner[mode]]), int(problem.duration[mode])
    count = max(0, int(problem.latest[mode]) + 1 - first)
    barred = np.zeros(count + 1, np.int64)
    for supply in within:
        if not (use := problem.use[mode, supply.resource]):
            continue
        skipped, end = first // supply.slots, (first + count + duration) // supply.slots + 1
        blocks = skipped + np.flatnonzero(supply.limit[skipped:end] < use * min(duration, supply.slots))
        since, until = _barred(supply, blocks, use, duration)
        barred += np.bincount(np.clip(since - first, 0, count), minlength=count + 1)
        barred -= np.bincount(np.clip(until - first, 0, count), minlength=count + 1)
    return first + np.flatnonzero(np.cumsum(barred[:-1]) == 0)


def _barred(supply: Blocks, blocks: Ints, use: ArrayLike, duration: ArrayLike) -> tuple[Ints, Ints]:
    """For each block, the range of starts that put too many slots into it. It may be empty."""
    overlap = np.minimum(duration, supply.slots)
    too_many = np.minimum(np.divide(lenient(supply.limit[blocks]), use), overlap).astype(np.int64) + 1
    since = np.subtract(blocks * supply.slots + too_many, duration)
    return since, np.where(too_many <= overlap, (blocks + 1) * supply.slots - too_many + 1, since)


def _hop(problem: Problem, supply: Blocks, modes: Ints, first: Ints, last: Ints) -> None:
    """Move these modes' first and last starts inward, past the blocks that bar them where they are."""
    for starts in (first, last):
        modes = modes[first[modes] <= last[modes]]
        begin = starts[modes] // supply.slots
        counts = (starts[modes] + problem.duration[modes] - 1) // supply.slots + 1 - begin
        mode = np.repeat(modes, counts)
        blocks = np.arange(len(mode)) + np.repeat(begin + counts - np.cumsum(counts), counts)
        since, until = _barred(supply, blocks, problem.use[mode, supply.resource], problem.duration[mode])
        hit = (since <= starts[mode]) & (starts[mode] < until)
        if starts is first:
            np.maximum.at(first, mode[hit], until[hit])
        else:
            np.minimum.at(last, mode[hit], since[hit] - 1)


def fitted(problem: Problem) -> Problem:
    """Each time window cut to the first and last start that fits. Raises `NoSolutionError`.

    A few hops of all modes at once settle most of them. Only the others have their whole window searched.
    """
    first, last = problem.earliest[problem.owner], problem.latest.copy()
    within, moving = supplies(problem), np.ones(len(last), np.bool_)
    pressed = [
        np.flatnonzero(problem.use[:, resource] * np.minimum(problem.duration, length) > limit.min())
        for resource, length, limit in within
    ]
    for _ in range(_HOPS):
        width = last - first
        for supply, users in zip(within, pressed, strict=True):
            if len(unsettled := users[moving[users]]):
                _hop(problem, supply, unsettled, first, last)
        moving = (last - first < width) & (first <= last)
    for mode in np.flatnonzero(moving).tolist():
        starts = fitting_starts(problem, mode, within)
        first[mode], last[mode] = (starts[0], starts[-1]) if len(starts) else (0, -1)
    kept = first <= last
    if (activity := stranded(problem, kept)) is not None:
        modes = range(*problem.first_mode[activity : activity + 2])
        name, causes = named(problem.instance, [activity]), {m: _misfit(problem, m) for m in modes[:4]}
        if len(problem.instance.activities[activity].modes) == 1:
            raise NoSolutionError(f"{name} {causes[modes[0]]}.")
        each = " ".join(f"Mode {problem.number[mode]} {cause}." for mode, cause in causes.items())
        raise NoSolutionError(f"{name} has no mode that can run. {each}")
    earliest = least(problem, np.where(kept, first, problem.horizon))
    return replace(problem, earliest=earliest, latest=last).with_modes(kept)


def _misfit(problem: Problem, mode: int) -> str:
    instance, duration = problem.instance, int(problem.duration[mode])
    activity, begin = instance.activities[problem.owner[mode]], int(problem.earliest[problem.owner[mode]])
    if activity.pinned is not None and activity.pinned < activity.release:
        return (
            f"is pinned at {when(instance, activity.pinned)}, before its release at {when(instance, begin)}"
        )
    end = int(problem.latest[mode]) + duration
    if begin + duration > end:
        limit = "its deadline is" if end == activity.deadline else "the horizon ends at"
        start = "cannot start before" if activity.pinned is None else "is pinned at"
        return (
            f"takes {slots(duration)} and {start} {when(instance, begin)}, but {limit} {when(instance, end)}"
        )
    period = f"between {when(instance, begin)} and {when(instance, end)}"
    for supply in supplies(problem):
        if len(fitting_starts(problem, mode, [supply])):
            continue
        use, name = problem.use[mode, supply.resource], instance.resources[supply.resource].name
        needs = f'needs {amount(use)} of "{name}" for {slots(duration)}'
        if _is_window(problem, supply):
            return f"{needs}, which passes its limit per {slots(supply.slots)} at every start {period}"
        if use > (highest := supply.limit.max()):
            return f"{needs}, but the capacity is at most {amount(highest)}"
        return f"{needs}, but the capacity is never that high for that long {period}"
    return f"takes {slots(duration)}, but its resources are never all available for that long {period}"


def _is_window(problem: Problem, supply: Blocks) -> bool:
    return any(supply is window for window in problem.windows)


def least_work(problem: Problem, supply: Blocks) -> Floats:
    """By activity, in use × slots."""
    return least(problem, problem.use[:, supply.resource] * problem.duration)


def supplied(supply: Blocks, work: Floats) -> Floats:
    """How much fits before each block, and in all. Huge limits are cut, or rounding would drown the rest."""
    return np.concatenate([[0.0], np.cumsum(lenient(np.minimum(supply.limit, work.sum())))])


def require_room(problem: Problem) -> None:
    """Raise `NoSolutionError` if activities that cannot avoid each other need more than there is."""
    since = most(problem, problem.latest)
    until = problem.earliest + least(problem, problem.duration)
    finish = most(problem, problem.latest + problem.duration)
    for supply in supplies(problem):
        if reason := _clash(problem, supply, since, until) or _crowding(problem, supply, finish):
            raise NoSolutionError(reason)


def _clash(problem: Problem, supply: Blocks, since: Ints, until: Ints) -> str | None:
    """From its latest start to its earliest finish an activity is sure to run, as a pinned one is."""
    instance, use = problem.instance, least(problem, problem.use[:, supply.resource])
    if not len(sure := np.flatnonzero((since < until) & (use > 0))):
        return None
    load = np.zeros(problem.horizon)
    for activity in sure:
        load[since[activity] : until[activity]] += use[activity]
    used = by_block(supply, load)
    if not len(over := np.flatnonzero(used > lenient(supply.limit))):
        return None
    block = int(over[0])
    begin, window = block * supply.slots, _is_window(problem, supply)
    there = sure[(since[sure] < begin + supply.slots) & (until[sure] > begin)].tolist()
    pinned = all(instance.activities[activity].pinned is not None for activity in there)
    unit, place = (instance.hours, f"in the {slots(supply.slots)} from") if window else (1, "at")
    return (
        f"{named(instance, there)} {'are pinned' if pinned else 'are bound by their dates and links'} to run "
        f"{place} {when(instance, begin)}. They need {amount(used[block] * unit)} of "
        f'"{instance.resources[supply.resource].name}" there, but the {"limit" if window else "capacity"} is '
        f"{amount(supply.limit[block] * unit)}."
    )


def _crowding(problem: Problem, supply: Blocks, finish: Ints) -> str | None:
    """The activities that must end first, or that can start last, against the supply of their period."""
    instance, work = problem.instance, least_work(problem, supply)
    users, before = np.flatnonzero(work), supplied(supply, work)
    for key in (finish, -problem.earliest):
        order = users[np.argsort(key[users], kind="stable")]
        begin, end = np.minimum.accumulate(problem.earliest[order]), np.maximum.accumulate(finish[order])
        first, last, needed = begin // supply.slots, -(-end // supply.slots), np.cumsum(work[order])
        if len(over := np.flatnonzero(needed > before[last] - before[first])):
            at = int(over[0])
            unit, measure = (instance.hours, "") if _is_window(problem, supply) else (1, " slots' use")
            return (
                f"{named(instance, sorted(order[: at + 1]))} can only run between "
                f"{when(instance, int(begin[at]))} and {when(instance, int(end[at]))}. They need "
                f'{amount(needed[at] * unit)}{measure} of "{instance.resources[supply.resource].name}", but '
                f"that period allows only {amount(supply.limit[first[at] : last[at]].sum() * unit)}."
            )
    return None
