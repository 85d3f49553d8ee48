"""The cheapest start times of a fixed order: a shortest path over how much idle time precedes each job."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints


class Timing(NamedTuple):
    cost: float
    starts: Ints  # by job, not by position


def offset_costs(costs: Floats, duration: Ints, order: Ints) -> tuple[Ints, Floats]:
    """Each position's start without any idle time, and its cost at every offset from there."""
    earliest = np.cumsum(duration[order]) - duration[order]
    offsets = np.arange(max(0, costs.shape[1] - duration.sum() + 1))
    return earliest, costs[order[:, None], earliest[:, None] + offsets]


def cheapest_timing(costs: Floats, duration: Ints, order: Ints) -> Timing | None:
    """The earliest of the cheapest timings, or None if the order has none. Precedences are not checked."""
    earliest, table = offset_costs(costs, duration, order)
    if not table.size:
        return None
    for position in range(1, len(order)):
        table[position] += np.minimum.accumulate(table[position - 1])
    cost = float(table[-1].min())
    if cost == np.inf:
        return None
    starts = np.empty(len(order), np.int64)
    offset = table.shape[1] - 1
    for position in reversed(range(len(order))):
        offset = int(table[position, : offset + 1].argmin())
        starts[order[position]] = earliest[position] + offset
    return Timing(cost, starts)
