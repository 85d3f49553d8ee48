"""The search over orders, each with its best powers."""

import time

import numpy as np

from core.arrays import Ints
from core.pacing.kernels.blocks import anneal, time_order
from core.pacing.model import Pace, Pacing
from core.pacing.problem import Problem, build_problem, grouped, offer
from core.solving import Limits, Progress
from core.solving.dice import new_dice

_SLICE_SECONDS = 0.02
_TEMPERATURES = 40


class Search:
    """`best` is the best order so far. `progress` hears of it once it overdraws no reserve."""

    def __init__(self, instance: Pacing, problem: Problem, limits: Limits, progress: Progress[Pace]) -> None:
        self._instance, self._problem, self._limits, self._progress = instance, problem, limits, progress
        self.best = grouped(problem)
        for pace in progress.inherited:
            number = {task.name: index for index, task in enumerate(instance.tasks)}
            self.best = np.array([number[name] for name in pace.order], np.int64)
        size = len(self.best)
        self._worked, self._levels = np.zeros(size + 1), np.zeros(len(problem.capacity))
        self._dice = new_dice(np.random.default_rng(limits.seed))
        self._ceiling = float(problem.counts @ problem.longest + size * problem.transitions.max())
        self._scale = float(max(np.ptp(problem.transitions), problem.shortest.mean()))
        self._record, self._slice = np.inf, 8
        self.offer(self.best)

    def offer(self, order: Ints) -> None:
        if not time_order(self._problem, order, self._worked, self._levels):
            offer(self._instance, self._problem, self._progress, order, np.diff(self._worked))

    def cool(self, steps_per_repetition: int) -> bool:
        """One round of annealing from the best order. Says whether it found a better one."""
        order, trial, before = self.best.copy(), self.best.copy(), self._record
        arrays = order, self.best, trial, self._worked, self._levels, self._dice
        for temperature in np.geomspace(0.3, 0.004, _TEMPERATURES) * self._scale:
            left = max(1, steps_per_repetition * len(order) // _TEMPERATURES)
            while left and not self._limits.reached() and not self._progress.proved:
                steps, began = min(left, self._slice), time.monotonic()
                record = anneal(self._problem, *arrays, steps, temperature, self._ceiling)
                quick = time.monotonic() - began < _SLICE_SECONDS
                self._slice, left = max(self._slice, 2 * steps) if quick else max(1, steps // 2), left - steps
                if record < self._record:
                    self._record = record
                    self.offer(self.best)
        return self._record < before * (1 - 1e-9)


def rehearse(instance: Pacing, annealing: bool) -> None:
    """Compile the kernels."""
    problem = build_problem(instance)
    order = grouped(problem)
    work = np.zeros(len(order) + 1), np.zeros(len(problem.capacity))
    time_order(problem, order, *work)
    if annealing:
        anneal(problem, order, order, order, *work, np.zeros(1, np.int64), 0, 1.0, 1.0)
