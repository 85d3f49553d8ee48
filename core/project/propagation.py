"""Time windows narrowed through the links, or the cycle or chain that leaves an activity none.

Activity a has the events 2a, its start, and 2a + 1, its finish. Its shortest and longest modes tie the two.
"""

from dataclasses import replace

import numpy as np

from core.arrays import Flags, Ints
from core.errors import NoSolutionError
from core.phrases import slots, when
from core.project.network import sort_network
from core.project.phrases import named
from core.project.problem import Problem

_Arcs = list[tuple[int, int, int]]


def least(problem: Problem, by_mode: np.ndarray) -> np.ndarray:
    """The smallest value among each activity's modes."""
    return np.minimum.reduceat(by_mode, problem.first_mode[:-1])


def most(problem: Problem, by_mode: np.ndarray) -> np.ndarray:
    """The largest value among each activity's modes."""
    return np.maximum.reduceat(by_mode, problem.first_mode[:-1])


def stranded(problem: Problem, kept: Flags) -> int | None:
    """The first activity that keeps no mode."""
    return next(iter(np.flatnonzero(~most(problem, kept)).tolist()), None)


def earliest_finishes(problem: Problem) -> Ints:
    """With no regard for resources. Raises `NoSolutionError` for a cycle that cannot hold."""
    return _longest_paths(problem, _arcs(problem), _first_times(problem))[0][1::2]


def narrowed(problem: Problem) -> Problem:
    """Raises `NoSolutionError`. Modes that no longer fit are dropped, so a second call may narrow more."""
    arcs, owner, duration = _arcs(problem), problem.owner, problem.duration
    first, held_by = _longest_paths(problem, arcs, _first_times(problem))
    last = np.column_stack([most(problem, problem.latest), most(problem, problem.latest + duration)]).ravel()
    if (late := first - last).max() > 0:
        event = len(late) - 1 - int(late[::-1].argmax())
        raise NoSolutionError(_late_chain(problem, _trail(held_by, event), first, int(last[event])))
    last = -_longest_paths(problem, [(head, tail, gap) for tail, head, gap in reversed(arcs)], -last)[0]
    latest = np.minimum(problem.latest, np.minimum(last[::2][owner], last[1::2][owner] - duration))
    kept = np.maximum(first[::2][owner], first[1::2][owner] - duration) <= latest
    if (activity := stranded(problem, kept)) is not None:
        raise NoSolutionError(
            f"No mode of {named(problem.instance, [activity])} has a duration that suits its links and dates."
        )
    return replace(problem, earliest=first[::2].copy(), latest=latest).with_modes(kept)


def _first_times(problem: Problem) -> Ints:
    return np.column_stack([problem.earliest, problem.earliest + least(problem, problem.duration)]).ravel()


def _arcs(problem: Problem) -> _Arcs:
    """Tail, head and least gap, in an order that settles a network without cycles in one pass."""
    links, starts = problem.links, 2 * np.arange(problem.activities)
    tail = np.concatenate([2 * links.before + links.from_finish, starts, starts + 1])
    head = np.concatenate([2 * links.after + links.to_finish, starts + 1, starts])
    gap = np.concatenate([links.lag, least(problem, problem.duration), -most(problem, problem.duration)])
    order = np.argsort(np.argsort(sort_network(problem).order)[head // 2], kind="stable")
    return list(zip(tail[order].tolist(), head[order].tolist(), gap[order].tolist(), strict=True))


def _longest_paths(problem: Problem, arcs: _Arcs, floor: Ints) -> tuple[Ints, list[int]]:
    """Each event's time and the event that holds it there, or -1. A loop among those is a positive cycle."""
    times, held_by = floor.tolist(), [-1] * len(floor)
    while True:
        moved = False
        for tail, head, gap in arcs:
            if times[tail] + gap > times[head]:
                times[head], held_by[head], moved = times[tail] + gap, tail, True
        if not moved:
            return np.array(times, dtype=np.int64), held_by
        ancestor = np.array([*held_by, -1])
        for _ in range(len(held_by).bit_length()):
            ancestor = ancestor[ancestor]
        if (event := int(ancestor.max())) >= 0:
            raise NoSolutionError(_cycle(problem, arcs, _trail(held_by, event)))


def _trail(held_by: list[int], event: int) -> list[int]:
    """The events that lead to this one, which comes last."""
    trail: dict[int, None] = {}
    while event >= 0 and event not in trail:
        trail[event], event = None, held_by[event]
    return list(trail)[::-1]


def _activities(events: list[int]) -> list[int]:
    return list(dict.fromkeys(event // 2 for event in events))


def _cycle(problem: Problem, arcs: _Arcs, events: list[int]) -> str:
    gaps = {(tail, head): gap for tail, head, gap in sorted(arcs)}
    length = sum(gaps[pair] for pair in zip(events, [*events[1:], events[0]], strict=True))
    origin = events.index(min(events))
    ring = _activities(events[origin:] + events[:origin])
    first = named(problem.instance, ring[:1])
    if len(ring) == 1:
        return f"{first} is linked to itself, and would have to start {slots(length)} after its own start."
    return (
        f"The links form a cycle: {named(problem.instance, ring, ' and then ')}, which leads back to {first}. "
        f"It would have to start {slots(length)} after its own start."
    )


def _late_chain(problem: Problem, events: list[int], first: Ints, last: int) -> str:
    instance, event = problem.instance, events[-1]
    activity, origin = instance.activities[event // 2], instance.activities[events[0] // 2]
    verb = "finish" if event % 2 else "start"
    goal = f"it must {verb} by {when(instance, last)} for the resources and the other dates to allow a plan"
    if event % 2 and last == activity.deadline:
        goal = f"its deadline is {when(instance, last)}"
    elif event % 2 and last == instance.horizon:
        goal = f"the horizon ends at {when(instance, last)}"
    elif activity.pinned is not None:
        goal = f"it is pinned to start at {when(instance, activity.pinned)}"
    waits = ""
    if chain := [other for other in _activities(events) if other != event // 2]:
        waits = f" must wait for {named(instance, chain, ' and then ')}, so"
    text = f'"{activity.name}"{waits} cannot {verb} before {when(instance, int(first[event]))}, but {goal}.'
    if chain and (begin := int(problem.earliest[events[0] // 2])):
        causes = {origin.release: "is released at", origin.pinned: "is pinned at"}
        text += f' "{origin.name}" {causes.get(begin, "cannot start before")} {when(instance, begin)}.'
    return text
