"""The discrete adversary: a scenario can only raise the cost if it hits the cheapest timing.

So branch on that timing's risks, largest first, ban a risk in later branches once it has been tried, and give
up on a branch when the timing's cost plus its largest remaining effects misses the target.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.solving.compiled import ZERO, inner, kernel
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.kernels.relaxed import (
    CELLS,
    HEAD,
    TAIL,
    Relaxed,
    cheapest,
    fix_ends,
    raise_costs,
    trace,
)

MOST_LEVELS = 12
"""Beyond this budget the tree is hopeless, and other methods take over."""


class Hunt(NamedTuple):
    taken: Flags  # by risk: chosen, or banned
    candidate: Ints  # [level, rank]
    effect: Floats  # [level, rank]
    length: Ints
    rank: Ints  # the candidate that each level is trying
    cost: Floats  # of each level's cheapest timing
    best: Ints  # the best scenario's risks, closed by -1


def new_hunt(arrays: Arrays) -> Hunt:
    levels = MOST_LEVELS + 1
    widest = 3 * len(arrays.duration) + 2 * int(arrays.duration.sum())
    return Hunt(
        taken=np.zeros(len(arrays.risk_first) - 1, np.bool_),
        candidate=np.zeros((levels, widest), np.int64),
        effect=np.zeros((levels, widest)),
        length=np.zeros(levels, np.int64),
        rank=np.zeros(levels, np.int64),
        cost=np.zeros(levels),
        best=np.full(levels, -1),
    )


@inner
def _list_candidates(arrays: Arrays, path: Relaxed, hunt: Hunt, level: int) -> None:
    """The free risks at the fixed ends of the traced path, largest first. Loose jobs would dodge theirs."""
    candidate, effect, count, cells = hunt.candidate[level], hunt.effect[level], 0, path.size[CELLS]
    for index in range(cells):
        if path.size[TAIL] <= index < cells - path.size[HEAD]:
            continue
        cell = path.cells[index]
        for entry in range(arrays.cell_first[cell], arrays.cell_first[cell + 1]):
            if hunt.taken[arrays.cell_risk[entry]]:
                continue
            place = count
            while place > 0 and effect[place - 1] < arrays.cell_effect[entry]:
                candidate[place], effect[place] = candidate[place - 1], effect[place - 1]
                place -= 1
            candidate[place], effect[place] = arrays.cell_risk[entry], arrays.cell_effect[entry]
            count += 1
    hunt.length[level], hunt.rank[level] = count, -1


@inner
def hunt_scenario(
    arrays: Arrays, path: Relaxed, hunt: Hunt, target: float, enough: float, step: float, timings: int
) -> tuple[float, int]:
    """Search for scenarios that lift the path's nominal costs to `target`, then `step` higher each time.

    Returns the highest cost met, whose scenario is in `hunt.best`, and how many of the allowed `timings` are
    left; a positive number means that the search was complete or reached `enough`.
    """
    budget, level, best = min(int(arrays.budget), MOST_LEVELS), ZERO, -np.inf
    entered = True
    while level >= 0:
        if entered:
            timings -= 1
            hunt.cost[level], hunt.length[level], hunt.rank[level] = cheapest(path), 0, -1
            if hunt.cost[level] > best:
                best = hunt.cost[level]
                target = max(target, best + step)
                for above in range(level):
                    hunt.best[above] = hunt.candidate[above, hunt.rank[above]]
                hunt.best[level] = -1
            if level < budget and best < enough:
                trace(path)
                _list_candidates(arrays, path, hunt, level)
        else:
            raise_costs(arrays, path, hunt.candidate[level, hunt.rank[level]], -1.0)
        rank = hunt.rank[level] = hunt.rank[level] + 1
        reachable = hunt.cost[level]
        for index in range(rank, min(hunt.length[level], rank + budget - level)):
            reachable += hunt.effect[level, index]
        entered = reachable >= target and rank < hunt.length[level] and best < enough and timings > 0
        if entered:
            hunt.taken[hunt.candidate[level, rank]] = True
            raise_costs(arrays, path, hunt.candidate[level, rank], 1.0)
            level += 1
        else:
            for index in range(rank):
                hunt.taken[hunt.candidate[level, index]] = False
            level -= 1
    return best, timings


@inner
def raise_best(arrays: Arrays, path: Relaxed, hunt: Hunt, share: float) -> None:
    """Add the best scenario to the path's costs, or with a share of -1 take it back."""
    for risk in hunt.best:
        if risk < 0:
            break
        raise_costs(arrays, path, risk, share)


@kernel
def attack(
    arrays: Arrays, path: Relaxed, hunt: Hunt, known: float, enough: float, step: float, timings: int
) -> tuple[float, bool]:
    """The highest cost met for `path.order`, and whether nothing `step` above both it and `known` exists."""
    fix_ends(path, len(path.order), ZERO)
    for position, job in enumerate(path.order):
        for start in range(path.earliest[position], path.earliest[position] + path.table.shape[1]):
            path.cost[job, start] = arrays.cost[job, start]
    best, left = hunt_scenario(arrays, path, hunt, known + step, enough, step, timings)
    return best, left > 0 and best < enough and arrays.budget <= MOST_LEVELS
