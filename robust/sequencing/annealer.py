"""Orders that are cheap under a stand-in for the worst case, found by annealing a timed schedule."""

from collections.abc import Generator

import numpy as np

from core.arrays import Floats, Ints
from core.solving.dice import new_dice
from robust.sequencing.kernels import annealing
from robust.sequencing.problem import Problem
from robust.sequencing.timing import cheapest_timing

_SLICE = 50_000


def protected_costs(problem: Problem, price: float) -> Floats:
    """Nominal costs plus each risk's effect beyond `price`.

    At the right price of a unit of budget, a schedule's total is its worst case with fixed start times, less a
    constant (Bertsimas and Sim, "Robust Discrete Optimization and Network Flows").
    """
    arrays = problem.arrays
    excess = np.bincount(arrays.risk_cell, np.maximum(arrays.risk_effect - price, 0), arrays.cost.size)
    return arrays.cost + excess.reshape(arrays.cost.shape)


class Annealer:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._random = problem, random
        self._allowed = np.isfinite(problem.arrays.cost)
        number = {job.name: index for index, job in enumerate(problem.instance.jobs)}
        pairs = {(number[name], number[job.name]) for job in problem.instance.jobs for name in job.after}
        links = sorted(
            [(early, late, 1) for early, late in pairs] + [(late, early, 0) for early, late in pairs]
        )
        self._links = np.array(links, dtype=np.int64).reshape(-1, 3).T.copy()

    def anneal(
        self, costs: Floats, order: Ints, moves: int, heat: float, chill: float
    ) -> Generator[None, None, Ints]:
        """Cool from `heat` to `chill`, both in units of how much a job's cost varies with its start.

        The order returned may still break a constraint. Yields between slices.
        """
        spread = float(np.std(np.where(self._allowed, costs, 0), axis=1, where=self._allowed).mean()) or 1.0
        schedule = self._schedule(costs, order, spread)
        for first, last, count in ((heat, chill, moves), (chill, chill / 30, moves // 8 + 1)):
            cooling = (last / first) ** (1 / count)
            for done in range(0, count, _SLICE):
                annealing.anneal(schedule, min(_SLICE, count - done), spread * first * cooling**done, cooling)
                yield
        return np.argsort(schedule.best_start)

    def repair(self, order: Ints, moves: int) -> Generator[None, None, Ints]:
        """Anneal on the fines alone, to find an order that is feasible at all."""
        return self.anneal(np.zeros(self._allowed.shape), order, moves, heat=2.0, chill=0.1)

    def _schedule(self, costs: Floats, order: Ints, spread: float) -> annealing.Schedule:
        problem, duration = self._problem, self._problem.arrays.duration
        dearest = np.where(self._allowed, costs, -np.inf).max(axis=1, keepdims=True)
        cheapest = np.where(self._allowed, costs, np.inf).min(axis=1, keepdims=True)
        fine = 2 * float((dearest - cheapest).max()) + spread
        fined = np.where(self._allowed, costs, dearest + fine * (1 + self._distance() / duration.mean()))
        timing = cheapest_timing(fined, duration, order)
        assert timing is not None
        owner = np.full(problem.horizon + 1, annealing.IDLE)
        for job, start in enumerate(timing.starts):
            owner[start : start + duration[job]] = job
        return annealing.Schedule(
            duration=duration,
            cost=fined,
            link_first=np.searchsorted(self._links[0], np.arange(problem.jobs + 1)),
            link_job=self._links[1],
            link_is_later=self._links[2],
            fine=4 * fine,
            start=timing.starts,
            owner=owner,
            moved=np.zeros(problem.jobs, np.int64),
            old_start=timing.starts.copy(),
            best_start=timing.starts.copy(),
            value=np.zeros(2),
            dice=new_dice(self._random),
        )

    def _distance(self) -> Ints:
        """From each start to the job's nearest allowed one, which shows a fined job the way back."""
        horizon = self._problem.horizon
        slots = np.arange(horizon, dtype=np.int32)
        earlier = np.maximum.accumulate(np.where(self._allowed, slots, -horizon), axis=1)
        later = np.minimum.accumulate(np.where(self._allowed, slots, 2 * horizon)[:, ::-1], axis=1)[:, ::-1]
        return np.minimum(slots - earlier, later - slots)
