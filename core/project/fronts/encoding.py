"""Rodríguez-Ballesteros' double list (§3.3.1) and triple list (§4.4), for makespan against cost.

Whatever is random about a schedule is drawn when its genes are made and kept in them, so a row always decodes to
the same plan.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.arrays import Floats, Indices, Ints
from core.project.fronts.kernels.decoding import Decoder, decode, fill_cheaper
from core.project.fronts.kernels.genes import (
    ANYWHERE,
    EARLIEST,
    STAGE,
    WAIT,
    Rates,
    breed,
    draw_lists,
    draw_modes,
)
from core.project.kernels.serial import Bench
from core.project.model import Schedule
from core.project.network import sort_network
from core.project.packing import Packed, new_risks
from core.project.problem import Problem
from core.solving.dice import new_dice

_STAGES = (0.05, 0.1, 0.2, 0.3)
"""The shares of a run after which a triple list's delays get shorter."""

_NEW_WAIT = 0.1
"""The chance that a child with a double list does not inherit its mother's longest delay."""

_HURRIED = (0.1, 0.2, 0.4, 0.7, 1.0)
"""The share of a new plan's activities that give up their delay, each time it turns out to be late."""


def suits_double_list(problem: Problem) -> bool:
    """One mode each, steady capacities and changing prices, and no reason to wait other than a lower price."""
    return bool(
        len(problem.owner) == problem.activities
        and not any(np.ptp(problem.capacity[r]) for r in problem.limited)
        and problem.start_cost.shape[1] > 1
        and not problem.gamma
        and not sort_network(problem).closing.any()
    )


class ActivityLists:
    """An `Encoding`. `mutations` is per list of a child, and `spent(rows made)` is the run's share over."""

    def __init__(
        self,
        problem: Problem,
        triple: bool,
        crossover: float,
        mutations: float,
        spent: Callable[[int], float] = lambda made: 1.0,
    ) -> None:
        self._problem = problem = replace(problem, cost_weight=1.0)
        self._triple, self._spent, self._made = triple, spent, 0
        count, links, network = problem.activities, problem.links, sort_network(problem)
        packed = Packed(problem, network)
        self._modes, self._sides, self._risks = packed.modes, packed.sides, new_risks(problem)
        self._rates = Rates(float(crossover), mutations / count, triple / max(count, 3))
        self._work = np.zeros(count, np.int32)
        side = packed.sides[0]
        self._bench = Bench(
            free=side.capacity.copy(),
            room=side.limit.copy(),
            event=np.zeros(2 * count, np.int32),
            mode=np.zeros(0, np.int32),
            consumed=np.zeros(packed.modes.consumes.shape[1]),
            reach=np.zeros(2, np.int64),
            dice=np.zeros(1, np.int64),
        )
        events = 2 * links.before + links.from_finish, 2 * links.after + links.to_finish
        closing = np.column_stack([*events, links.lag.clip(-(2**28), 2**28)])[network.closing]
        self._decoder = Decoder(
            triple=bool(triple),
            budget=float(problem.budget + 1e-12 * abs(problem.budget) + 1e-11),
            closing=closing.astype(np.int32),
            cheaper=np.zeros(side.cost.shape, np.int32),
            due=np.zeros(count, np.int32),
            starts=np.zeros(count, np.int32),
        )
        fill_cheaper(side.cost, self._decoder.cheaper)

    def random(self, count: int, random: np.random.Generator) -> Indices:
        size, dice = self._problem.activities, new_dice(random)
        genes = np.zeros((count, 3 * size + 2), np.int32)
        draw_lists(genes, *self._sides, self._work, dice)
        self._draw_modes(genes, random)
        aims = genes[:, size : 2 * size]
        aims[:] = random.integers(2, size=aims.shape)
        aims[random.random(aims.shape) < self._rates.anywhere] = ANYWHERE
        self._draw_waits(genes, np.arange(count), random)
        failing = np.arange(count)
        for share in _HURRIED:
            failing = failing[self.evaluate(genes[failing])[1] >= 1]
            aims[failing] = np.where(random.random((len(failing), size)) < share, EARLIEST, aims[failing])
        return genes

    def _draw_modes(self, genes: Indices, random: np.random.Generator) -> None:
        """From the modes of least normalised use of consumables (MNR). The first row keeps exactly those."""
        problem, size = self._problem, self._problem.activities
        chosen, first = genes[:, 2 * size : 3 * size], problem.first_mode
        if not self._modes.consumes.any():
            chosen[:] = random.integers(first[:-1], first[1:], chosen.shape)
            return
        ranked = np.lexsort((problem.duration, self._modes.consumes.sum(axis=1), problem.owner))
        chosen[:] = frugal = ranked[first[:-1]].astype(np.int32)
        draw_modes(genes[1:], self._modes, frugal, self._work, self._bench.consumed, new_dice(random))

    def _draw_waits(self, genes: Indices, rows: Ints, random: np.random.Generator) -> None:
        if self._triple:
            genes[rows, WAIT] = random.integers(2**31, size=len(rows))
            genes[rows, STAGE] = np.searchsorted(_STAGES, self._spent(self._made), side="right")
            self._made += len(rows)
        else:
            genes[rows, WAIT] = (self._problem.horizon + 1) ** random.random(len(rows))

    def vary(self, mothers: Indices, fathers: Indices, random: np.random.Generator) -> Indices:
        """A child of each pair."""
        children, first_mode = mothers.copy(), self._modes.first
        breed(children, mothers, fathers, first_mode, *self._sides, self._rates, self._work, new_dice(random))
        redrawn = random.random(len(children)) < (1 if self._triple else _NEW_WAIT)
        self._draw_waits(children, np.flatnonzero(redrawn), random)
        return children

    def evaluate(self, genes: Indices) -> tuple[Floats, Floats]:
        """Each row's makespan and worst-case cost, and its violation, which is zero only for a valid plan."""
        objectives, violation = np.empty((len(genes), 2)), np.empty(len(genes))
        decode(
            genes, self._modes, self._sides[0], self._bench, self._risks, self._decoder, objectives, violation
        )
        return objectives, violation

    def solution(self, row: Indices) -> Schedule:
        size = self._problem.activities
        self.evaluate(row[None])
        starts, modes = self._decoder.starts, row[2 * size : 3 * size]
        return self._problem.schedule(starts.astype(np.int64), modes.astype(np.int64))
