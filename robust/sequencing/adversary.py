"""The exact worst case of an order: compiled searches first, and the LP or MILP for what they cannot finish."""

import math
from dataclasses import replace

import numpy as np

from core.arrays import Floats, Ints
from core.instances.uncertainty import Uncertainty
from core.solving import Limits, tolerance
from robust.sequencing.kernels import continuous, discrete
from robust.sequencing.kernels.relaxed import new_relaxed
from robust.sequencing.model import Job, Sequencing
from robust.sequencing.plans import Attack
from robust.sequencing.problem import Problem, build_problem
from robust.sequencing.timing import cheapest_timing

_WORK = 1.5e8
"""Array operations that a compiled search may spend on one order: roughly a tenth of a second."""


class Adversary:
    """Prices orders of one problem, reusing its work arrays. Each thread needs its own."""

    def __init__(self, problem: Problem, whole: bool | None = None) -> None:
        """`whole` overrides whether the instance's risks come true only in whole."""
        self.problem = problem
        self.whole = problem.discrete if whole is None else whole
        budget = min(problem.instance.uncertainty.gamma, problem.risks)
        self._arrays = problem.arrays._replace(budget=float(math.floor(budget) if self.whole else budget))
        self._path = new_relaxed(self._arrays)
        self._game = continuous.new_game(self._arrays)
        self._hunt = discrete.new_hunt(self._arrays)
        self._step = problem.cost_step if self.whole or budget == 0 else 0.0

    def finish(self, order: Ints, attack: Attack, limits: Limits, enough: float = math.inf) -> Attack:
        """Make a quick attack exact, unless it already costs `enough` or the limits end the search."""
        if attack.exact or attack.cost >= enough or limits.reached():
            return attack
        from robust.sequencing.adversary_model import solve_adversary  # Loads the MILP layer, rarely needed.

        return solve_adversary(replace(self.problem, arrays=self._arrays), order, self.whole, limits, attack)

    def quick_attack(self, order: Ints, enough: float = math.inf) -> Attack:
        """What the compiled searches alone can say. An order without a timing costs infinity."""
        self._path.order[:] = order
        stop_at = math.inf if self.whole else enough
        low, high = continuous.attack(self._arrays, self._path, self._game, stop_at, _WORK)
        shares = self._game.best.copy()
        if math.isinf(high) and low < stop_at:
            high = self._fixed_timing_worst_case(order)
        if not self.whole or math.isinf(low):
            return Attack(low, high, shares)
        if self._step:
            high = self._step * math.floor((high + tolerance(high)) / self._step)
        return self._whole_attack(order, self._rounded(order, shares, high), enough)

    def _rounded(self, order: Ints, shares: Floats, high: float) -> Attack:
        used = np.flatnonzero(shares)
        chosen = np.zeros(len(shares))
        chosen[used[np.argsort(-shares[used], kind="stable")[: int(self._arrays.budget)]]] = 1.0
        timing = cheapest_timing(self.problem.costs(chosen), self._arrays.duration, order)
        assert timing is not None
        return Attack(timing.cost, high, chosen)

    def _whole_attack(self, order: Ints, known: Attack, enough: float) -> Attack:
        if known.exact or known.cost >= enough or self._arrays.budget > discrete.MOST_LEVELS:
            return known
        step = max(self._step * 0.999, tolerance(known.cost) / 100)
        enough = min(enough, known.at_most - tolerance(known.cost) / 100)
        timings = int(_WORK / (4 * self._path.table.size + 100 * len(order))) + 1
        cost, complete = discrete.attack(
            self._arrays, self._path, self._hunt, known.cost, enough, step, timings
        )
        if cost > known.cost:
            shares = np.zeros(self.problem.risks)
            shares[self._hunt.best[: np.argmax(self._hunt.best < 0)]] = 1.0
            known = Attack(cost, known.at_most, shares)
        return known._replace(at_most=known.cost) if complete else known

    def _fixed_timing_worst_case(self, order: Ints) -> float:
        """A limit on the worst case: the cheapest nominal timing, kept whatever happens."""
        timing = cheapest_timing(self._arrays.cost, self._arrays.duration, order)
        assert timing is not None
        return self.problem.fixed_worst_case(timing.starts, self._arrays.budget)


def worst_case(problem: Problem, order: Ints, limits: Limits, discrete: bool | None = None) -> Attack:
    """The worst case of one feasible order, or a range for it if the limits end the search."""
    adversary = Adversary(problem, discrete)
    return adversary.finish(order, adversary.quick_attack(order), limits)


def rehearsal(whole: bool) -> Problem:
    """A tiny problem on which kernels are called once, to compile or load them."""
    jobs = tuple(
        Job(name=name, duration=1, start_costs=(1, 2, 2, 1.5), start_deviations=(3, 2, 2, 3)) for name in "AB"
    )
    uncertainty = Uncertainty(gamma=1, discrete=whole)
    return build_problem(Sequencing(name="Rehearsal", horizon=4, uncertainty=uncertainty, jobs=jobs))


def prepare(instance: Sequencing, options: object) -> None:
    rehearse(instance.uncertainty.discrete)


def rehearse(whole: bool) -> None:
    adversary = Adversary(rehearsal(whole))
    adversary.quick_attack(np.arange(2))
    if adversary.whole:
        adversary._whole_attack(np.arange(2), Attack(0.0, 9.0, np.zeros(0)), math.inf)
