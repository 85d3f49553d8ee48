"""The cheapest timing of linked activities as a minimum cut, after Möhring, Schulz, Stork and Uetz (2003)."""

import math

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow  # type: ignore[import-untyped]

from core.arrays import Floats, Ints
from core.errors import SolverError

SOURCE, SINK = 0, 1
_UNITS = 2**44
"""Flows are whole numbers. The dearest timing costs at most this many units more than the cheapest."""
_ENDLESS = 4 * _UNITS


class TimingNetwork:
    """Activity a starts from `first[a]` to `last[a]`, and each `after` at least `gap` later than its `before`.

    A node says that an activity starts at a slot or later, and the source's side of a cut holds the true ones.
    A cell is an activity's possible start: the arc from that slot's node to the next.
    """

    def __init__(self, first: Ints, last: Ints, before: Ints, after: Ints, gap: Ints) -> None:
        self._first, self._last, span = first, last, last - first + 1
        self._offset = np.cumsum(span) - span
        self.owner, position = spread(span)
        self.start = first[self.owner] + position
        self.nodes = 2 + len(self.owner)
        self.tail, self.head = self._node(self.owner, self.start), self._node(self.owner, self.start + 1)
        link, position = spread(span[before])
        slot = first[before[link]] + position
        tail, head = self._node(before[link], slot), self._node(after[link], slot + gap[link])
        binding = (head != SOURCE) & (head != tail)
        self.link_tail, self.link_head = tail[binding], head[binding]

    def _node(self, activity: Ints, slot: Ints) -> Ints:
        inner = np.where(slot > self._last[activity], SINK, 2 + self._cell(activity, slot))
        return np.where(slot <= self._first[activity], SOURCE, inner)

    def _cell(self, activity: Ints, slot: Ints) -> Ints:
        return self._offset[activity] + slot - self._first[activity]

    def cheapest(self, costs: Floats) -> tuple[float, Ints]:
        """The least cost, given one by cell, and its starts. It is rounded down, or infinite if nothing fits."""
        least = np.minimum.reduceat(costs, self._offset)
        extra = costs - least[self.owner]
        unit = float(np.maximum.reduceat(extra, self._offset).sum()) / _UNITS or 1.0
        inner = (self.tail != SOURCE) & (self.head != SINK)
        tails = np.concatenate([self.tail, self.head[inner], self.link_tail])
        heads = np.concatenate([self.head, self.tail[inner], self.link_head])
        room = np.append((extra / unit).astype(np.int64), np.full(len(tails) - len(extra), _ENDLESS))
        flow = maximum_flow(tails, heads, room)
        if flow.optimal_flow() >= _ENDLESS:
            return math.inf, self._first
        true = np.array(flow.get_source_side_min_cut(), dtype=np.int64)
        delays = np.bincount(self.owner[true[true > SINK] - 2], minlength=len(least))
        return float(least.sum()) + flow.optimal_flow() * unit, self._first + delays


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Each index as often as its count, and beside it the numbers from 0 up to that count."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]


def maximum_flow(tails: Ints, heads: Ints, room: Ints) -> SimpleMaxFlow:
    """From `SOURCE` to `SINK`, solved."""
    flow = SimpleMaxFlow()
    flow.add_arcs_with_capacity(tails.astype(np.int32), heads.astype(np.int32), room)
    if (status := flow.solve(SOURCE, SINK)) != flow.OPTIMAL:
        raise SolverError(f"The minimum cut failed ({status.name}).")
    return flow
