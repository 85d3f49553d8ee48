"""The `genetic` method: epochs of breeding on every core, each followed by annealing where timing matters."""

import math
import time
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from core.arrays import Ints
from core.project.breeder import Breeder
from core.project.methods import GeneticOptions
from core.project.model import Project, Schedule
from core.project.network import earliest_starts, sort_network
from core.project.packing import Packed
from core.project.preparation import solving
from core.project.problem import Problem, build_problem
from core.project.shifter import Shifter
from core.solving import Limits, Progress, Result
from core.solving.compiled import compile_both
from core.solving.threads import run_sliced

_PATIENCE = 6
"""The search ends by itself after this many full-sized epochs in a row have found nothing."""


class Ground:
    """What the threads of one search share."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.network = problem, sort_network(problem)
        self.packed = Packed(problem, self.network)


def needs_annealing(problem: Problem) -> bool:
    """Whether the best plan may be one that starts an activity later than it could."""
    links = problem.links
    plain_links = (links.from_finish > links.to_finish).all() and (links.lag >= 0).all()
    return problem.cost_matters or bool(problem.windows) or not plain_links


class Genetic:
    """One thread's epochs, each five times the size of the one before. Given `children`, no clock is used."""

    def __init__(
        self,
        ground: Ground,
        limits: Limits,
        progress: Progress[Schedule],
        thread: int,
        children: int | None = None,
    ) -> None:
        self._problem, self._limits, self._progress = ground.problem, limits, progress
        self._random = np.random.default_rng([limits.seed, thread])
        self._breeder = Breeder(ground.problem, ground.network, ground.packed, self._random)
        self._allowance, self._size, self._rate = children, 200, math.inf
        self._full_size = 60 * ground.problem.activities**2 + 1000
        self._annealing = 0.5 if ground.problem.cost_weight else 0.15 * needs_annealing(ground.problem)
        self._own_best, self._fruitless = math.inf, 0

    @cached_property
    def _shifter(self) -> Shifter:
        return Shifter(self._problem, self._random)

    @property
    def finished(self) -> bool:
        if self._allowance is not None:
            return self._breeder.children >= self._allowance
        return self._fruitless >= _PATIENCE

    def run(self) -> Iterator[None]:
        while not self.finished:
            yield from self.epoch()

    def epoch(self) -> Iterator[None]:
        """An epoch that would leave too little for the next takes all that is left."""
        breeder, began, before = self._breeder, time.monotonic(), self._breeder.children
        size, seconds = self._size, math.inf
        self._size = min(5 * size, self._full_size)
        if self._allowance is not None:
            size = self._allowance - before if size + self._size > self._allowance - before else size
        elif size + self._size > self._rate * (left := 0.98 * self._limits.remaining * (1 - self._annealing)):
            size, seconds = int(self._rate * left) + 100, max(left, 1e-6)

        def done() -> float:
            return (
                (breeder.children - before) / size
                if math.isinf(seconds)
                else (time.monotonic() - began) / seconds
            )

        self._fruitless += size >= self._full_size
        joined = self._allowance is not None
        for _ in breeder.epoch(size, done):
            if breeder.objective < self._own_best:
                self._offer(*breeder.best())
            if not joined and done() > 0.75 and (best := self._progress.solution):
                breeder.adopt(*self._problem.arrays_of(best))
                joined = True
            yield
        spent = time.monotonic() - began
        self._rate = (breeder.children - before) / max(spent, 1e-6)
        if self._annealing:
            yield from self._anneal(size)

    def _offer(self, starts: Ints, modes: Ints) -> None:
        objective = self._problem.objective(self._problem.schedule(starts, modes))
        if objective < self._own_best - 1e-12 * abs(objective):
            self._fruitless = 0
            self._problem.offer(self._progress, starts, modes)
        self._own_best = min(self._own_best, objective, self._breeder.objective)

    def _anneal(self, children: int) -> Iterator[None]:
        """Three rounds from the epoch's best plan, each cooler than the last."""
        problem = self._problem
        plan = self._breeder.best() if self._breeder.objective < math.inf else self._unlevelled_plan()
        moves = int(children * (problem.activities + 20) * self._annealing / (1 - self._annealing))
        best = self._breeder.objective
        for heat, share, left in ((0.6, 0.5, 0.5), (0.15, 0.3, 0.6), (0.03, 0.2, 1.0)) if plan else ():
            assert plan is not None
            seconds = math.inf if self._allowance else 0.95 * left * self._limits.remaining
            found = yield from self._shifter.anneal(*plan, int(moves * share), heat, seconds=seconds)
            if found and (objective := problem.objective(problem.schedule(*found))) <= best:
                plan, best = found, objective
                self._offer(*found)

    def _unlevelled_plan(self) -> tuple[Ints, Ints] | None:
        """One that keeps the links and time windows at least."""
        problem = self._problem
        shortest = np.lexsort((problem.duration, problem.owner))[problem.first_mode[:-1]]
        drawn = self._random.integers(
            problem.first_mode[:-1], problem.first_mode[1:], (20, problem.activities)
        )
        for modes in (self._breeder.best()[1], shortest, *drawn):
            if (starts := earliest_starts(problem, modes)) is not None:
                return starts, modes
        return None


@solving
def solve(
    problem: Problem, options: GeneticOptions, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    ground = Ground(problem)
    progress.phase("Searching")
    run_sliced(
        lambda thread: Genetic(ground, limits, progress, thread, options.children).run(),
        limits,
        lambda: progress.proved,
    )
    return progress.result()


def _rehearsal() -> Problem:
    activities = [{"name": name, "modes": [{"duration": 1}]} for name in "AB"]
    return build_problem(Project.parse({"name": "Rehearsal", "horizon": 3, "activities": activities}))


def rehearse_breeding() -> None:
    ground = Ground(_rehearsal())
    next(Breeder(ground.problem, ground.network, ground.packed, np.random.default_rng(0)).epoch(1, lambda: 1))


def rehearse_annealing(wanted: bool = True) -> None:
    if wanted:
        next(
            Shifter(_rehearsal(), np.random.default_rng(0)).anneal(
                np.zeros(2, np.int64), np.arange(2), 1, 1.0
            )
        )


def prepare(instance: Project, options: object) -> None:
    compile_both(rehearse_breeding, partial(rehearse_annealing, needs_annealing(build_problem(instance))))
