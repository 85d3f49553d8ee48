"""A curve that no plan lies under: for each deadline, the cheapest timing if resources were no obstacle."""

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from core.arrays import Floats
from core.project.bounds import least_makespan, with_even_risks
from core.project.preparation import tightened
from core.project.problem import Problem
from core.project.propagation import least, most
from core.project.timing_network import TimingNetwork, spread
from core.solving import tolerance

_MOST_ARCS = 40_000
"""A larger network has its slots merged, which keeps each cut quick."""


def floor_steps(problem: Problem) -> Iterator[list[tuple[int, float]]]:
    """The curve so far after each cut, on a prepared problem, with spread-out deadlines first.

    It is sorted by makespan, and no plan with a point's makespan or less has a worst-case cost below the point's.
    """
    table, floors = with_even_risks(problem).start_cost, dict[int, float]()
    shortest, longest = least_makespan(problem), int((problem.latest + problem.duration).max())

    def step(deadline: int) -> list[tuple[int, float]]:
        floors[deadline] = _floor(problem, table, deadline)
        deadlines = sorted(d for d, cost in floors.items() if math.isfinite(cost))
        # What holds for a deadline holds for every earlier one.
        costs = np.maximum.accumulate([floors[d] for d in reversed(deadlines)])[::-1]
        return list(zip(deadlines, costs.tolist(), strict=True))

    yield step(longest)
    if shortest >= longest:
        return
    yield step(shortest)
    gaps = deque([(shortest, longest)])
    while gaps:
        early, late = gaps.popleft()
        if late - early > 1 and floors[early] > floors[late] + tolerance(floors[late]):
            yield step(middle := (early + late) // 2)
            gaps += [(early, middle), (middle, late)]


def _floor(whole: Problem, table: Floats, deadline: int) -> float:
    """Each start costs what its cheapest mode does, and each link takes the durations that ask the least."""
    if (problem := tightened(whole.finishing_by(deadline))) is None:
        return math.inf
    base = int(whole.number.max()) + 1
    rows = np.searchsorted(whole.owner * base + whole.number, problem.owner * base + problem.number)
    if table.shape[1] == 1:
        return float(least(problem, table[rows, 0]).sum())
    links, first, last = problem.links, problem.earliest, most(problem, problem.latest)
    mode, position = spread(np.maximum(0, problem.latest - first[problem.owner] + 1))
    owner, span = problem.owner[mode], last - first + 1
    start = first[owner] + position
    gap = links.lag + links.from_finish * least(problem, problem.duration)[links.before]
    gap -= links.to_finish * most(problem, problem.duration)[links.after]

    # Merged slots cost their least and gaps are rounded down, so every timing stays possible.
    width = -(-int(2 * span.sum() + span[links.before].sum()) // _MOST_ARCS)
    first, last = first // width, last // width
    network = TimingNetwork(first, last, links.before, links.after, gap // width)
    offset = np.searchsorted(network.owner, np.arange(problem.activities))
    costs = np.full(len(network.owner), np.inf)
    np.minimum.at(costs, offset[owner] + start // width - first[owner], table[rows[mode], start])
    return network.cheapest(costs)[0]
