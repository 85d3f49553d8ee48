"""The cheapest timing of a partial order: exact at its two fixed ends, relaxed between them.

Between the head and the tail, any sequence of the loose jobs may run, repeats included, each at its cost less
its multiplier (λ); the multipliers' sum is added back. That is a lower bound on every completion of the order,
and with no loose job it is the exact timing. An offset is the idle time before a position.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.solving.compiled import ZERO, inlined, inner
from core.solving.vectors import LANES, load, lower, spread, store
from robust.sequencing.kernels.arrays import Arrays

INF = np.inf
HEAD, TAIL, GROUPS, BEGIN, SPAN, CELLS, ENDED = range(7)


class Relaxed(NamedTuple):
    duration: Ints
    cost: Floats  # [job, start] under the current scenario
    cell_cost: Floats  # the same memory, by cell
    order: Ints  # the head, then the loose jobs, then the tail
    multiplier: Floats
    size: Ints  # indexed by HEAD, TAIL and so on; BEGIN and SPAN are the slots that the loose jobs may use
    earliest: Ints  # by position
    loose: Ints  # sorted by duration, so that the path search sees one arc per duration
    group_first: Ints
    group_duration: Ints
    group_cost: Floats  # [group, slot - BEGIN]
    table: Floats  # [position, offset]: the cheapest way to finish that position by that offset
    reach: Floats  # [slot - BEGIN]: the cheapest way to get there
    ending: (
        Floats  # [offset]: with ENDED set, the cost of all that follows the head, which is then not searched
    )
    cells: Ints  # the traced path
    uses: Floats  # how often the traced path runs each loose job


def new_relaxed(arrays: Arrays) -> Relaxed:
    jobs, horizon = arrays.cost.shape
    groups = len(set(arrays.duration.tolist()))
    cell_cost = np.append(arrays.cost, np.zeros(LANES))
    return Relaxed(
        duration=arrays.duration,
        cost=cell_cost[:-LANES].reshape(jobs, horizon),
        cell_cost=cell_cost,
        order=np.arange(jobs),
        multiplier=np.zeros(jobs),
        size=np.zeros(7, np.int64),
        earliest=np.zeros(jobs, np.int64),
        loose=np.zeros(jobs, np.int64),
        group_first=np.zeros(groups + 1, np.int64),
        group_duration=np.zeros(groups, np.int64),
        group_cost=np.zeros((groups, horizon + LANES)),
        table=np.zeros((jobs, horizon - arrays.duration.sum() + 1)),
        reach=np.zeros(horizon + 1),
        ending=np.zeros(horizon - arrays.duration.sum() + 1),
        cells=np.zeros(horizon + jobs, np.int64),
        uses=np.zeros(jobs),
    )


@inner
def fix_ends(path: Relaxed, head: int, tail: int) -> None:
    """Treat the first `head` and the last `tail` jobs of the order as fixed."""
    jobs, offsets = path.table.shape
    slot = begin = loose_time = 0
    for position in range(jobs):
        job = path.order[position]
        path.earliest[position] = slot
        slot += path.duration[job]
        if position < head:
            begin = slot
        elif position < jobs - tail:
            loose_time += path.duration[job]
            place = position - head
            while place > 0 and path.duration[path.loose[place - 1]] > path.duration[job]:
                path.loose[place] = path.loose[place - 1]
                place -= 1
            path.loose[place] = job
    groups = 0
    for place in range(jobs - head - tail):
        duration = path.duration[path.loose[place]]
        if groups == 0 or duration != path.group_duration[groups - 1]:
            path.group_first[groups], path.group_duration[groups] = place, duration
            groups += 1
    path.group_first[groups] = jobs - head - tail
    path.size[HEAD], path.size[TAIL], path.size[GROUPS] = head, tail, groups
    path.size[BEGIN], path.size[SPAN] = begin, loose_time + offsets - 1


@inlined
def extend_forward(before: Floats, cost: Floats, after: Floats) -> None:
    """One more job at the end of a timed sequence; `cost` starts at its offset 0."""
    best = INF
    for offset in range(len(after)):
        value = before[offset] + cost[offset]
        best = value if value < best else best
        after[offset] = best


@inlined
def extend_backward(after: Floats, cost: Floats, before: Floats) -> None:
    """One more job in front of a timed sequence; `cost` starts at its offset 0."""
    best = INF
    for offset in range(len(before) - 1, -1, -1):
        value = after[np.uint64(offset)] + cost[np.uint64(offset)]
        best = value if value < best else best
        before[np.uint64(offset)] = best


@inlined
def _price_groups(path: Relaxed) -> float:
    """Fill `group_cost`, and return the sum of the loose jobs' multipliers."""
    begin, total = path.size[BEGIN], 0.0
    for group in range(path.size[GROUPS]):
        cheapest = path.group_cost[group]
        starts = path.size[SPAN] - path.group_duration[group] + 1
        for start in range(0, starts, LANES):
            store(cheapest, start, spread(INF))
        for place in range(path.group_first[group], path.group_first[group + 1]):
            job = path.loose[place]
            cost, multiplier = path.cost[job, begin:], path.multiplier[job]
            total += multiplier
            for start in range(0, starts, LANES):
                store(cheapest, start, lower(load(cost, start) - spread(multiplier), load(cheapest, start)))
    return total


@inlined
def _best_ending(path: Relaxed) -> tuple[float, int]:
    best, at, row = INF, 0, path.table[path.size[HEAD] - 1]
    for offset in range(len(row)):
        if row[offset] + path.ending[offset] < best:
            best, at = row[offset] + path.ending[offset], offset
    return best, at


@inner
def cheapest(path: Relaxed) -> float:
    """The bound under the current costs and multipliers."""
    jobs, offsets = path.table.shape
    head, span, groups, reach = path.size[HEAD], path.size[SPAN], path.size[GROUPS], path.reach
    for offset in range(offsets):
        reach[offset] = 0.0
    row = reach
    for position in range(head):
        extend_forward(row, path.cost[path.order[position], path.earliest[position] :], path.table[position])
        row = path.table[position]
    if path.size[ENDED]:
        return _best_ending(path)[0]

    total = _price_groups(path)
    best = INF
    for slot in range(span + 1):
        value = row[slot] if slot < offsets else INF
        for group in range(groups):
            start = slot - path.group_duration[group]
            if start < 0:
                break
            through = reach[np.uint64(start)] + path.group_cost[group, np.uint64(start)]
            value = through if through < value else value
        best = value if value < best else best
        reach[slot] = best

    row = reach[span + 1 - offsets :]
    for position in range(jobs - path.size[TAIL], jobs):
        extend_forward(row, path.cost[path.order[position], path.earliest[position] :], path.table[position])
        row = path.table[position]
    return row[offsets - 1] + total


@inlined
def _trace_fixed(path: Relaxed, first: int, last: int, offset: int) -> int:
    count, horizon = path.size[CELLS], path.cost.shape[1]
    for position in range(last - 1, first - 1, -1):
        row = path.table[position]
        while offset > 0 and row[np.uint64(offset - 1)] == row[np.uint64(offset)]:
            offset -= 1
        path.cells[count] = path.order[position] * horizon + path.earliest[position] + offset
        count += 1
    path.size[CELLS] = count
    return offset


@inlined
def _trace_loose(path: Relaxed, slot: int) -> int:
    """Walk back from `slot` until the head takes over, and return the head's offset."""
    offsets, horizon = path.table.shape[1], path.cost.shape[1]
    head, begin, reach = path.size[HEAD], path.size[BEGIN], path.reach
    while slot >= offsets or reach[slot] != (path.table[head - 1, slot] if head else 0.0):
        if reach[slot] == reach[slot - 1]:
            slot -= 1
            continue
        group, start = 0, slot - path.group_duration[0]
        while reach[start] + path.group_cost[group, start] != reach[slot]:
            group += 1
            start = slot - path.group_duration[group]
        place = path.group_first[group]
        job = path.loose[place]
        while path.cost[job, begin + start] - path.multiplier[job] != path.group_cost[group, start]:
            place += 1
            job = path.loose[place]
        path.uses[job] += 1.0
        path.cells[path.size[CELLS]] = job * horizon + begin + start
        path.size[CELLS] += 1
        slot = start
    return slot


@inner
def trace(path: Relaxed) -> None:
    """Fill `cells` and `uses` with the path whose finite cost `cheapest` just returned."""
    jobs, offsets = path.table.shape
    path.size[CELLS] = 0
    if path.size[ENDED]:
        offset = _best_ending(path)[1]
    else:
        for job in range(jobs):
            path.uses[job] = 0.0
        offset = _trace_fixed(path, jobs - path.size[TAIL], jobs, offsets - 1)
        offset = _trace_loose(path, path.size[SPAN] + 1 - offsets + offset)
    _trace_fixed(path, ZERO, path.size[HEAD], offset)


@inlined
def raise_costs(arrays: Arrays, path: Relaxed, risk: int, share: float) -> None:
    """Let `share` more of a risk come true; a negative share takes it back."""
    cost = path.cell_cost
    for entry in range(arrays.risk_first[risk], arrays.risk_first[risk + 1]):
        cost[np.uint64(arrays.risk_cell[np.uint64(entry)])] += share * arrays.risk_effect[np.uint64(entry)]
