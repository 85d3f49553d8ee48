"""A steady-state genetic search on activity lists and modes, with forward-backward improvement.

A child survives only if no better member lies within a given distance of it. The caller shrinks that distance
to nothing over an epoch, which keeps the population spread out until the time to converge has come.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Indices, Ints
from core.project.kernels.risks import Risks, largest_risks
from core.project.kernels.serial import Bench, Modes, Side, Taste, change_mode, excess_change, generate
from core.solving.compiled import ZERO, inlined, inner, kernel, summing, unsigned
from core.solving.dice import chance, draw, uniform

FORWARD, BACKWARD = range(2)
_RETHINK = 0.3  # the chance that a pass tries an activity's other modes
_EARLINESS = (
    0.8  # in slots of makespan: the pull toward finishing everything early, which gives a plateau a slope
)


class Goal(NamedTuple):
    makespan_weight: float
    cost_weight: float
    budget: float
    fine: float  # for each slot of lateness; more than any objective differs from another
    mirror: int  # a forward time t is the backward time `mirror` - t
    in_time_order: bool  # whether every link keeps its activities' starts, and finishes, in order
    closing: Indices  # [link, (event before, event after, lag)]: the links that close a cycle


class Population(NamedTuple):
    """The last row is the child."""

    order: Indices  # [member, direction, position]: by start, and backward by finish
    start: Indices
    mode: Indices
    taste: Floats  # [member, (per cost, per share, per burden)]
    fitness: Floats
    size: Ints
    distance: Floats
    taken: Flags  # by activity
    key: Indices  # by activity
    tally: Indices  # by slot
    record: Floats  # the least objective of any feasible child
    record_start: Indices
    record_mode: Indices


@inner
def _sort_for(
    side: Side, goal: Goal, people: Population, event: Indices, order: Indices, result: Indices
) -> None:
    """List the activities for `side` by their finish, latest first, in a schedule of the other side."""
    key, tally, last, span = people.key, people.tally, 0, 0
    for activity in range(len(order)):
        last = max(last, event[2 * activity + 1])
    for position in range(len(order) - 1, -1, -1):
        activity = unsigned(order[unsigned(position)])
        value = min(last - event[activity + activity + unsigned(1)], len(tally) - 2)
        if not goal.in_time_order:
            for link in range(side.link_first[activity], side.link_first[activity + unsigned(1)]):
                value = max(value, key[side.links[link, 0] >> 1])
        key[activity], span = value, max(span, value)
        tally[unsigned(value)] += 1
    total = 0
    for value in range(span + 1):
        tally[value] = total = total + tally[value]
    for activity in order:
        value = unsigned(key[unsigned(activity)])
        tally[value] -= 1
        result[unsigned(tally[value])] = activity
    for value in range(span + 1):
        tally[value] = 0


@inner
def _repair(modes: Modes, bench: Bench, taste: Taste) -> float:
    """Change modes until the consumables suffice, losing little time. Returns the excess that is left."""
    activities, excess = len(bench.mode), 0.0
    for resource in range(len(bench.consumed)):
        total = 0.0
        for mode in bench.mode:
            total += modes.consumes[unsigned(mode), resource]
        bench.consumed[resource] = total
        excess += max(0.0, total - 1.0)
    for _ in range(3 * activities):
        if excess <= 1e-13:
            return 0.0
        best, chosen, new, gain = np.inf, -1, 0, 0.0
        for _ in range(6):
            activity = draw(bench.dice, activities)
            old = bench.mode[activity]
            for mode in range(modes.first[activity], modes.first[activity + 1]):
                change, _ = excess_change(modes, bench.consumed, old, mode)
                loss = 0.5 + modes.duration[mode] - modes.duration[old]
                loss += taste.per_burden * (modes.burden[mode] - modes.burden[old])
                if change < -1e-13 and loss / -change < best:
                    best, chosen, new, gain = loss / -change, activity, mode, change
        if chosen < 0 and chance(bench.dice, 0.1):  # Out of a dead end.
            chosen = draw(bench.dice, activities)
            new = modes.first[chosen] + draw(bench.dice, modes.first[chosen + 1] - modes.first[chosen])
            gain, _ = excess_change(modes, bench.consumed, bench.mode[chosen], new)
        if chosen >= 0:
            change_mode(modes, bench, chosen, new)
            excess += gain
    return excess if excess > 1e-13 else 0.0


@inner
def _judge(
    side: Side, goal: Goal, risks: Risks, people: Population, event: Indices, makespan: int, fault: float
) -> None:
    start, mode, cost, spread = people.start[-1], people.mode[-1], 0.0, 0.0
    for activity in range(len(start)):
        start[activity] = event[2 * activity]
        spread += event[2 * activity + 1]
    if goal.cost_weight > 0 or goal.budget < np.inf:
        for activity in range(len(start)):
            cost += side.cost[mode[activity], min(start[activity], side.cost.shape[1] - 1)]
        cost += largest_risks(risks, start, mode)
        fault += 100 * max(0.0, cost - goal.budget) / (abs(goal.budget) + 1e-9) if cost > goal.budget else 0.0
    for link in range(len(goal.closing)):
        fault += max(0, event[goal.closing[link, 0]] + goal.closing[link, 2] - event[goal.closing[link, 1]])
    value = goal.makespan_weight * makespan + goal.cost_weight * cost
    if fault == 0 and value < people.record[0]:
        people.record[0] = value
        for activity in range(len(start)):
            people.record_start[activity], people.record_mode[activity] = start[activity], mode[activity]
    value += goal.makespan_weight * _EARLINESS * spread / (len(start) * (makespan + 1))
    people.fitness[-1] = value + goal.fine * (fault + (fault > 0))


@inner
def _grow(
    modes: Modes,
    sides: tuple[Side, Side],
    benches: tuple[Bench, Bench],
    goal: Goal,
    risks: Risks,
    people: Population,
    way: int,
    origin: int,
) -> None:
    """Schedule the child's list in its direction, then alternately until it has been improved forward."""
    order, genes = people.order[-1], people.taste[-1]
    taste = Taste(_RETHINK if len(modes.duration) > len(people.key) else 0.0, genes[0], genes[1], genes[2])
    excess = _repair(modes, benches[FORWARD], taste)
    end = late = ZERO
    for _ in range(3 - way):
        end, late = generate(modes, sides[way], benches[way], order[way], origin if way else ZERO, taste)
        _sort_for(sides[1 - way], goal, people, benches[way].event, order[way], order[1 - way])
        way, origin = 1 - way, max(0, goal.mirror - end)
    _judge(sides[FORWARD], goal, risks, people, benches[FORWARD].event, end, late + 100 * excess)


@inlined
def _copy(people: Population, source: int, target: int) -> None:
    for activity in range(len(people.key)):
        people.order[target, 0, activity] = people.order[source, 0, activity]
        people.order[target, 1, activity] = people.order[source, 1, activity]
        people.start[target, activity] = people.start[source, activity]
        people.mode[target, activity] = people.mode[source, activity]
    for gene in range(3):
        people.taste[target, gene] = people.taste[source, gene]
    people.fitness[target] = people.fitness[source]


@summing
def _apart(starts: Indices, modes: Indices, other_starts: Indices, other_modes: Indices) -> float:
    total = np.int32(0)
    for activity in range(len(starts)):
        total = np.int32(
            total
            + np.int32(abs(np.int32(starts[activity] - other_starts[activity])))
            + np.int32(modes[activity] != other_modes[activity])
        )
    return total / len(starts)


@inner
def _admit(people: Population, radius: float) -> None:
    size, room, worst, fitness = people.size[0], len(people.fitness) - 1, ZERO, people.fitness
    for member in range(size):
        worst = member if fitness[member] > fitness[worst] else worst
    if size == room and fitness[-1] > fitness[worst]:
        return
    for member in range(size):
        distance = people.distance[member] = _apart(
            people.start[-1], people.mode[-1], people.start[member], people.mode[member]
        )
        if distance <= radius and (
            fitness[member] < fitness[-1] or (distance == 0 and fitness[member] == fitness[-1])
        ):
            return
    for member in range(size - 1, -1, -1):
        if people.distance[member] <= radius:
            size -= 1
            _copy(people, size, member)
    _copy(people, room, worst if size == room else size)
    people.size[0] = min(room, size + 1)


@inner
def _cross(people: Population, dice: Ints, father: int, mother: int, way: int) -> None:
    """The father's list up to one cut, the mother's order up to a second, and the father's after that."""
    activities, child, taken = len(people.key), people.order[-1, way], people.taken
    length = 1 + int(activities * (0.1 + 0.35 * uniform(dice)))
    first = draw(dice, activities + 1 - min(length, activities))
    count = 0
    for parent, end in ((father, first), (mother, min(activities, first + length)), (father, activities)):
        for activity in people.order[parent, way]:
            if count == end:
                break
            at = unsigned(activity)
            child[unsigned(count)] = activity
            people.mode[-1, at] = people.mode[-1, at] if taken[at] else people.mode[parent, at]
            count += not taken[at]
            taken[at] = True
    for activity in range(activities):
        taken[activity] = False


@inner
def _shift(side: Side, order: Indices, taken: Flags, position: int, dice: Ints) -> None:
    """Move an activity to an earlier place in the list, but not past its predecessors."""
    activity, first = order[position], position
    links = side.links[side.link_first[activity] : side.link_first[activity + 1], 0]
    for event in links:
        taken[event >> 1] = True
    while first > 0 and not taken[order[first - 1]]:
        first -= 1
    for event in links:
        taken[event >> 1] = False
    for place in range(position, first + draw(dice, position - first + 1), -1):
        order[place], order[place - 1] = order[place - 1], activity


@kernel
def breed(
    modes: Modes,
    sides: tuple[Side, Side],
    benches: tuple[Bench, Bench],
    goal: Goal,
    risks: Risks,
    people: Population,
    children: int,
    radius: float,
) -> None:
    """Breed so many children. With none asked for, the child's row holds a forward list to take in as it is."""
    dice, activities = benches[FORWARD].dice, len(people.key)
    has_modes = len(modes.duration) > activities
    for _ in range(max(1, children)):
        way = origin = ZERO
        if children:
            father, rival = draw(dice, people.size[0]), draw(dice, people.size[0])
            father = rival if people.fitness[rival] < people.fitness[father] else father
            mother, way = draw(dice, people.size[0]), draw(dice, 2)
            _cross(people, dice, father, mother, way)
            for _ in range(draw(dice, 5 if has_modes else 8)):
                _shift(sides[way], people.order[-1, way], people.taken, draw(dice, activities), dice)
            for _ in range(draw(dice, 3) if has_modes else 0):
                activity = draw(dice, activities)
                choices = modes.first[activity + 1] - modes.first[activity]
                people.mode[-1, activity] = modes.first[activity] + draw(dice, choices)
            for gene in range(3):
                people.taste[-1, gene] = people.taste[father, gene] * (1.0 + 0.3 * uniform(dice)) ** (
                    2 * draw(dice, 2) - 1.0
                )
            last = people.order[father, BACKWARD, 0]
            origin = max(
                0, goal.mirror - people.start[father, last] - modes.duration[people.mode[father, last]]
            )
        _grow(modes, sides, benches, goal, risks, people, way, origin)
        _admit(people, radius)


@kernel
def list_by(side: Side, sorted_activities: Ints, keys: Floats, order: Indices) -> None:
    """List the activities by their keys, each raised to its predecessors' if need be."""
    for position, activity in enumerate(sorted_activities):
        for link in range(side.link_first[activity], side.link_first[activity + 1]):
            keys[activity] = max(keys[activity], keys[side.links[link, 0] >> 1])
        while position > 0 and keys[order[position - 1]] > keys[activity]:
            order[position] = order[position - 1]
            position -= 1
        order[position] = activity
