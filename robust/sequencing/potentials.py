"""The dual of an order's shortest-path timing with the adversary's shares added, over a growing set of cells.

A cell here is a position with an offset. Its potential is the least that the jobs up to that position cost if
the last of them starts by that offset. Leaving cells out takes timings away from the planner, so the model's
value is never below the worst case.
"""

import numpy as np
from scipy import sparse

from core.arrays import Flags, Floats, Ints
from core.milp import Model, Terms


def cheapest_before(table: Floats) -> Floats:
    """For each cell, the least cost of the earlier positions if they leave its offset free."""
    before = np.zeros_like(table)
    for position in range(1, len(table)):
        np.minimum.accumulate(before[position - 1] + table[position - 1], out=before[position])
    return before


def cheapest_through(table: Floats) -> Floats:
    """For each cell, the cost of the cheapest timing that uses it."""
    return cheapest_before(table) + table + cheapest_before(table[::-1, ::-1])[::-1, ::-1]


class Potentials:
    """Potentials are held as their rise over the nominal ones, in multiples of `unit`.

    That gives each the finite range that HiGHS needs, and keeps large nominal costs out of its tolerances.
    """

    def __init__(
        self, table: Floats, effects: sparse.csr_array, budget: float, at_most: float, discrete: bool
    ) -> None:
        """`table` has nominal costs and `effects` a row per cell; `at_most` limits the worst case."""
        self._table, self._effects, self._budget, self._discrete = table, effects, budget, discrete
        self._floor = np.minimum.accumulate(cheapest_before(table) + table, axis=1)
        self._nominal = float(self._floor[-1, -1])
        self._unit = min((at_most - self._nominal) / 100, max(1.0, abs(self._nominal)))
        self._most = (at_most - self._nominal) / self._unit
        self.model = Model()
        self.cells = np.zeros(table.shape, np.bool_)
        self._rise = self.model.add_variables(cost=-1.0, upper=self._most)
        self._spent = self.model.add_variables(upper=0.0)
        self._potential = np.full(table.shape, -1)
        self._share = np.full(effects.shape[1], -1)
        self._waits_from = np.full(table.shape, -1)
        self._follows = np.full(table.shape, -1)

    def cost(self, objective: float) -> float:
        """The cost that an objective or a bound of the model stands for."""
        return self._nominal - objective * self._unit

    def shares(self, values: Floats) -> Floats:
        return np.where(self._share >= 0, values[self._share], 0.0)

    def add(self, cells: Flags) -> None:
        """Rows written earlier stay true, so the model only grows and its basis can be kept."""
        new = cells & ~self.cells
        self.cells |= new
        self._potential[new] = self.model.add_variables(int(new.sum()), upper=self._most)
        self._add_shares(np.unique(self._effects[np.flatnonzero(new)].indices))
        latest = np.maximum.accumulate(np.where(self.cells, np.arange(cells.shape[1]), -1), axis=1)
        self._add_waiting(np.pad(latest[:, :-1], ((0, 0), (1, 0)), constant_values=-1))
        self._add_starting(np.pad(latest[:-1], ((1, 0), (0, 0))))
        last = np.flatnonzero(new[-1])
        self._add_arcs(self._rise, self._potential[-1, last], self._floor[-1, last] - self._nominal)

    def _add_shares(self, risks: Ints) -> None:
        risks = risks[self._share[risks] < 0]
        if len(risks):
            self._share[risks] = self.model.add_variables(len(risks), upper=1.0, integer=self._discrete)
            earlier, self._spent = self._spent, self.model.add_variables(upper=self._budget)
            spending = Terms(0, self._share[risks]), Terms(0, earlier), Terms(0, self._spent, -1.0)
            self.model.add_rows(1, *spending, upper=0.0)

    def _add_waiting(self, source: Ints) -> None:
        """A position may start at the cell before this one instead."""
        position, offset = np.nonzero(self.cells & (source != self._waits_from))
        earlier = self._waits_from[position, offset] = source[position, offset]
        length = self._floor[position, earlier] - self._floor[position, offset]
        self._add_arcs(self._potential[position, offset], self._potential[position, earlier], length)

    def _add_starting(self, source: Ints) -> None:
        """A position may start at this cell, after the latest cell of the position before that allows it."""
        position, offset = np.nonzero(self.cells & (source != self._follows))
        earlier = self._follows[position, offset] = source[position, offset]
        later = position > 0
        length = np.where(later, self._floor[position - 1, earlier], 0.0)
        length += self._table[position, offset] - self._floor[position, offset]
        entries = self._effects[position * source.shape[1] + offset].tocoo()
        effect = entries.data / self._unit
        if self._discrete:  # No potential can use more, and smaller coefficients tighten the relaxation.
            effect = np.minimum(effect, self._most)
        rows = np.arange(len(position))
        self.model.add_rows(
            len(rows),
            Terms(rows, self._potential[position, offset]),
            Terms(rows[later], self._potential[position - 1, earlier][later], -1.0),
            Terms(entries.row, self._share[entries.col], -effect),
            upper=np.maximum(length, 0.0) / self._unit,
        )

    def _add_arcs(self, head: Ints, tail: Ints, length: Floats) -> None:
        rows = np.arange(len(tail))
        self.model.add_rows(len(rows), Terms(rows, head), Terms(rows, tail, -1.0), upper=length / self._unit)
