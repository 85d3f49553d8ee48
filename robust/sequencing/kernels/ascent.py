"""Deflected subgradient ascent on a node's multipliers (λ) and scenario (δ). Any of them gives a valid bound."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.solving.compiled import inlined, inner, summing
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.kernels.relaxed import CELLS, HEAD, TAIL, Relaxed, cheapest, raise_costs, trace


class Pace(NamedTuple):
    steps: int
    stride: float  # of Polyak's step
    newest: float  # the newest subgradient's part in the direction
    beyond: float  # how far past the cut to aim
    shares: bool  # whether the scenario moves as well as the multipliers


class Duals(NamedTuple):
    """Saved multipliers and sparse scenarios, one set per row."""

    multiplier: Floats
    length: Ints
    risk: Ints
    share: Floats


class Ascent(NamedTuple):
    """The scenario in the path's costs, as a short list of the risks that have a share or are gaining one."""

    length: Ints
    risk: Ints
    share: Floats
    wanted: Floats
    pull: Floats  # the averaged subgradient, by place in the list
    place: Ints  # by risk; -1 if it is not listed
    job_pull: Floats
    scale: float  # of a share's step against a multiplier's


def _most_listed(arrays: Arrays) -> int:
    per_path = int(np.diff(arrays.cell_first).reshape(arrays.cost.shape).max(axis=1).sum())
    return min(len(arrays.risk_first) - 1, 20 * per_path + int(4 * arrays.budget))


def new_duals(arrays: Arrays, rows: int) -> Duals:
    listed = _most_listed(arrays)
    return Duals(
        multiplier=np.zeros((rows, len(arrays.duration))),
        length=np.zeros(rows, np.int64),
        risk=np.zeros((rows, listed), np.int64),
        share=np.zeros((rows, listed)),
    )


def new_ascent(arrays: Arrays) -> Ascent:
    listed, effects = _most_listed(arrays), arrays.cell_effect
    return Ascent(
        length=np.zeros(1, np.int64),
        risk=np.zeros(listed, np.int64),
        share=np.zeros(listed),
        wanted=np.zeros(listed),
        pull=np.zeros(listed),
        place=np.full(len(arrays.risk_first) - 1, -1),
        job_pull=np.zeros(len(arrays.duration)),
        scale=0.7 / float(effects @ effects / len(effects)) if len(effects) else 0.0,
    )


@inlined
def save(path: Relaxed, ascent: Ascent, duals: Duals, row: int) -> None:
    for job in range(len(path.multiplier)):
        duals.multiplier[row, job] = path.multiplier[job]
    count = 0
    for place in range(ascent.length[0]):
        if ascent.share[place] > 0:
            duals.risk[row, count], duals.share[row, count] = ascent.risk[place], ascent.share[place]
            count += 1
    duals.length[row] = count


@inlined
def drop_scenario(arrays: Arrays, path: Relaxed, ascent: Ascent) -> None:
    for place in range(ascent.length[0]):
        if ascent.share[place] > 0:
            raise_costs(arrays, path, ascent.risk[place], -ascent.share[place])
        ascent.place[ascent.risk[place]] = -1
    ascent.length[0] = 0


@inner
def restore(arrays: Arrays, path: Relaxed, ascent: Ascent, duals: Duals, row: int) -> None:
    drop_scenario(arrays, path, ascent)
    for job in range(len(path.multiplier)):
        path.multiplier[job] = duals.multiplier[row, job]
    for place in range(duals.length[row]):
        risk, share = duals.risk[row, place], duals.share[row, place]
        ascent.risk[place], ascent.share[place], ascent.pull[place], ascent.place[risk] = (
            risk,
            share,
            0.0,
            place,
        )
        raise_costs(arrays, path, risk, share)
    ascent.length[0] = duals.length[row]


@inlined
def _pull_shares(arrays: Arrays, path: Relaxed, ascent: Ascent, weight: float) -> float:
    """Average the traced path's effects into `pull`; return its squared length along the budget's face."""
    count = ascent.length[0]
    for place in range(count):
        ascent.pull[place] *= 1.0 - weight
    for cell in path.cells[: path.size[CELLS]]:
        for entry in range(np.uint64(arrays.cell_first[cell]), np.uint64(arrays.cell_first[cell + 1])):
            risk = arrays.cell_risk[entry]
            if ascent.place[risk] < 0:
                if count == len(ascent.risk):
                    continue
                ascent.risk[count], ascent.share[count], ascent.pull[count] = risk, 0.0, 0.0
                ascent.place[risk] = count
                count += 1
            ascent.pull[ascent.place[risk]] += weight * arrays.cell_effect[entry]
    ascent.length[0] = count
    free, total, squares = 0.0, 0.0, 0.0
    for place in range(count):
        if 0.0 < ascent.share[place] < 1.0:
            free += 1.0
            total += ascent.pull[place]
            squares += ascent.pull[place] ** 2
    return squares - total * total / free if free else 0.0


@summing
def _budget_price(wanted: Floats, budget: float) -> float:
    """How much to take off every wanted share for them to fit the budget: Newton's method within a bracket."""
    price, low, high = 0.0, 0.0, 0.0
    for place in range(len(wanted)):
        high = wanted[place] if wanted[place] > high else high
    for _ in range(60):
        spent, slope = 0.0, 0.0
        for place in range(len(wanted)):
            share = wanted[place] - price
            share = share if share > 0.0 else 0.0
            spent += share if share < 1.0 else 1.0
            slope += 1.0 if (share > 0.0) & (share <= 1.0) else 0.0
        if spent <= budget + 1e-12:
            if price == 0.0 or spent >= budget - 1e-9:
                return price
            high = price
        else:
            low = price
        price = price + (spent - budget) / slope if slope else high
        if not low < price < high:
            price = (low + high) / 2
    return high


@inlined
def _step_shares(arrays: Arrays, path: Relaxed, ascent: Ascent, step: float) -> None:
    count, kept = ascent.length[0], 0
    for place in range(count):
        ascent.wanted[place] = ascent.share[place] + step * ascent.pull[place]
    price = _budget_price(ascent.wanted[:count], arrays.budget)
    for place in range(count):
        risk, share = ascent.risk[place], min(1.0, max(0.0, ascent.wanted[place] - price))
        if share != ascent.share[place]:
            raise_costs(arrays, path, risk, share - ascent.share[place])
        if share > 0.0 or step * ascent.pull[place] > 0.3 * price:
            ascent.risk[kept], ascent.share[kept], ascent.pull[kept] = risk, share, ascent.pull[place]
            ascent.place[risk] = kept
            kept += 1
        else:
            ascent.place[risk] = -1
    ascent.length[0] = kept


@inlined
def _step_up(arrays: Arrays, path: Relaxed, ascent: Ascent, rise: float, pace: Pace) -> bool:
    """One step meant to add `rise` to the value just found by `cheapest`. False if nothing can move."""
    trace(path)
    loose = path.loose[: len(path.order) - path.size[HEAD] - path.size[TAIL]]
    length = 0.0
    for job in loose:
        ascent.job_pull[job] += pace.newest * (1.0 - path.uses[job] - ascent.job_pull[job])
        length += ascent.job_pull[job] ** 2
    if pace.shares:
        length += ascent.scale * _pull_shares(arrays, path, ascent, pace.newest) + 0.4
    elif length < 1e-9:
        return False
    step = rise / (length + 0.1)
    for job in loose:
        path.multiplier[job] += step * ascent.job_pull[job]
    if pace.shares:
        _step_shares(arrays, path, ascent, step * ascent.scale)
    return True


@inner
def climb(
    arrays: Arrays, path: Relaxed, ascent: Ascent, duals: Duals, row: int, best: float, cut: float, pace: Pace
) -> tuple[float, int]:
    """Climb toward `cut` from the loaded duals, saving in `row` any that beat `best`.

    Returns the best bound and the steps taken. Steps are sized by the best bound, not the latest, because an
    averaged direction is short and would otherwise overshoot further after each bad step.
    """
    for step in range(pace.steps):
        value = cheapest(path)
        if value >= cut:
            return value, step + 1
        if value > best:
            best = value
            save(path, ascent, duals, row)
        if not _step_up(arrays, path, ascent, pace.stride * (cut + pace.beyond - best), pace):
            return best, step + 1
    return best, pace.steps
