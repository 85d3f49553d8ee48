"""New chromosomes (§5.1.3) and the neighbourhood search operator (§5.1.2)."""

import numpy as np

from core.arrays import Indices, Ints
from core.project.gans.kernels.placing import Manner, Shop, evaluate, place, random_mode, tally
from core.project.gans.kernels.state import Chromosomes, Desk
from core.project.kernels.serial import Side, change_mode, excess_change
from core.solving.compiled import inlined, inner, kernel, signed
from core.solving.dice import chance, draw


@inner
def _copy(source: Indices, target: Indices) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@inner
def _shuffle(dice: Ints, items: Indices) -> None:
    for at in range(1, len(items)):
        other = draw(dice, at + 1)
        items[at], items[other] = items[other], items[at]


@inner
def _sort(side: Side, desk: Desk, listed: Indices, order: Indices) -> None:
    """Copy `listed` to `order`, pulling each activity's listed predecessors in front of it."""
    for activity in listed:
        desk.waiting[activity] = True
    done = 0
    for root in listed:
        desk.stack[0], depth = root, signed(desk.waiting[root])
        while depth:
            activity, blocked = desk.stack[depth - 1], False
            for link in range(side.link_first[activity], side.link_first[activity + 1]):
                if desk.waiting[side.links[link, 0] >> 1]:
                    desk.stack[depth], blocked = side.links[link, 0] >> 1, True
                    break
            if not blocked:
                order[done], desk.waiting[activity], done = activity, False, done + 1
            depth += 1 if blocked else -1


@inner
def _select_block(desk: Desk, dice: Ints, event: Indices, core: int, size: int) -> None:
    """The core and the activities nearest to it in time, with ties drawn at random, in a random order."""
    count, low, high = len(desk.gap), -1, 0
    for activity in range(count):
        gap = max(0, event[2 * core] - event[2 * activity + 1], event[2 * activity] - event[2 * core + 1])
        desk.gap[activity], high = -1 if activity == core else gap, max(high, gap)
    while low < high:
        middle, near = (low + high) >> 1, 0
        for gap in desk.gap:
            near += gap <= middle
        low, high = (low, middle) if near >= size else (middle + 1, high)
    wanted, tied, taken = size, 0, 0
    for gap in desk.gap:
        wanted, tied = wanted - (gap < low), tied + (gap == low)
    for activity, gap in enumerate(desk.gap):
        desk.in_block[activity] = gap < low or (gap == low and draw(dice, tied) < wanted)
        if gap == low:
            wanted, tied = wanted - desk.in_block[activity], tied - 1
        if desk.in_block[activity]:
            desk.listed[taken], taken = activity, taken + 1
    _shuffle(dice, desk.listed[:size])


@inlined
def _better(value: tuple[float, float], other: tuple[float, float]) -> bool:
    if value[0] != other[0]:
        return value[0] < other[0]
    return value[1] < other[1] - 1e-12 * abs(other[1])


@inlined
def _spent(desk: Desk) -> bool:
    return desk.schedules[0] >= desk.schedules[1]


@inlined
def _store(shop: Shop, pool: Chromosomes, row: int, value: tuple[float, float]) -> None:
    _copy(shop.bench.event, pool.event[row])
    _copy(shop.bench.mode, pool.mode[row])
    pool.violation[row], pool.objective[row] = value


@inlined
def _try_neighbour(shop: Shop, pool: Chromosomes, row: int) -> bool:
    """One iteration of algorithm 2. An infeasible chromosome is improved by any smaller violation."""
    bench, desk, rules, event, core = shop.bench, shop.desk, shop.rules, pool.event[row], pool.core[row]
    old, makespan = (pool.violation[row], pool.objective[row]), 0
    strict, delayed = old[0] == 0, chance(bench.dice, rules.delay_share)
    size = 1 + draw(bench.dice, rules.block + 1) if delayed else rules.block
    size = min(size, len(bench.mode))
    _copy(event, bench.event)
    _copy(pool.mode[row], bench.mode)
    tally(shop.modes, bench)
    _select_block(desk, bench.dice, event, core, size)
    _sort(shop.side, desk, desk.listed[:size], desk.block)
    before = after = 0
    for activity in pool.order[row]:
        desk.placed[activity], makespan = not desk.in_block[activity], max(makespan, event[2 * activity + 1])
        if desk.placed[activity] and event[2 * activity] <= event[2 * core]:
            desk.listed[before], before = activity, before + 1
        elif desk.placed[activity]:
            desk.after[after], after = activity, after + 1
    new_modes = not delayed or chance(bench.dice, 0.5)
    if not place(shop, desk.block[:size], Manner(new_modes, delayed, False, strict, makespan)):
        return False
    new = evaluate(shop)
    if strict and new[0] > 0:
        return False
    if after and not _spent(desk):
        _copy(bench.event, desk.kept_event)
        for activity in desk.after[:after]:
            desk.placed[activity] = False
        complete = place(shop, desk.after[:after], Manner(False, False, False, strict, makespan))
        shifted = evaluate(shop) if complete else (np.inf, np.inf)
        # The published operator keeps any feasible shift, even one into dearer hours.
        if shifted[0] > new[0] or (rules.delay_share > 0 and _better(new, shifted)):
            _copy(desk.kept_event, bench.event)
        else:
            new = shifted
    if not _better(new, old):
        return False
    _store(shop, pool, row, new)
    pool.gain[row] = old[0] - new[0] if new[0] < old[0] else old[1] - new[1]
    _copy(desk.block[:size], desk.listed[before:])
    _copy(desk.after[:after], desk.listed[before + size :])
    _sort(shop.side, desk, desk.listed, pool.order[row])
    return True


@kernel
def improve(shop: Shop, pool: Chromosomes, rows: Ints) -> None:
    """Apply the neighbourhood search operator to some chromosomes."""
    for row in rows:
        pool.gain[row] = 0.0
        for _ in range(shop.rules.iterations):
            if _spent(shop.desk) or _try_neighbour(shop, pool, row):
                break


@kernel
def create(
    shop: Shop, pool: Chromosomes, row: int, frugal: Indices, in_sequence: bool, attempts: int
) -> None:
    """Schedule random orders, in random modes or in sequence in the `frugal` ones, until one is feasible.

    The chromosome is replaced by each that is better than it.
    """
    modes, bench, desk = shop.modes, shop.bench, shop.desk
    count = len(bench.mode)
    for _ in range(attempts):
        if _spent(desk) or pool.violation[row] == 0:
            return
        for activity in range(count):
            desk.listed[activity], desk.placed[activity] = activity, False
            bench.mode[activity] = frugal[activity] if in_sequence else random_mode(modes, bench, activity)
        excess = tally(modes, bench)
        for _ in range(50 * count):
            if excess <= 1e-12:
                break
            activity = draw(bench.dice, count)
            mode = random_mode(modes, bench, activity)
            change, _shares = excess_change(modes, bench.consumed, bench.mode[activity], mode)
            if change <= 0:
                change_mode(modes, bench, activity, mode)
                excess += change
        _shuffle(bench.dice, desk.listed)
        _sort(shop.side, desk, desk.listed, desk.block)
        delayed = not in_sequence and chance(bench.dice, shop.rules.delay_share / 2)
        place(shop, desk.block, Manner(False, delayed, in_sequence, False, signed(bench.reach[1])))
        value = evaluate(shop)
        if _better(value, (pool.violation[row], pool.objective[row])):
            _store(shop, pool, row, value)
            _copy(desk.block, pool.order[row])
