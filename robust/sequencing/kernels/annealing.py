"""Simulated annealing on a timed schedule under one fixed cost matrix.

A move exchanges two stretches of time that begin and end between jobs: either two of equal length anywhere, or
two neighbours of any length. Idle time is part of the stretches, so this covers inserts, swaps, block moves
and shifts, and touches only the jobs that move. Forbidden starts and broken precedences are fined, not barred.
"""

from typing import NamedTuple

from core.arrays import Floats, Ints
from core.solving.compiled import ZERO, inlined, inner, kernel
from core.solving.dice import accepts, draw

IDLE = -1
MOST_MOVED = 8
COST, BEST = range(2)


class Schedule(NamedTuple):
    duration: Ints
    cost: Floats  # [job, start], finite
    link_first: Ints  # by job, into the two below
    link_job: Ints
    link_is_later: Ints  # 1 if that job must come later, 0 if earlier
    fine: float  # for each broken precedence
    start: Ints
    owner: Ints  # by slot: the job that runs, or IDLE; one more slot closes the list
    moved: Ints
    old_start: Ints
    best_start: Ints
    value: Floats  # indexed by COST and BEST, from an arbitrary zero
    dice: Ints


@inlined
def _is_boundary(s: Schedule, slot: int) -> bool:
    return s.owner[slot] == IDLE or s.start[s.owner[slot]] == slot


@inlined
def _next_boundary(s: Schedule, slot: int, way: int) -> int:
    job = s.owner[slot if way > 0 else slot - 1]
    return slot + way if job == IDLE else s.start[job] + (s.duration[job] if way > 0 else 0)


@inner
def _propose(s: Schedule) -> tuple[int, int, int, int]:
    """Two stretches, each as its first slot and the one past its end; all zero if none came up."""
    horizon, job = len(s.owner) - 1, draw(s.dice, len(s.duration))
    way = 2 * draw(s.dice, 2) - 1
    limit = horizon if way > 0 else 0
    origin = s.start[job] + (0 if way > 0 else s.duration[job])
    edge, kind = origin + way * s.duration[job], draw(s.dice, 8)
    if kind < 3:
        while kind == 0 and edge != limit and s.owner[edge if way > 0 else edge - 1] != IDLE:
            edge = _next_boundary(s, edge, way)
            kind = draw(s.dice, 3) // 2
        reach = 1 + draw(s.dice, 1 + draw(s.dice, 4 * s.duration[job] + 4))
        other, other_edge = edge, min(horizon, max(0, edge + way * reach))
        if not _is_boundary(s, other_edge):
            other_edge = s.start[s.owner[other_edge]] + (s.duration[s.owner[other_edge]] if way > 0 else 0)
    else:
        other = draw(s.dice, horizon + 1)
        other = other if _is_boundary(s, other) else s.start[s.owner[other]]
        other_edge = other
        for _ in range(2 * MOST_MOVED):
            lead = way * (edge - origin - other_edge + other)
            if lead == 0 or (edge if lead < 0 else other_edge) == limit:
                break
            if lead < 0:
                edge = _next_boundary(s, edge, way)
            else:
                other_edge = _next_boundary(s, other_edge, way)
                while way * (edge - origin - other_edge + other) > 0 and other_edge != limit:
                    if s.owner[other_edge if way > 0 else other_edge - 1] != IDLE:
                        break
                    other_edge += way
        if edge - origin != other_edge - other:
            return 0, 0, 0, 0
    a, b, c, d = min(origin, edge), max(origin, edge), min(other, other_edge), max(other, other_edge)
    if c == d or (c < b and a < d):
        return 0, 0, 0, 0
    return (a, b, c, d) if a < c else (c, d, a, b)


@inlined
def _shift(s: Schedule, slot: int, end: int, by: int, count: int) -> tuple[int, float]:
    """Move the jobs of a stretch in `start` and list them in `moved`; return the new count and the change."""
    change = 0.0
    while slot < end:
        job = s.owner[slot]
        if job == IDLE:
            slot += 1
            continue
        s.moved[count], s.start[job] = job, slot + by
        change += s.cost[job, slot + by] - s.cost[job, slot]
        count += 1
        slot += s.duration[job]
    return count, change


@inlined
def _newly_broken(s: Schedule, count: int) -> float:
    change = 0.0
    for job in s.moved[:count]:
        for link in range(s.link_first[job], s.link_first[job + 1]):
            other, sign = s.link_job[link], 2 * s.link_is_later[link] - 1
            now, then = s.start[job] > s.start[other], s.old_start[job] > s.old_start[other]
            # A link between two moved jobs is met from both of them.
            change += sign * (now - then) * (0.5 if s.start[other] != s.old_start[other] else 1.0)
    return change


@kernel
def anneal(s: Schedule, moves: int, temperature: float, cooling: float) -> None:
    """Try `moves` moves, multiplying the temperature by `cooling` after each."""
    for _ in range(moves):
        temperature *= cooling
        a, b, c, d = _propose(s)
        if d == 0:
            continue
        count, change = _shift(s, a, b, d - b, ZERO)
        count, more = _shift(s, c, d, a - c, count)
        change += more + (s.fine * _newly_broken(s, count) if len(s.link_job) else 0.0)
        if not accepts(s.dice, change, temperature):
            for job in s.moved[:count]:
                s.start[job] = s.old_start[job]
            continue
        if change > 0 and s.value[COST] < s.value[BEST]:
            _keep_best(s)
        for slot in range(a, b):
            s.owner[slot] = IDLE
        for slot in range(c, d):
            s.owner[slot] = IDLE
        for job in s.moved[:count]:
            s.old_start[job] = s.start[job]
            for slot in range(s.start[job], s.start[job] + s.duration[job]):
                s.owner[slot] = job
        s.value[COST] += change
    if s.value[COST] < s.value[BEST]:
        _keep_best(s)


@inlined
def _keep_best(s: Schedule) -> None:
    s.value[BEST] = s.value[COST]
    for job in range(len(s.start)):
        s.best_start[job] = s.old_start[job]
