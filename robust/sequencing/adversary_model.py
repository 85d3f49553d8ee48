"""The exact adversary as an LP or MILP, for orders that the compiled searches cannot finish.

It has the value of the thesis' (5.14)-(5.19) and (5.30)-(5.35). Cells are generated: the model over the cells
known so far gives a limit and a scenario, and timing the order under it gives a cost and new cells.
"""

import math
from dataclasses import replace

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.milp import Listeners, Solver
from core.solving import Backend, Limits, Status, tolerance
from robust.sequencing.formulation import effects_by_cell
from robust.sequencing.plans import Attack
from robust.sequencing.potentials import Potentials, cheapest_through
from robust.sequencing.problem import Problem
from robust.sequencing.timing import cheapest_timing, offset_costs

_NEIGHBOURS = 2
"""How many cells beside the cheapest timing's each position may gain from one whole scenario."""

_NOISE = 1e-11


def solve_adversary(
    problem: Problem, order: Ints, discrete: bool, limits: Limits, start: Attack | None = None
) -> Attack:
    """The worst case of a feasible order, or a finite range around it if the limits end first."""
    limits = replace(limits, backend=Backend.HIGHS, threads=1)
    budget = float(math.floor(problem.arrays.budget)) if discrete else problem.arrays.budget
    search = _Search(problem, order, budget, discrete)
    if start is not None:
        search.consider(start.shares)
        search.limit(start.at_most)
    if discrete:
        # The continuous adversary is quick, and gives a limit and a scenario to round.
        relaxed = _Search(problem, order, budget, False)
        relaxed.consider(search.best.shares)
        if not search.best.exact:
            relaxed.run(limits.within(limits.remaining / 2))
        search.limit(relaxed.best.at_most)
        search.consider(relaxed.best.shares)
    search.run(limits)
    return search.best._replace(at_most=max(search.best.cost, search.best.at_most))


class _Search:
    def __init__(self, problem: Problem, order: Ints, budget: float, discrete: bool) -> None:
        a = problem.arrays
        self._problem, self._order, self._budget, self._discrete = problem, order, budget, discrete
        self._step = problem.cost_step if discrete else 0.0
        self._earliest, self._table = offset_costs(a.cost, a.duration, order)
        cells = (order * problem.horizon + self._earliest)[:, None] + np.arange(self._table.shape[1])
        self._effects = effects_by_cell(problem)[cells.ravel()]
        self._wanted: Flags = np.zeros(self._table.shape, np.bool_)
        self.best = Attack(-math.inf, math.inf, np.zeros(problem.risks))
        self.consider(self.best.shares)

    def limit(self, at_most: float) -> None:
        if self._step and math.isfinite(at_most):
            at_most = min(at_most, self._step * math.floor((at_most + tolerance(at_most)) / self._step))
        self.best = self.best._replace(at_most=min(at_most, self.best.at_most))

    def consider(self, shares: Floats) -> None:
        """Time the order under a scenario, and want the cells of that timing."""
        problem, shares = self._problem, self._cleaned(shares)
        timing = cheapest_timing(problem.costs(shares), problem.arrays.duration, self._order)
        if timing is None:
            raise ValueError("the order has no feasible timing")
        if timing.cost > self.best.cost:
            self.best = Attack(timing.cost, self.best.at_most, shares)
        positions, offsets = np.arange(problem.jobs), timing.starts[self._order] - self._earliest
        self._wanted[positions, offsets] = True
        # Keeping this timing whatever happens is one of the planner's options.
        self.limit(problem.fixed_worst_case(timing.starts, self._budget))
        if self._discrete:
            self._want_rivals(shares)

    def _want_rivals(self, shares: Floats) -> None:
        """A MILP starts afresh each round, so spare cells pay; they only slow a warm LP down."""
        positions = np.arange(self._problem.jobs)
        through = cheapest_through(self._table + (self._effects @ shares).reshape(self._table.shape))
        for _ in range(_NEIGHBOURS):
            through[self._wanted] = np.inf
            offsets = through.argmin(axis=1)
            self._wanted[positions, offsets] |= through[positions, offsets] < self.best.at_most

    def run(self, limits: Limits) -> None:
        if self.best.exact or limits.reached():
            return
        graph = Potentials(self._table, self._effects, self._budget, self.best.at_most, self._discrete)
        listeners = Listeners(
            lambda _, values: self.consider(graph.shares(values)), lambda bound: self.limit(graph.cost(bound))
        )
        done = replace(limits, stop=lambda: self.best.exact or limits.stop())
        with Solver(graph.model, done) as solver:
            while (self._wanted & ~graph.cells).any():
                graph.add(self._wanted)
                outcome = solver.solve(listeners)
                if outcome.status is not Status.OPTIMAL or outcome.values is None or done.reached():
                    return
                if not self._discrete:
                    # The model's scenarios swing between extremes; cells from halfway settle it sooner.
                    self.consider((self.best.shares + graph.shares(outcome.values)) / 2)

    def _cleaned(self, shares: Floats) -> Floats:
        """The nearest scenario that is within the budget beyond any solver's tolerance."""
        if self._discrete:
            used = np.flatnonzero(shares > 1e-6)
            whole = np.zeros(len(shares))
            whole[used[np.argsort(-shares[used], kind="stable")[: int(self._budget)]]] = 1.0
            return whole
        shares = np.where(shares > _NOISE, np.minimum(shares, 1.0), 0.0)
        while (spent := shares.sum()) > self._budget:
            shares *= np.nextafter(self._budget / spent, 0.0)
        return shares
