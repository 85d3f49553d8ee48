"""The `local-search` method: restarts of annealing on a stand-in, each followed by descent on the worst case."""

import itertools
import math
from collections.abc import Generator, Iterator

import numpy as np

from core.arrays import Floats, Ints
from core.solving import Limits, Progress, Result, tolerance
from core.solving.threads import run_sliced
from robust.sequencing import adversary
from robust.sequencing.annealer import Annealer, protected_costs
from robust.sequencing.descent import Descent
from robust.sequencing.incumbent import Incumbent
from robust.sequencing.infeasibility import obstacle
from robust.sequencing.methods import LocalSearchOptions
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.orders import deadline_order, is_feasible
from robust.sequencing.problem import build_problem
from robust.sequencing.timing import cheapest_timing

_PATIENCE = 30
_MOST_MOVES = 200_000_000


class LocalSearch:
    """One thread's restarts. It follows its own best order, so a seed gives the same orders every time."""

    def __init__(self, incumbent: Incumbent, thread: int) -> None:
        self._incumbent, self._problem = incumbent, incumbent.problem
        self._random = np.random.default_rng([incumbent.limits.seed, thread])
        self._annealer = Annealer(self._problem, self._random)
        self._order, self._cost = deadline_order(self._problem), math.inf
        for plan in incumbent.progress.inherited:
            number = {job.name: index for index, job in enumerate(self._problem.instance.jobs)}
            self._order = np.array([number[name] for name in plan.order], np.int64)
            self._cost = incumbent.progress.objective
        self._scenario = np.zeros(self._problem.risks)
        self._descent: Descent | None = None
        self.restarts = 0
        self.fruitless = 0

    def restart(self, descend: bool = True) -> Iterator[None]:
        """One restart, in slices. Each is longer than the one before."""
        jobs = self._problem.jobs
        first, most = min(4 * jobs**3 + 200, 4_000_000), min(10_000 * jobs**2, _MOST_MOVES)
        moves = int(min(most, first * 1.4 ** min(self.restarts, 40)))
        self.restarts, self.fruitless = self.restarts + 1, self.fruitless + 1
        if not is_feasible(self._problem, self._order):
            self._order = yield from self._annealer.repair(self._order, moves)
            if not is_feasible(self._problem, self._order):
                return
        if self._incumbent.progress.solution is None and moves > 1_000_000:
            self._incumbent.consider(self._order, seconds=0)
        # Prices make many near-ties, which only a cold search tells apart; unrelated costs need a warm one.
        heat = self._random.choice([0.4, 0.4, 0.1, 0.02]) if self.restarts > 1 else 0.4
        order = yield from self._annealer.anneal(self._stand_in(), self._order, moves, heat, heat / 8)
        if is_feasible(self._problem, order):
            yield from self._judge(order, jobs + moves // (100 * jobs) if descend else 0)

    def _stand_in(self) -> Floats:
        """Costs under which a cheap schedule tends to have a good worst case."""
        problem, arrays = self._problem, self._problem.arrays
        if self._scenario.any() and self._random.random() < 0.3:
            return problem.costs(self._scenario)
        timing = cheapest_timing(arrays.cost, arrays.duration, self._order)
        assert timing is not None
        exposure, rank = problem.exposure(timing.starts), int(arrays.budget)
        if arrays.budget == 0:
            return arrays.cost
        price = exposure[rank] if rank < len(exposure) else 0.0
        return protected_costs(problem, price * self._random.uniform(0.6, 1.1))

    def _judge(self, order: Ints, attacks: int) -> Generator[None, None, None]:
        incumbent = self._incumbent
        attack = incumbent.adversary.quick_attack(order)
        incumbent.offer(order, attack)
        yield
        if attacks and (attack.exact or self._problem.discrete):
            order = yield from self._descend(order, attack.exact, attacks)
            attack = incumbent.adversary.quick_attack(order)
        self._scenario += (attack.shares - self._scenario) / min(self.restarts, 5)
        if attack.guarantee < self._cost - tolerance(attack.guarantee):
            self._order, self._cost, self.fruitless = order, attack.guarantee, 0
            incumbent.consider(order, seconds=max(1.5, incumbent.limits.elapsed / 2))

    def _descend(self, order: Ints, exact: bool, attacks: int) -> Generator[None, None, Ints]:
        """Where the discrete adversary is too slow to ask often, the continuous one stands in for it."""
        judge = self._incumbent.adversary if exact else adversary.Adversary(self._problem, whole=False)
        if self._descent is None or self._descent.adversary is not judge:
            self._descent = Descent(judge)
        order, _ = yield from self._descent.descend(order, judge.quick_attack(order), attacks)
        return order


def solve(
    instance: Sequencing, options: LocalSearchOptions, limits: Limits, progress: Progress[Plan]
) -> Result[Plan]:
    problem = build_problem(instance)
    if reason := obstacle(problem):
        return progress.infeasible(reason)
    incumbent = Incumbent(problem, limits, progress)

    def work(thread: int) -> Iterator[None]:
        search = LocalSearch(incumbent, thread)
        for _ in range(options.restarts) if options.restarts else itertools.count():
            yield from search.restart()
            if options.restarts is None and search.fruitless >= _PATIENCE:
                return

    progress.phase("Searching")
    run_sliced(work, limits, lambda: False)
    return progress.result()


def rehearse(discrete: bool, descend: bool) -> None:
    """Run a restart on a tiny problem."""
    adversary.rehearse(discrete)
    limits = Limits()
    incumbent = Incumbent(adversary.rehearsal(discrete), limits, Progress(limits))
    for _ in LocalSearch(incumbent, 0).restart(descend):
        pass


def prepare(instance: Sequencing, options: object) -> None:
    rehearse(instance.uncertainty.discrete, descend=True)
