"""Simulated annealing on start times and modes, for when earliest starts are not the best.

A moved activity pushes its neighbours along, so links and time windows always hold. Capacities, windows,
consumables and the budget may be overdrawn, against a fine that rises and falls to hold the fault near a level.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Indices, Ints
from core.project.kernels.risks import Risks, largest_risks
from core.solving.compiled import ZERO, inlined, inner, kernel, signed
from core.solving.dice import draw, uniform
from core.solving.vectors import LANES, load, lower, spread, store, total

COST, RISK, FAULT, FINE, BEST = range(5)
MAKESPAN, TOUCHED = range(2)
NO_FAULT = 1e-9
MOST_PUSHES = 400


class Rules(NamedTuple):
    """Uses and limits are scaled so that a typical activity's use for one slot is 1."""

    first: Indices  # mode, by activity
    duration: Indices
    earliest: Indices  # start, by mode
    latest: Indices
    link_first: Indices  # [2 × activity, plus 1 for its predecessors], into `links`
    links: Indices  # [link, (other activity, 1 if its finish is bound, 1 if this finish is, lag)]
    use: Floats  # [mode, limited resource], padded to whole vectors
    rate: Floats  # [mode, window]
    block_slots: Ints
    consumes: Floats  # [mode, consumable]
    cost: Floats  # [mode, start], or one column
    exposure: Floats  # by mode: the most that it can add to the risks
    makespan_weight: float
    cost_weight: float
    budget: float
    per_overdraft: float  # fault for each unit over the budget


class State(NamedTuple):
    start: Indices
    mode: Indices
    old_start: Indices  # the same as the above between moves
    old_mode: Indices
    best_start: Indices
    best_mode: Indices
    free: Floats  # [slot, limited resource]
    room: Floats  # [window, block]
    stock: Floats  # by consumable
    value: Floats  # indexed by COST and so on; FAULT leaves out the budget
    size: Ints
    touched: Indices
    is_touched: Indices
    pending: Indices
    dice: Ints


@inlined
def _shortfall(before: float, after: float) -> float:
    return min(before, 0.0) - min(after, 0.0)


@inner
def _draw_on(rules: Rules, state: State, mode: int, start: int, end: int, sign: float) -> float:
    """Take a mode's renewables in some slots, or give them back. Returns the change of the fault."""
    width, zero, change = rules.use.shape[1], spread(0.0), spread(0.0)
    for lane in range(0, width, LANES):
        use = load(rules.use, mode * width + lane) * spread(sign)
        for at in range(start * width + lane, end * width, width):
            free = load(state.free, at)
            store(state.free, at, free - use)
            change = change + (lower(free, zero) - lower(free - use, zero))
    fault = total(change)
    for window, slots in enumerate(rules.block_slots):
        slot, block = start, start // slots
        while slot < end:
            inside, room = min(end, (block + 1) * slots) - slot, state.room[window, block]
            state.room[window, block] = room - sign * inside * rules.rate[mode, window]
            fault += _shortfall(room, state.room[window, block])
            slot, block = slot + inside, block + 1
    return fault


@inner
def _rebook(rules: Rules, state: State, sign: float) -> float:
    """Move the touched activities' use from their old places to the new, or back. Returns the fault's change."""
    fault = 0.0
    for activity in state.touched[: state.size[TOUCHED]]:
        old, new = signed(state.old_mode[activity]), signed(state.mode[activity])
        was, now = signed(state.old_start[activity]), signed(state.start[activity])
        was_end, now_end = was + rules.duration[old], now + rules.duration[new]
        if old != new:
            for resource in range(len(state.stock)):
                stock = state.stock[resource]
                state.stock[resource] += sign * (
                    rules.consumes[old, resource] - rules.consumes[new, resource]
                )
                fault += _shortfall(stock, state.stock[resource])
        elif was < now < was_end:
            was_end, now = now, was_end
        elif now < was < now_end:
            was, now_end = now_end, was
        fault += _draw_on(rules, state, old, was, was_end, -sign) + _draw_on(
            rules, state, new, now, now_end, sign
        )
    return fault


@inlined
def _set(rules: Rules, state: State, activity: int, start: int) -> bool:
    if not state.is_touched[activity]:
        state.is_touched[activity], state.touched[state.size[TOUCHED]] = 1, activity
        state.size[TOUCHED] += 1
    state.start[activity] = start
    return rules.earliest[state.mode[activity]] <= start <= rules.latest[state.mode[activity]]


@inner
def _push(rules: Rules, state: State, root: int, backward: int, most: int) -> bool:
    """Push an activity's successors later, or its predecessors earlier, as far as their links need."""
    state.pending[0], count, way = root, 1, 1 - 2 * backward
    while count:
        count -= 1
        activity = state.pending[count]
        start, duration = state.start[activity], rules.duration[state.mode[activity]]
        for link in range(
            rules.link_first[2 * activity + backward], rules.link_first[2 * activity + backward + 1]
        ):
            other = rules.links[link, 0]
            bound = start + rules.links[link, 2] * duration + way * rules.links[link, 3]
            bound -= rules.links[link, 1] * rules.duration[state.mode[other]]
            if way * (bound - state.start[other]) > 0:
                most -= 1
                if most < 0 or not _set(rules, state, other, bound):
                    return False
                state.pending[count] = other
                count += 1
    return True


@inner
def _place(rules: Rules, state: State, activity: int, mode: int, start: int, most: int) -> bool:
    same, later = mode == state.mode[activity], start > state.start[activity]
    state.mode[activity] = mode
    _set(rules, state, activity, max(rules.earliest[mode], min(rules.latest[mode], start)))
    if rules.earliest[mode] > rules.latest[mode]:
        return False
    if (later or not same) and not _push(rules, state, activity, ZERO, most):
        return False
    return (same and later) or _push(rules, state, activity, ZERO + 1, most)


@inlined
def _other_mode(rules: Rules, state: State, activity: int) -> bool:
    mode = rules.first[activity] + draw(state.dice, rules.first[activity + 1] - rules.first[activity])
    shorter = rules.duration[state.mode[activity]] - rules.duration[mode]
    start = state.start[activity] + shorter * draw(state.dice, 2)
    if draw(state.dice, 3) == 0:
        start += draw(state.dice, 9) - 4
    return _place(rules, state, activity, mode, start, ZERO + 20)


@inner
def _propose(rules: Rules, state: State) -> bool:
    dice, activities = state.dice, len(state.start)
    activity, kind = draw(dice, activities), draw(dice, 100)
    mode, start = signed(state.mode[activity]), signed(state.start[activity])
    if kind < 30 and len(rules.duration) > activities:
        return _other_mode(rules, state, activity) and (
            kind < 20 or _other_mode(rules, state, draw(dice, activities))
        )
    if kind == 99:  # Everything from some time on, or up to it, by one slot.
        way, after = 2 * draw(dice, 2) - 1, draw(dice, 3) > 0
        if draw(dice, 1 + activities // 10):
            return False
        for other in range(activities):
            old = signed(state.old_start[other])
            moves = (old >= start) == after and state.start[other] == old
            if moves and not _place(
                rules, state, other, signed(state.mode[other]), old + way, ZERO + MOST_PUSHES
            ):
                return False
        return True
    if kind >= 88:  # Trade places with an activity nearby.
        other = draw(dice, activities)
        for _ in range(6):
            rival = draw(dice, activities)
            if rival != activity and abs(state.start[rival] - start) < abs(state.start[other] - start):
                other = rival
        theirs, their_mode = signed(state.start[other]), signed(state.mode[other])
        gap = rules.duration[their_mode] - rules.duration[mode]
        here, there = (theirs + gap, start) if theirs > start else (theirs, start - gap)
        return _place(rules, state, activity, mode, here, ZERO + 8) and _place(
            rules, state, other, their_mode, there, ZERO + 8
        )
    reach = 1 if kind % 4 == 0 else 4 if kind % 4 == 1 else 14
    if kind % 8 == 7:
        reach = rules.latest[mode] - rules.earliest[mode] + 1
    step = (1 + draw(dice, 1 + draw(dice, reach))) * (2 * draw(dice, 2) - 1)
    return _place(rules, state, activity, mode, start + step, ZERO + (MOST_PUSHES if reach == 1 else 15))


@inlined
def _makespan(rules: Rules, state: State) -> int:
    makespan, emptied = state.size[MAKESPAN], False
    for activity in state.touched[: state.size[TOUCHED]]:
        emptied |= (
            state.old_start[activity] + rules.duration[state.old_mode[activity]] == state.size[MAKESPAN]
        )
        makespan = max(makespan, state.start[activity] + rules.duration[state.mode[activity]])
    if emptied and makespan == state.size[MAKESPAN]:
        makespan = 0
        for activity in range(len(state.start)):
            makespan = max(makespan, state.start[activity] + rules.duration[state.mode[activity]])
    return makespan


@inlined
def _energy(rules: Rules, state: State, makespan: int, cost: float, fault: float) -> float:
    fault += rules.per_overdraft * max(0.0, cost - rules.budget)
    return rules.makespan_weight * makespan + rules.cost_weight * cost + state.value[FINE] * fault


@inlined
def _try(rules: Rules, risks: Risks, state: State, allowed: float) -> bool:
    """Book the proposed move if its energy is at most `allowed`. Cheap refusals come first."""
    value, last = state.value, rules.cost.shape[1] - 1
    cost, risk = value[COST], value[RISK]
    for activity in state.touched[: state.size[TOUCHED]]:
        cost += rules.cost[state.mode[activity], min(state.start[activity], last)]
        cost -= rules.cost[state.old_mode[activity], min(state.old_start[activity], last)]
        risk -= rules.exposure[state.old_mode[activity]]
    makespan, risk = _makespan(rules, state) if rules.makespan_weight else 0, max(0.0, risk)
    if _energy(rules, state, makespan, cost + risk, 0.0) > allowed:
        return False
    fault = value[FAULT] + _rebook(rules, state, 1.0)
    if risks.gamma and _energy(rules, state, makespan, cost + risk, fault) <= allowed:
        risk = largest_risks(risks, state.start, state.mode)
    if _energy(rules, state, makespan, cost + risk, fault) > allowed:
        _rebook(rules, state, -1.0)
        return False
    value[COST], value[RISK], value[FAULT], state.size[MAKESPAN] = (
        cost,
        risk,
        fault if fault > NO_FAULT else 0.0,
        makespan,
    )
    return True


@kernel
def anneal(
    rules: Rules, risks: Risks, state: State, moves: int, temperature: float, level: float, pace: float
) -> None:
    """Try so many moves. The fine is multiplied by `pace` while the fault is above `level`, and else divided."""
    value = state.value
    for move in range(moves):
        cost = value[COST] + value[RISK]
        energy = _energy(rules, state, state.size[MAKESPAN], cost, value[FAULT])
        if value[FAULT] == 0 and cost <= rules.budget and energy < value[BEST]:
            value[BEST] = energy
            for activity in range(len(state.start)):
                state.best_start[activity], state.best_mode[activity] = (
                    state.start[activity],
                    state.mode[activity],
                )
        state.size[TOUCHED] = 0
        kept = _propose(rules, state) and _try(
            rules, risks, state, energy - temperature * np.log(uniform(state.dice))
        )
        for activity in state.touched[: state.size[TOUCHED]]:
            state.is_touched[activity] = 0
            if kept:
                state.old_start[activity], state.old_mode[activity] = (
                    state.start[activity],
                    state.mode[activity],
                )
            else:
                state.start[activity], state.mode[activity] = (
                    state.old_start[activity],
                    state.old_mode[activity],
                )
        if move % 64 == 63:
            over = (
                value[FAULT] + rules.per_overdraft * max(0.0, value[COST] + value[RISK] - rules.budget)
                > level
            )
            value[FINE] = (
                min(1e3 * temperature, value[FINE] * pace)
                if over
                else max(1e-2 * temperature, value[FINE] / pace)
            )
