"""Good orders of events without a linear program, from annealing over dispatching policies."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.charging.kernels.dispatch import Depot, Policy, Scratch, anneal
from core.charging.problem import Problem
from core.solving.dice import new_dice

_STAGES = 80
_COLD = 0.003
_WORK_PER_SLICE = 5_000_000


class Dispatcher:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._dice, jobs = problem, new_dice(random), problem.size
        self._depot = Depot(
            *(problem.energy, problem.low, problem.high, problem.release, problem.deadline, problem.weight),
            np.append(problem.step_times, [max(problem.horizon, problem.step_times[-1]), np.inf]),
            np.append(problem.capacity, problem.capacity.max()),
        )
        lists, numbers = np.zeros((2, jobs), np.int64), np.zeros((3, jobs))
        self._work = Scratch(lists[0], lists[1], numbers[0], numbers[1], numbers[2], np.zeros(2 * jobs))
        self._times = problem.earliest[: 2 * jobs].copy()
        self._penalty = float(jobs)
        self.rank(np.argsort(problem.deadline))

    def rank(self, ranking: Ints) -> None:
        """Begin again from plain priorities."""
        jobs = len(ranking)
        self._policy = Policy(
            ranking.copy(), np.zeros(jobs), self._problem.deadline.copy(), np.full(jobs, 0.5)
        )

    def cool(self, moves: int, heat: float) -> Iterator[None]:
        """Anneal in short slices. A `heat` of 1 is about the cost of delaying one job by another."""
        problem = self._problem
        unit = problem.energy.mean() / problem.capacity.max()
        most = 1 + _WORK_PER_SLICE // (problem.size * problem.events)
        for temperature in np.geomspace(heat * unit, _COLD * unit, _STAGES):
            for done in range(0, moves // _STAGES + 1, most):
                count = min(most, moves // _STAGES - done)
                state = self._depot, self._policy, self._work, self._times, self._dice
                excess = anneal(*state, count, temperature, self._penalty)
                yield
            # Staying near the edge of feasibility lets the search cross it.
            self._penalty = min(max(self._penalty * (1.25 if excess else 0.85), 1.0), 100.0 * problem.size)

    @property
    def order(self) -> Ints:
        return self._problem.order_at(self._times)
