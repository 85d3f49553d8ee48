"""From rows of genes to schedules: serial generation, in which an activity's aim chooses among its starts."""

from typing import NamedTuple

from core.arrays import Floats, Indices, Ints
from core.project.fronts.kernels.genes import ANYWHERE, CHEAPEST, STAGE, WAIT, excess
from core.project.kernels.risks import Risks, largest_risks
from core.project.kernels.serial import Bench, Modes, Side, first_fit, occupy
from core.solving.compiled import inlined, kernel, signed, unsigned
from core.solving.dice import chance, draw

_EIGHTHS = (8, 6, 4, 2, 1, 0)
"""At stage s, the search for a cheap start mostly ends between entries s + 1 and s of the possible starts."""

_WHOLE_RANGE = 0.2


class Decoder(NamedTuple):
    triple: bool
    budget: float
    closing: Indices  # [link, (event before, event after, lag)]: those that no activity list can keep
    cheaper: Indices  # [mode, start]: the next start that costs less, or one past the last
    due: Indices  # work space: each activity's latest start
    starts: Indices  # of the row decoded last


@kernel
def fill_cheaper(cost: Floats, cheaper: Indices) -> None:
    for mode in range(len(cost)):
        for start in range(cost.shape[1] - 1, -1, -1):
            later = start + 1
            while later < cost.shape[1] and cost[mode, later] >= cost[mode, start]:
                later = cheaper[mode, later]
            cheaper[mode, start] = later


@inlined
def _clear(modes: Modes, side: Side, bench: Bench) -> None:
    for word in range(len(modes.guard)):
        for slot in range(unsigned(min(bench.reach[1], bench.free.shape[1]))):
            bench.free[word, slot] = side.capacity[word, slot]
    for window in range(len(bench.room)):
        for block in range(bench.room.shape[1]):
            bench.room[window, block] = side.limit[window, block]


@inlined
def _latest_starts(modes: Modes, side: Side, order: Indices, chosen: Indices, due: Indices) -> None:
    for activity in range(len(due)):
        due[activity] = side.latest[unsigned(chosen[activity])]
    for at in range(len(due) - 1, -1, -1):
        activity = unsigned(order[at])
        duration = modes.duration[unsigned(chosen[activity])]
        for link in range(unsigned(side.link_first[activity]), unsigned(side.link_first[order[at] + 1])):
            before = unsigned(side.links[link, 0] >> 1)
            moment = due[activity] + side.links[link, 2] * duration - side.links[link, 1]
            moment -= (side.links[link, 0] & 1) * modes.duration[unsigned(chosen[before])]
            due[before] = max(-1, min(due[before], moment))


@inlined
def _search_end(first: int, due: int, stage: int, dice: Ints) -> int:
    """Where the search for a cheap start ends in a triple list (§4.5.2)."""
    if chance(dice, _WHOLE_RANGE):
        return first + 1 + draw(dice, due - first)
    length = due - first + 1
    low, high = length * _EIGHTHS[stage + 1] // 8, length * _EIGHTHS[stage] // 8
    return min(due, first + low + 1 + draw(dice, high - low))


@inlined
def _cheapest_fit(
    modes: Modes, side: Side, bench: Bench, cheaper: Indices, mode: int, best: int, last: int
) -> int:
    """The cheapest start that fits, up to `last`, given that `best` is the first."""
    cost, last = side.cost[mode], min(last, side.cost.shape[1] - 1)
    if best >= last:
        return best
    lowest = best
    while cheaper[mode, unsigned(lowest)] <= last:
        lowest = cheaper[mode, unsigned(lowest)]
    # The cheapest of all often fits, which spares testing the ones on the way to it.
    if lowest == best or first_fit(modes, side, bench, mode, lowest) == lowest:
        return lowest
    start = signed(cheaper[mode, unsigned(best)])
    while start <= last:
        if cost[unsigned(start)] < cost[unsigned(best)]:
            fit = first_fit(modes, side, bench, mode, start)
            if fit > start:
                start = fit
                continue
            best = start
        start = cheaper[mode, unsigned(start)]
    return best


@kernel
def decode(
    genes: Indices,
    modes: Modes,
    side: Side,
    bench: Bench,
    risks: Risks,
    decoder: Decoder,
    objectives: Floats,
    violation: Floats,
) -> None:
    """Placing keeps capacities and windows. The violation is the slots late plus the shares overspent."""
    count, event, closing = len(decoder.starts), bench.event, decoder.closing
    for row in range(len(genes)):
        order, chosen = genes[row, :count], genes[row, 2 * count : 3 * count]
        _clear(modes, side, bench)
        _latest_starts(modes, side, order, chosen, decoder.due)
        bench.dice[0] = genes[row, WAIT]
        makespan, late, cost = 0, 0, 0.0
        for activity in order:
            mode, due = unsigned(chosen[unsigned(activity)]), signed(decoder.due[unsigned(activity)])
            duration, ready = signed(modes.duration[mode]), signed(side.earliest[mode])
            for link in range(unsigned(side.link_first[activity]), unsigned(side.link_first[activity + 1])):
                moment = event[unsigned(side.links[link, 0])] + side.links[link, 1]
                ready = max(ready, moment - side.links[link, 2] * duration)
            start, aim = first_fit(modes, side, bench, mode, ready), genes[row, count + activity]
            if aim == CHEAPEST and start < due:
                last = min(due, start + genes[row, WAIT])
                if decoder.triple:
                    last = _search_end(start, due, genes[row, STAGE], bench.dice)
                start = _cheapest_fit(modes, side, bench, decoder.cheaper, mode, start, last)
            elif aim == ANYWHERE and start < due:
                for wish in (start + draw(bench.dice, due - start + 1), start + 1):
                    fit = first_fit(modes, side, bench, mode, wish)
                    if fit <= due:
                        start = fit
                        break
            occupy(modes, side, bench, mode, start)
            decoder.starts[activity] = event[2 * activity] = start
            event[2 * activity + 1] = start + duration
            makespan, late = max(makespan, start + duration), late + max(0, start - side.latest[mode])
            cost += side.cost[mode, unsigned(min(start, side.cost.shape[1] - 1))]
        bench.reach[1] = makespan
        for link in range(len(closing)):
            late += max(0, event[closing[link, 0]] + closing[link, 2] - event[closing[link, 1]])
        cost += largest_risks(risks, decoder.starts, chosen)
        over = excess(modes.consumes, chosen, bench.consumed)
        if cost > decoder.budget:
            over += (cost - decoder.budget) / (abs(cost) + abs(decoder.budget))
        objectives[row, 0], objectives[row, 1], violation[row] = makespan, cost, late + over
