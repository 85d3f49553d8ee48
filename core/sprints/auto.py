"""The default method: enumeration if that is quick, else packing and then annealing under varied weights."""

from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from core.arrays import Floats, Ints
from core.evolution.indicators import normalised
from core.solving import Limits, Progress, Result
from core.solving.threads import run_sliced
from core.sprints.archive import Archive, regrets
from core.sprints.bounds import fewest_sprints, why_impossible
from core.sprints.exact import enumerate_plans, is_tiny
from core.sprints.methods import AutoOptions
from core.sprints.model import OBJECTIVES, SprintPlan, Sprints
from core.sprints.packing import annealed, concentrated, fullest_first, placed, unloaded
from core.sprints.problem import (
    COUNT,
    EXCESS,
    OVERFULL,
    SCORES,
    SHORTFALL,
    UNDERFILLED,
    Problem,
    build_problem,
)
from core.sprints.start import NO_DIVISION, find_start, rehearse

_WIDTH = len(OBJECTIVES)
_SLACKS = (0, 0.01, 0.003, 0.02)
"""Shares of a sprint that may stay free. Filling each to the brim can use up the short activities too soon."""
_PACKING_SHARE = 0.4
_PACKING_ATTEMPTS = 40
_FIRST_ROUND = 25
_LEAST_RUNS = 800
_LEAST_GAIN = 0.002
"""The search ends when doubling its effort brings a typical taste less than this share of the ranges."""


def solve(
    instance: Sprints, options: AutoOptions, limits: Limits, progress: Progress[SprintPlan]
) -> Result[SprintPlan]:
    problem = build_problem(instance)
    if not is_tiny(problem):
        return search(instance, options, limits, progress)
    progress.phase("Trying every plan")
    archive = Archive(instance, problem, progress)
    complete = enumerate_plans(problem, archive, limits)
    if complete and not len(archive):
        return progress.infeasible(why_impossible(instance, problem) or NO_DIVISION)
    archive.publish(proved=complete)
    return progress.front_result(complete)


def search(
    instance: Sprints, options: AutoOptions, limits: Limits, progress: Progress[SprintPlan]
) -> Result[SprintPlan]:
    problem = build_problem(instance)
    archive = Archive(instance, problem, progress, max(options.points, 300))
    progress.phase("Packing")
    if reason := find_start(instance, problem, archive, limits):
        return progress.infeasible(reason)
    if len(archive):
        archive.preview(options.points)
        bound = progress.details["sprints_needed"] = fewest_sprints(problem.duration, problem.most)
        _pack(problem, archive, bound, limits.within(_PACKING_SHARE * limits.remaining))
        progress.phase("Searching")
        _seed(problem, archive, limits)
        _Explorer(problem, archive, limits, options.points).run()
        archive.publish(options.points)
    return progress.front_result()


def prepare(instance: Sprints, options: AutoOptions) -> None:
    fullest_first(rehearse(), 0)


def _tightest(archive: Archive) -> tuple[Ints, int]:
    """The plan with the fewest sprints, with its rests taken out, and their number."""
    rows, values = archive.plans
    used, row = np.unique(rows[values[:, COUNT].argmin()], return_inverse=True)
    return row.astype(np.int64), len(used)


def _pack(problem: Problem, archive: Archive, bound: int, limits: Limits) -> None:
    """Look for a plan with as few sprints as `bound`."""

    def offer(packed: Ints | None, random: np.random.Generator) -> None:
        if packed is None or packed.max() >= _tightest(archive)[1]:
            return
        if archive.add(packed[None])[0, UNDERFILLED]:
            for trail in islice(unloaded(problem, packed, random), 2):
                archive.add(trail)

    def work(thread: int) -> Iterator[None]:
        random = np.random.default_rng([limits.seed, 1, thread])
        for share in _SLACKS[thread :: limits.threads]:
            offer(placed(problem, fullest_first(problem, share * problem.most)), random)
            yield
        for packed in islice(concentrated(problem, _tightest(archive)[0], random), _PACKING_ATTEMPTS):
            offer(packed, random)
            yield

    def done() -> bool:
        return not archive.underfilled and _tightest(archive)[1] <= bound

    if not done():
        run_sliced(work, limits, done)


def _seed(problem: Problem, archive: Archive, limits: Limits) -> None:
    """Lay out the tightest packing, and looser ones down to the preferred fill, with ever more rests."""
    random = np.random.default_rng([limits.seed, 3])
    _lay_out(problem, archive, _tightest(archive)[0])
    for fill in np.linspace(max(problem.target, problem.least), problem.most, 3, endpoint=False).tolist():
        if limits.reached():
            return
        row = placed(problem, fullest_first(problem._replace(most=fill * (1 + 1e-9)), 0))
        if row is not None:
            if archive.add(row[None])[0, UNDERFILLED]:
                row = next(unloaded(problem, row, random))[-1]
            _lay_out(problem, archive, row)


def _lay_out(problem: Problem, archive: Archive, row: Ints) -> None:
    cycles = np.unique(np.linspace(0, len(np.unique(row)) // problem.work, 8).astype(int)).tolist()
    plans = (placed(problem, row, each) for each in cycles)
    archive.add(np.array([row, *(plan for plan in plans if plan is not None)]))


class _Explorer:
    """Each run draws weights, and anneals the known plan that suits them best."""

    def __init__(self, problem: Problem, archive: Archive, limits: Limits, points: int) -> None:
        self._problem, self._archive, self._limits, self._points = problem, archive, limits, points
        self._runs, self._round, self._before = count(1), _FIRST_ROUND, archive.plans[1]
        self._spent = False

    def run(self) -> None:
        if not self._limits.reached():
            run_sliced(self._work, self._limits, lambda: self._spent)

    def _work(self, thread: int) -> Iterator[None]:
        random = np.random.default_rng([self._limits.seed, 2, thread])
        while True:
            self._archive.add(self._anneal(random))
            if (runs := next(self._runs)) >= self._round and thread == 0:
                self._round *= 2
                self._spent = abs(self._gain()) < _LEAST_GAIN and runs >= _LEAST_RUNS
                self._archive.preview(self._points)
            yield

    def _gain(self) -> float:
        before, now = self._before, self._archive.plans[1]
        self._before = now
        regret = regrets(normalised(np.concatenate([before, now])), 200)
        return float((regret[:, : len(before)].min(axis=1) - regret[:, len(before) :].min(axis=1)).mean())

    def _anneal(self, random: np.random.Generator) -> Ints:
        problem, (rows, values) = self._problem, self._archive.plans
        size = rows.shape[1]
        units = np.array([1, 1, 1, 1, (problem.most / 10) ** 2])
        weights = np.zeros(SCORES)
        # Lopsided tastes push out the ends of the front, whose ranges scale all later weights.
        taste = random.dirichlet(np.full(_WIDTH, 0.1 if random.random() < 0.25 else 0.5)) + 1e-4
        weights[:_WIDTH] = taste / np.maximum(np.ptp(values, axis=0), units)
        row = rows[(values * weights[:_WIDTH]).sum(axis=1).argmin()]
        if random.random() < 0.3:
            row = rows[random.integers(len(rows))]
        if random.random() < 0.1:  # Single moves are slow to change the rhythm of a whole plan.
            relaid = placed(problem, row, int(random.integers(2 + size // problem.work)))
            row = row if relaid is None else relaid
        heat = 10 ** random.uniform(-2, 0.5) / size
        self._penalise(weights, heat, size, random)
        return annealed(problem, row, weights, heat, 200, random)

    def _penalise(self, weights: Floats, heat: float, size: int, random: np.random.Generator) -> None:
        """A small plan may have to pass through faults to reach a better one; a large one would keep some."""
        lenient = random.random() < 4 / size
        penalty = heat * 10 ** random.uniform(0, 1) if lenient else 100.0
        weights[[UNDERFILLED, SHORTFALL]] = penalty, penalty / self._problem.most
        weights[[OVERFULL, EXCESS]] = (2 * penalty, 2 * penalty / self._problem.most) if lenient else (-1, 0)
