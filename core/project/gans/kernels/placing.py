"""Serial schedule generation around activities that stay fixed, and the value of the result."""

from typing import NamedTuple

from core.arrays import Indices
from core.project.gans.kernels.predicting import Predictor, describe, predicted_mode
from core.project.gans.kernels.state import Desk, Graph, Rules, due_at, ready_at
from core.project.kernels.risks import Risks, largest_risks
from core.project.kernels.serial import Bench, Modes, Side, change_mode, excess_change, first_fit, occupy
from core.solving.compiled import inlined, inner, signed, unsigned
from core.solving.dice import chance, draw


class Shop(NamedTuple):
    modes: Modes
    side: Side
    graph: Graph
    risks: Risks
    predictor: Predictor
    rules: Rules
    bench: Bench
    desk: Desk


class Manner(NamedTuple):
    """How a list of activities is placed."""

    new_modes: bool
    delayed: bool
    in_sequence: bool
    strict: bool  # give up at the first activity that comes too late
    makespan: int  # of the schedule that is being changed


@inlined
def random_mode(modes: Modes, bench: Bench, activity: int) -> int:
    return modes.first[activity] + draw(bench.dice, modes.first[activity + 1] - modes.first[activity])


@inlined
def _cost(side: Side, mode: int, start: int) -> float:
    return side.cost[mode, min(start, side.cost.shape[1] - 1)]


@inlined
def tally(modes: Modes, bench: Bench) -> float:
    """Add up the consumables afresh. Returns the shares by which they pass their totals."""
    excess = 0.0
    for resource in range(len(bench.consumed)):
        total = 0.0
        for mode in bench.mode:
            total += modes.consumes[mode, resource]
        bench.consumed[resource] = total
        excess += max(0.0, total - 1.0)
    return excess


@inlined
def _fix(modes: Modes, side: Side, bench: Bench, desk: Desk) -> float:
    """Let only the placed activities hold resources. Returns their cost."""
    for word in range(len(modes.guard)):
        for slot in range(unsigned(min(bench.reach[1], bench.free.shape[1]))):
            bench.free[word, slot] = side.capacity[word, slot]
    for window, slots in enumerate(modes.block_slots):
        for block in range(unsigned(min(bench.reach[1] // slots + 1, bench.room.shape[1]))):
            bench.room[window, block] = side.limit[window, block]
    spent, bench.reach[1] = 0.0, 0
    for activity, mode in enumerate(bench.mode):
        if desk.placed[activity]:
            occupy(modes, side, bench, unsigned(mode), signed(bench.event[2 * activity]))
            spent += _cost(side, mode, bench.event[2 * activity])
            bench.reach[1] = max(bench.reach[1], bench.event[2 * activity + 1])
    return spent


@inlined
def _start(shop: Shop, mode: int, ready: int, due: int, budget_left: float, manner: Manner) -> int:
    """The first start that the budget allows, or the first of all if there is none.

    When delays are on, it may instead be one after a random wait, or the cheapest up to some slot.
    """
    modes, side, bench = shop.modes, shop.side, shop.bench
    cheapest = False
    if manner.delayed and ready < due and chance(bench.dice, 0.7):
        if chance(bench.dice, 0.7):
            due = max(ready, min(due, manner.makespan - modes.duration[mode] + draw(bench.dice, 2)))
        cheapest = side.cost.shape[1] > 1 and chance(bench.dice, 0.6)
        if not cheapest:
            ready += draw(bench.dice, due - ready + 1)
    best, start, wanted = -1, ready, budget_left
    while best < 0 or (start <= due and modes.cheapest[mode] <= wanted):
        if best < 0 or _cost(side, mode, start) <= wanted:
            start = first_fit(modes, side, bench, unsigned(mode), start)
            cost = _cost(side, mode, start)
            if best < 0 or (start <= due and cost <= wanted):
                best = start
                if cost <= wanted and not cheapest:
                    break
                wanted = min(wanted, cost - 1e-9 * (1 + abs(cost)))
        start += 1
    return best


@inner
def place(shop: Shop, activities: Indices, manner: Manner) -> bool:
    """Make one schedule, in which the placed activities stay. Says whether it was completed."""
    modes, side, bench, desk, rules = shop.modes, shop.side, shop.bench, shop.desk, shop.rules
    desk.schedules[0] += 1
    budget_left, finish = rules.budget - _fix(modes, side, bench, desk), 0
    for position, listed in enumerate(activities):
        activity = signed(listed)
        if manner.new_modes and modes.first[activity + 1] - modes.first[activity] > 1:
            mode = random_mode(modes, bench, activity)
            if chance(bench.dice, rules.predictor_share):
                rest, predictor = activities[position:], shop.predictor
                describe(
                    predictor, modes, side, shop.graph, bench, desk.placed, rest, manner.makespan, budget_left
                )
                mode = predicted_mode(predictor, modes.first, activity)
            # Passing a consumable's total is seldom made good by the rest of the block.
            excess, _ = excess_change(modes, bench.consumed, bench.mode[activity], mode)
            if not rules.recording and (excess <= 0 or chance(bench.dice, 0.2)):
                change_mode(modes, bench, activity, mode)
        mode = signed(bench.mode[activity])
        duration = signed(modes.duration[mode])
        ready = max(ready_at(side, bench.event, desk.placed, activity, duration), side.earliest[mode])
        due = due_at(shop.graph, bench.event, desk.placed, activity, duration, signed(side.latest[mode]))
        start = _start(shop, mode, max(ready, finish * manner.in_sequence), due, budget_left, manner)
        if manner.strict and start > due:
            return False
        occupy(modes, side, bench, unsigned(mode), start)
        finish, budget_left = start + duration, budget_left - _cost(side, mode, start)
        bench.event[2 * activity], bench.event[2 * activity + 1] = start, finish
        desk.placed[activity], bench.reach[1] = True, max(bench.reach[1], finish)
    return True


@inner
def evaluate(shop: Shop) -> tuple[float, float]:
    """The violation and the objective. Placing has already kept the capacities and window limits."""
    side, event, rules, links = shop.side, shop.bench.event, shop.rules, shop.graph.links
    makespan, late, cost = 0, 0, 0.0
    for activity, mode in enumerate(shop.bench.mode):
        start = shop.desk.starts[activity] = event[2 * activity]
        makespan, late = max(makespan, event[2 * activity + 1]), late + max(0, start - side.latest[mode])
        cost += _cost(side, mode, start)
    for link in range(len(links)):
        late += max(0, event[links[link, 0]] + links[link, 2] - event[links[link, 1]])
    cost += largest_risks(shop.risks, shop.desk.starts, shop.bench.mode)
    excess = tally(shop.modes, shop.bench)
    if cost > rules.budget:
        excess += (cost - rules.budget) / (abs(cost) + abs(rules.budget))
    return late + 100 * excess, rules.makespan_weight * makespan + rules.cost_weight * cost
