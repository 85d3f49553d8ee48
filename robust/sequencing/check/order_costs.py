"""The costs of one order, read afresh from the instance.

A table has a row per position in the order, and a column per number of idle slots before that job.
"""

import math
from typing import Any

import numpy as np

from core.arrays import Floats, Ints
from core.solving import tolerance
from robust.sequencing.model import Job, RaisedRisk, RiskKind, Sequencing


class OrderCosts:
    """Risks are numbered over a grid of series by slot: two rows per job, then three more.

    Row k holds the start deviations of the k-th job, and row n + k its running deviations. The last three
    hold the start deviation, the price deviation, and each job's own deviation by position.
    """

    def __init__(self, instance: Sequencing, jobs: list[Job]) -> None:
        self.instance, self.jobs = instance, jobs
        gamma = instance.uncertainty.gamma
        self.budget = math.floor(gamma) if instance.uncertainty.discrete else gamma
        self.duration = np.array([job.duration for job in jobs])
        self.packed = np.cumsum(self.duration) - self.duration
        self._position = {job.name: position for position, job in enumerate(jobs)}
        self._energy = np.array([job.load * instance.hours for job in jobs])
        self._width = max(instance.horizon, len(jobs)) + 1
        self._starts = self.packed[:, None] + np.arange(max(0, instance.horizon - self.duration.sum() + 1))
        self._deviation = self._grid(
            *(job.start_deviations for job in jobs),
            *(job.running_deviations for job in jobs),
            instance.start_deviation,
            instance.price_deviation,
            0.0,
        )
        self._deviation[-1, : len(jobs)] = [job.deviation for job in jobs]
        self.risks = self._deviation.size
        self.nominal = self._nominal()
        least = self.nominal.min(axis=1, initial=np.inf)
        self._rounding = 1e-14 * float(np.abs(least[np.isfinite(least)]).sum())

    def tolerance(self, cost: float) -> float:
        """Room for a solver's own tolerance, and for rounding where large costs cancel."""
        return 2 * tolerance(cost) + self._rounding

    def are_whole(self) -> bool:
        """Whether every nominal cost and every effect of a risk is sure to be a whole number."""
        loads = self._energy * self._deviation[-2].any()
        return all(np.array_equal(part, np.floor(part)) for part in (self.nominal, self._deviation, loads))

    def number(self, raised: RaisedRisk) -> int | None:
        """A named risk's number, or None if the instance has no such job or slot."""
        has_job = raised.risk not in (RiskKind.ANY_START, RiskKind.PRICE)
        has_slot = raised.risk is not RiskKind.JOB
        if raised.job not in (self._position if has_job else [None]):
            return None
        if raised.slot not in (range(self.instance.horizon) if has_slot else [None]):
            return None
        return self._number(raised.risk, self._position.get(raised.job or "", 0), raised.slot)

    def under(self, shares: Floats) -> Floats:
        """The table of a scenario."""
        jobs = len(self.jobs)
        raised = self._deviation * shares.reshape(self._deviation.shape)
        at_start = raised[:jobs] + raised[-3] + raised[-1, :jobs, None]
        return self.nominal + self._table(at_start, raised[jobs:-3] + self._energy[:, None] * raised[-2])

    def effects(self, position: Ints, offset: Ints) -> tuple[Ints, Ints, Floats]:
        """For some cells of a table, triples of an index into them, a risk, and what it adds to that cell."""
        start, length = self._starts[position, offset], self.duration[position]
        once = np.arange(len(position))
        each = np.repeat(once, length)
        running = start[each] + np.arange(len(each)) - (np.cumsum(length) - length)[each]
        cells, risks, effects = [], [], []
        for kind, cell, slot, factor in (
            (RiskKind.JOB_START, once, start, 1.0),
            (RiskKind.JOB_RUNNING, each, running, 1.0),
            (RiskKind.JOB, once, start, 1.0),
            (RiskKind.ANY_START, once, start, 1.0),
            (RiskKind.PRICE, each, running, self._energy[position[each]]),
        ):
            risk = self._number(kind, position[cell], slot)
            effect = self._deviation.ravel()[risk] * factor
            cells.append(cell[effect > 0])
            risks.append(risk[effect > 0])
            effects.append(effect[effect > 0])
        return np.concatenate(cells), np.concatenate(risks), np.concatenate(effects)

    def _number(self, kind: RiskKind, position: Any, slot: Any) -> Any:
        jobs = len(self.jobs)
        row, column = {
            RiskKind.JOB_START: (position, slot),
            RiskKind.JOB_RUNNING: (jobs + position, slot),
            RiskKind.ANY_START: (2 * jobs, slot),
            RiskKind.PRICE: (2 * jobs + 1, slot),
            RiskKind.JOB: (2 * jobs + 2, position),
        }[kind]
        return row * self._width + column

    def _grid(self, *series: Any) -> Floats:
        grid = np.zeros((len(series), self._width))
        for row, values in zip(grid, series, strict=True):
            if values:
                row[: self.instance.horizon] = values  # A null becomes NaN.
        return grid

    def _nominal(self) -> Floats:
        running = self._grid(*(job.running_costs for job in self.jobs))
        running += self._energy[:, None] * self._grid(self.instance.price)
        running[:, list(self.instance.closed)] = np.nan
        table = self._table(self._grid(*(job.start_costs for job in self.jobs)), running)
        first = np.array([job.release for job in self.jobs])
        last = np.array([math.inf if job.deadline is None else job.deadline for job in self.jobs])
        early, late = self._starts < first[:, None], self._starts > (last - self.duration)[:, None]
        table[np.isnan(table) | early | late] = np.inf
        return table

    def _table(self, at_start: Floats, per_slot: Floats) -> Floats:
        first = np.arange(len(self.jobs))[:, None] * self._width + self._starts
        spans = np.stack([first, first + self.duration[:, None]], axis=-1).ravel()
        # Differences of running totals would let one huge price blur all later sums.
        sums = np.add.reduceat(per_slot.ravel(), spans)[::2]
        return at_start.ravel()[first] + sums.reshape(first.shape)


def cheapest_before(table: Floats) -> Floats:
    """For each cell, the least cost of the jobs before it."""
    before = np.zeros(table.shape)
    for position in range(1, len(table)):
        np.minimum.accumulate(before[position - 1] + table[position - 1], out=before[position])
    return before


def cheapest(table: Floats) -> float:
    """The cost of the cheapest timing."""
    return float((cheapest_before(table)[-1] + table[-1]).min())
