"""An instance as arrays: a cost per cell, and one sparse matrix from risks to cells.

A cell is a job with a start slot, numbered `job * horizon + start`. Under a scenario δ it costs its nominal
cost plus Σ δ_r × (effect of risk r on it), whichever of the five kinds the risks are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Indices, Ints
from core.errors import SolverError
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.model import RaisedRisk, RiskKind, Sequencing

MOST_ENTRIES = 40_000_000
"""Cells plus risk effects. At this size, building the arrays takes about 2 GB."""

_KINDS = tuple(RiskKind)


@dataclass(frozen=True)
class Problem:
    """Jobs and risks are numbered; `risk_job` and `risk_slot` are -1 where the kind has none."""

    instance: Sequencing
    arrays: Arrays
    risk_kind: Ints
    risk_job: Ints
    risk_slot: Ints

    @property
    def jobs(self) -> int:
        return len(self.instance.jobs)

    @property
    def horizon(self) -> int:
        return self.instance.horizon

    @property
    def risks(self) -> int:
        return len(self.risk_kind)

    @property
    def discrete(self) -> bool:
        return self.instance.uncertainty.discrete

    def costs(self, shares: Floats) -> Floats:
        """The cost of every cell when each risk comes true by its share."""
        a = self.arrays
        raised = np.repeat(shares, np.diff(a.risk_first)) * a.risk_effect
        return a.cost + np.bincount(a.risk_cell, raised, minlength=a.cost.size).reshape(a.cost.shape)

    def exposure(self, starts: Ints) -> Floats:
        """The effects of the risks that a timing runs, largest first. No risk meets two of its jobs."""
        a, cells = self.arrays, np.arange(self.jobs) * self.horizon + starts
        effects = np.concatenate(
            [a.cell_effect[a.cell_first[cell] : a.cell_first[cell + 1]] for cell in cells]
        )
        return np.sort(effects)[::-1]

    def fixed_worst_case(self, starts: Ints, budget: float) -> float:
        """The worst case of start times that are kept whatever happens."""
        exposure = self.exposure(starts)
        raised = exposure @ np.clip(budget - np.arange(len(exposure)), 0, 1)
        return float(self.arrays.cost[np.arange(self.jobs), starts].sum() + raised)

    @cached_property
    def cost_step(self) -> float:
        """1 if all costs and effects are whole numbers, as the costs of whole scenarios then are; else 0."""
        return float(all(np.array_equal(x, np.floor(x)) for x in (self.arrays.cost, self.arrays.risk_effect)))

    def has_only(self, *kinds: RiskKind) -> bool:
        """Whether every risk is of one of these kinds."""
        return bool(np.isin(self.risk_kind, [_KINDS.index(kind) for kind in kinds]).all())

    def names(self, order: Sequence[int] | Ints) -> tuple[str, ...]:
        return tuple(self.instance.jobs[job].name for job in order)

    def scenario(self, shares: Floats) -> tuple[RaisedRisk, ...]:
        """The risks with a share, by name."""
        return tuple(
            RaisedRisk(
                risk=_KINDS[self.risk_kind[risk]],
                job=self.instance.jobs[self.risk_job[risk]].name if self.risk_job[risk] >= 0 else None,
                slot=int(self.risk_slot[risk]) if self.risk_slot[risk] >= 0 else None,
                share=float(shares[risk]),
            )
            for risk in np.flatnonzero(shares > 0)
        )


def build_problem(instance: Sequencing) -> Problem:
    """Forbidden cells cost infinity, and risks that touch no allowed cell are left out."""
    _refuse_if_too_large(instance)
    jobs, horizon = len(instance.jobs), instance.horizon
    duration = np.array([job.duration for job in instance.jobs], dtype=np.int64)
    cost = _nominal_costs(instance)
    effects = [_Effects(np.zeros(0, np.int64), np.zeros(0, np.int32), np.zeros(0))]
    effects += [part for job in range(jobs) for part in _effects(instance, job, np.isfinite(cost[job]))]
    key, cell, effect = (np.concatenate(column) for column in zip(*effects, strict=True))
    del effects

    by_cell = np.argsort(cell, kind="stable")
    key, cell, effect = key[by_cell], cell[by_cell], effect[by_cell]
    by_risk = np.argsort(key, kind="stable")
    is_first = np.diff(key[by_risk], prepend=-1) != 0
    risk = np.empty(len(key), np.int32)
    risk[by_risk] = np.cumsum(is_first, dtype=np.int32) - 1
    kind, job, slot = np.unravel_index(key[by_risk[is_first]], (len(_KINDS), jobs + 1, horizon + 1))
    arrays = Arrays(
        duration=duration,
        cost=cost,
        before=precedences(instance),
        budget=float(min(instance.uncertainty.budget, len(kind))),
        cell_first=np.concatenate([[0], np.cumsum(np.bincount(cell, minlength=cost.size))]).astype(np.int32),
        cell_risk=risk,
        cell_effect=effect,
        risk_first=np.append(np.flatnonzero(is_first), len(key)).astype(np.int32),
        risk_cell=cell[by_risk],
        risk_effect=effect[by_risk],
    )
    return Problem(instance, arrays, kind, job - 1, slot - 1)


def precedences(instance: Sequencing) -> Flags:
    """`[i, j]` says that job i must come before job j, directly or through others."""
    number = {job.name: index for index, job in enumerate(instance.jobs)}
    before = np.zeros((len(number), len(number)), dtype=np.bool_)
    for index, job in enumerate(instance.jobs):
        before[[number[name] for name in job.after], index] = True
    for middle in np.flatnonzero(before.any(axis=0) & before.any(axis=1)):
        before[before[:, middle]] |= before[middle]
    return before


def _refuse_if_too_large(instance: Sequencing) -> None:
    per_slot = 0
    for job in instance.jobs:
        once = [job.start_deviations, job.deviation, instance.start_deviation]
        running = [job.running_deviations, job.load and instance.price_deviation]
        per_slot += 1 + sum(map(bool, once)) + sum(map(bool, running)) * min(job.duration, instance.horizon)
    if (entries := per_slot * instance.horizon) > MOST_ENTRIES:
        raise SolverError(
            f"{len(instance.jobs):,} jobs over {instance.horizon:,} slots need {entries:,} costs and risk "
            f"effects, and the limit is {MOST_ENTRIES:,}. Use longer slots or a shorter horizon."
        )


def _per_slot(series: Any, horizon: int) -> Floats:
    """A series as an array, with NaN for its gaps."""
    return np.broadcast_to(np.array(series, dtype=np.float64), horizon)


def _window_sums(values: Floats, length: int) -> Floats:
    return np.lib.stride_tricks.sliding_window_view(values, length).sum(axis=1)


def _nominal_costs(instance: Sequencing) -> Floats:
    horizon = instance.horizon
    price = _per_slot(instance.price, horizon) * instance.hours
    cost = np.full((len(instance.jobs), horizon), np.inf)
    for row, job in zip(cost, instance.jobs, strict=True):
        end = horizon if job.deadline is None else min(horizon, job.deadline)
        if job.release + job.duration > end:
            continue
        running = _per_slot(job.running_costs, horizon) + job.load * price
        running[list(instance.closed)] = np.inf
        starts = slice(job.release, end - job.duration + 1)
        row[starts] = _window_sums(running[job.release : end], job.duration)
        row[starts] += _per_slot(job.start_costs, horizon)[starts]
    cost[np.isnan(cost)] = np.inf
    return cost


class _Effects(NamedTuple):
    key: Ints
    cell: Indices
    effect: Floats


def _effects(instance: Sequencing, index: int, allowed: Flags) -> Iterator[_Effects]:
    """One job's entries of the matrix. A risk's key packs its kind, job and slot."""
    job, horizon = instance.jobs[index], instance.horizon
    starts = np.flatnonzero(allowed)[:, None]
    for kind, series, factor, owner, length in (
        (RiskKind.JOB_START, job.start_deviations, 1.0, index + 1, 1),
        (RiskKind.JOB_RUNNING, job.running_deviations, 1.0, index + 1, job.duration),
        (RiskKind.JOB, job.deviation, 1.0, index + 1, 1),
        (RiskKind.ANY_START, instance.start_deviation, 1.0, 0, 1),
        (RiskKind.PRICE, instance.price_deviation, job.load * instance.hours, 0, job.duration),
    ):
        if not (series and factor and len(starts)):
            continue
        slots = starts + np.arange(length)
        effect = _per_slot(series, horizon)[slots] * factor
        first_key = (_KINDS.index(kind) * (len(instance.jobs) + 1) + owner) * (horizon + 1)
        key = first_key + (slots + 1) * (kind is not RiskKind.JOB)
        cell = np.broadcast_to(index * horizon + starts, slots.shape).astype(np.int32)
        yield _Effects(key[effect > 0], cell[effect > 0], effect[effect > 0])
