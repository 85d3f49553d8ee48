"""Serial schedule generation: each activity of a list goes to its earliest place, or to its best-priced one.

Scheduling backward is the same on a mirrored project, so everything that depends on the direction of time is
in a `Side`. Capacities are packed into 64-bit words, each with a guard bit above it, so that one subtraction
tests several resources. Past the horizon everything is free, and being there only counts as late.
"""

from typing import NamedTuple

from core.arrays import Floats, Indices, Ints
from core.solving.compiled import inlined, inner, unsigned
from core.solving.dice import chance


class Modes(NamedTuple):
    first: Indices  # by activity
    duration: Indices
    need_first: Indices  # by mode, into the two below
    need_word: Indices
    need: Ints
    guard: Ints  # by word
    rate: Floats  # [mode, window]
    block_slots: Ints  # by window
    consumes: Floats  # [mode, consumable], as shares of the total
    burden: Floats  # by mode: the slots it would take of the scarcest resources, used in full
    cheapest: Floats  # by mode


class Side(NamedTuple):
    link_first: Indices  # by activity, into `links`
    links: Indices  # [link, (event before it: 2 × activity + 1 if a finish; lag; 1 if it binds this finish)]
    earliest: Indices  # start, by mode
    latest: Indices
    capacity: Ints  # [word, slot], with the guard bits set
    limit: Floats  # [window, block]
    block_shift: Ints  # by window: where in its block slot 0 lies
    cost: Floats  # [mode, start], or one column


class Bench(NamedTuple):
    """The schedule being built."""

    free: Ints  # [word, slot]
    room: Floats  # [window, block]
    event: Indices  # each activity's start and finish
    mode: Indices
    consumed: Floats
    reach: Ints  # the slots that have been written to
    dice: Ints


class Taste(NamedTuple):
    """How a pass trades an earlier finish against other things, all in slots."""

    rethink: float  # the chance that an activity's other modes are tried
    per_cost: float
    per_share: float  # of a consumable
    per_burden: float


@inlined
def _window_room(modes: Modes, side: Side, bench: Bench, mode: int, start: int, take: bool) -> bool:
    for window in range(len(modes.block_slots)):
        rate, slots = modes.rate[mode, window], modes.block_slots[window]
        slot = start + side.block_shift[window]
        end, block = slot + modes.duration[mode], slot // slots
        while slot < end and block < bench.room.shape[1]:
            inside = min(end, (block + 1) * slots) - slot
            if take:
                bench.room[window, block] -= rate * inside
            elif rate * inside > bench.room[window, block]:
                return False
            slot, block = slot + inside, block + 1
    return True


@inlined
def first_fit(modes: Modes, side: Side, bench: Bench, mode: int, start: int) -> int:
    duration, first, end = modes.duration[mode], modes.need_first[mode], modes.need_first[mode + unsigned(1)]
    slots, entry, agreed = bench.free.shape[1], first, 0
    while True:
        while agreed < end - first:
            word, need = unsigned(modes.need_word[unsigned(entry)]), modes.need[unsigned(entry)]
            free, guard, checked = bench.free[word], modes.guard[word], start
            slot, agreed = min(start + duration, slots) - 1, agreed + 1
            while slot >= checked:  # From the far end, so that a clash skips the most.
                if (free[unsigned(slot)] - need) & guard == guard:
                    slot -= 1
                else:
                    checked, start, agreed = max(start + duration, slot + 1), slot + 1, 1
                    slot = min(start + duration, slots) - 1
            entry = entry + 1 if entry + 1 < end else first
        if len(modes.block_slots) == 0 or _window_room(modes, side, bench, mode, start, False):
            return start
        start, agreed = start + 1, 0


@inlined
def occupy(modes: Modes, side: Side, bench: Bench, mode: int, start: int) -> None:
    end = min(start + modes.duration[mode], bench.free.shape[1])
    for entry in range(unsigned(modes.need_first[mode]), unsigned(modes.need_first[mode + unsigned(1)])):
        free, need, slot = bench.free[unsigned(modes.need_word[entry])], modes.need[entry], start
        while slot < end:
            free[unsigned(slot)] -= need
            slot += 1
    if len(modes.block_slots):
        _window_room(modes, side, bench, mode, start, True)


@inlined
def _best_place(
    modes: Modes, side: Side, bench: Bench, mode: int, ready: int, taste: Taste
) -> tuple[int, float]:
    """A start from `ready` on, and its score."""
    start, width = first_fit(modes, side, bench, mode, max(ready, side.earliest[mode])), side.cost.shape[1]
    if taste.per_cost == 0.0:
        return start, float(start)
    best, score = start, start + taste.per_cost * side.cost[mode, min(start, width - 1)]
    last, floor = min(side.latest[mode], width - 1), taste.per_cost * modes.cheapest[mode]
    start += 1
    while start <= last and start + floor < score:
        if start + taste.per_cost * side.cost[mode, start] < score:
            fit = first_fit(modes, side, bench, mode, start)
            if fit > start:
                start = fit
                continue
            best, score = start, start + taste.per_cost * side.cost[mode, start]
        start += 1
    return best, score


@inlined
def excess_change(modes: Modes, consumed: Floats, old: int, new: int) -> tuple[float, float]:
    """What a change of mode adds to the excess over the consumables' totals, and to their use."""
    excess = shares = 0.0
    for resource in range(len(consumed)):
        more = modes.consumes[unsigned(new), resource] - modes.consumes[unsigned(old), resource]
        excess += max(consumed[resource] + more, 1.0) - max(consumed[resource], 1.0)
        shares += more
    return excess, shares


@inlined
def change_mode(modes: Modes, bench: Bench, activity: int, new: int) -> None:
    for resource in range(len(bench.consumed)):
        bench.consumed[resource] += (
            modes.consumes[new, resource] - modes.consumes[bench.mode[activity], resource]
        )
    bench.mode[activity] = new


@inner
def generate(
    modes: Modes, side: Side, bench: Bench, order: Indices, origin: int, taste: Taste
) -> tuple[int, int]:
    """Schedule `order` from the slot `origin` on. Returns the last finish, and the slots by which it is late."""
    for word in range(len(modes.guard)):
        free, capacity = bench.free[word, bench.reach[0] :], side.capacity[word, bench.reach[0] :]
        for slot in range(min(len(free), bench.reach[1] - bench.reach[0])):
            free[slot] = capacity[slot]
    for window, slots in enumerate(modes.block_slots):
        for block in range(bench.reach[0] // slots, min(bench.room.shape[1], bench.reach[1] // slots + 2)):
            bench.room[window, block] = side.limit[window, block]
    makespan, late = origin, 0
    for listed in order:
        activity = unsigned(listed)
        after = activity + unsigned(1)
        from_start, from_finish = origin, origin
        for link in range(unsigned(side.link_first[activity]), unsigned(side.link_first[after])):
            moment = bench.event[unsigned(side.links[link, 0])] + side.links[link, 1]
            if side.links[link, 2]:
                from_finish = max(from_finish, moment)
            else:
                from_start = max(from_start, moment)
        mode = unsigned(bench.mode[activity])
        start, score = _best_place(
            modes, side, bench, mode, max(from_start, from_finish - modes.duration[mode]), taste
        )
        if taste.rethink > 0.0 and chance(bench.dice, taste.rethink):
            kept = mode
            for other in range(unsigned(modes.first[activity]), unsigned(modes.first[after])):
                excess, shares = excess_change(modes, bench.consumed, kept, other)
                extra = modes.duration[other] - modes.duration[kept] + taste.per_share * shares
                extra += taste.per_burden * (modes.burden[other] - modes.burden[kept])
                ready = max(from_start, from_finish - modes.duration[other])
                if (
                    other == kept
                    or excess > 0.0
                    or ready + extra + taste.per_cost * modes.cheapest[other] >= score
                ):
                    continue
                place, value = _best_place(modes, side, bench, other, ready, taste)
                if value + extra < score and place <= max(side.latest[other], start):
                    mode, start, score = other, place, value + extra
            change_mode(modes, bench, activity, mode)
        occupy(modes, side, bench, mode, start)
        finish = start + modes.duration[mode]
        bench.event[activity + activity], bench.event[activity + after] = start, finish
        makespan, late = max(makespan, finish), late + max(0, start - side.latest[mode])
    bench.reach[0], bench.reach[1] = origin, makespan
    return makespan, late
