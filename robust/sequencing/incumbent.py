"""The best order so far, shared by all the threads of a search."""

import threading

import numpy as np

from core.arrays import Ints
from core.solving import Limits, Progress, tolerance
from robust.sequencing.adversary import Adversary
from robust.sequencing.model import Plan
from robust.sequencing.plans import Attack, make_plan
from robust.sequencing.problem import Problem


class Incumbent:
    def __init__(self, problem: Problem, limits: Limits, progress: Progress[Plan]) -> None:
        self.problem, self.limits, self.progress = problem, limits, progress
        arrays = problem.arrays
        self.step = problem.cost_step if problem.discrete or arrays.budget == 0 else 0.0
        dearest = np.where(np.isfinite(arrays.cost), arrays.cost, -np.inf).max(axis=1)
        ceiling = float(dearest.sum() + arrays.budget * arrays.risk_effect.max(initial=0.0))
        self._ceiling = ceiling + 1 + 10 * tolerance(ceiling)
        self.improved_at = 0.0
        self._lock = threading.Lock()
        self._local = threading.local()

    @property
    def cut(self) -> float:
        """Only an order that costs less than this is wanted."""
        best = self.progress.objective
        return self._ceiling if best == np.inf else best - max(0.999 * self.step, tolerance(best) / 20)

    @property
    def adversary(self) -> Adversary:
        """The calling thread's own."""
        if not hasattr(self._local, "adversary"):
            self._local.adversary = Adversary(self.problem)
        return self._local.adversary

    def offer(self, order: Ints, attack: Attack) -> None:
        with self._lock:
            if attack.guarantee < self.progress.objective - tolerance(attack.guarantee) / 100:
                self.progress.offer(attack.guarantee, make_plan(self.problem, order, attack))
                self.improved_at = self.limits.elapsed

    def consider(self, order: Ints, seconds: float = np.inf) -> Attack:
        """Price an order, as far as needed or as `seconds` allow, and keep it if it is the best."""
        cut = self.cut
        attack = self.adversary.quick_attack(order, cut)
        self.offer(order, attack)
        attack = self.adversary.finish(order, attack, self.limits.within(seconds), cut)
        self.offer(order, attack)
        return attack

    def raise_bound(self, bound: float) -> None:
        if self.step and np.isfinite(bound):
            bound = self.step * np.ceil((bound - tolerance(bound)) / self.step)
        self.progress.raise_bound(bound)
