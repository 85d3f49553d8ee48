"""The thesis' operators and shrinking living space (section 4), for any of the seven algorithms.

Unlike the thesis, overfull children are repaired.
"""

import math
from collections.abc import Callable

import numpy as np

from core.arrays import Floats, Ints
from core.evolution.options import GENERATIONS_WITHOUT_LIMITS
from core.evolution.run import evolve
from core.solving import Limits, Progress, Result
from core.sprints.archive import Archive, scored
from core.sprints.kernels.repairing import repair
from core.sprints.methods import AutoOptions, SprintOptions
from core.sprints.model import OBJECTIVES, SprintPlan, Sprints
from core.sprints.problem import EXCESS, OVERFULL, SHORTFALL, UNDERFILLED, Problem, build_problem
from core.sprints.start import find_start, rehearse

_SHRUNK_AT = 0.75
"""The share of the run after which no underfilled sprint is tolerated."""


class Assignments:
    """A gene per activity: its sprint, which is never past its deadline.

    `spent(evaluations)` is the share of the run that has passed. Every evaluated plan goes to `keep`,
    which returns the scores.
    """

    def __init__(
        self,
        problem: Problem,
        options: SprintOptions,
        spent: Callable[[int], float],
        keep: Callable[[Ints], Floats],
    ) -> None:
        self._problem, self._options, self._spent, self._keep = problem, options, spent, keep
        self._urgent = np.lexsort((-problem.duration, problem.last))
        self._evaluations = 0
        self._widest = np.zeros(2)

    def random(self, count: int, random: np.random.Generator) -> Ints:
        genes = self._drawn(count, random)
        if self._options.shrinking:
            self._widest = scored(self._problem, genes)[:, [UNDERFILLED, SHORTFALL]].max(axis=0)
        return genes

    def _drawn(self, count: int, random: np.random.Generator) -> Ints:
        return random.integers(self._problem.last + 1, size=(count, len(self._problem.last)))

    def vary(self, mothers: Ints, fathers: Ints, random: np.random.Generator) -> Ints:
        options, count = self._options, len(mothers)
        crossed = (random.random((count, 1)) < options.crossover) & (random.random(mothers.shape) < 0.5)
        shifted = random.random(mothers.shape) < options.activity_shift
        children = np.where(shifted, self._drawn(count, random), np.where(crossed, fathers, mothers))
        for child in np.flatnonzero(random.random(count) < options.sprint_swap):
            row, early = children[child], random.integers(self._problem.sprints)
            forward = row == early
            late = random.integers(
                early, self._problem.last[forward].min(initial=self._problem.sprints - 1) + 1
            )
            row[row == late] = early
            row[forward] = late
        return children

    @property
    def tolerated(self) -> Floats:
        """How many sprints may be underfilled by now, and by how much in all."""
        return self._widest * max(0.0, 1 - self._spent(self._evaluations) / _SHRUNK_AT)

    def evaluate(self, genes: Ints) -> tuple[Floats, Floats]:
        problem = self._problem
        left = int(self.tolerated[0]) if self._options.merge else problem.sprints
        repair(problem, genes, self._urgent, left, np.empty(problem.sprints))
        scores = self._keep(genes)
        violation = self._violation(scores)
        self._evaluations += len(genes)
        return scores[:, : len(OBJECTIVES)].copy(), violation

    def violation(self, genes: Ints) -> Floats:
        return self._violation(scored(self._problem, genes))

    def _violation(self, scores: Floats) -> Floats:
        """Equations 16 and 17. A plan that stayed overfull is worse than any that is merely underfilled."""
        beyond, most = (scores[:, [UNDERFILLED, SHORTFALL]] - self.tolerated).clip(0), self._problem.most
        overfull = scores[:, OVERFULL] + scores[:, EXCESS] / most
        return beyond[:, 0] + beyond[:, 1] / most + 2 * self._problem.sprints * overfull

    def solution(self, genes: Ints) -> Ints:
        return genes.copy()


def solve(
    instance: Sprints, options: SprintOptions, limits: Limits, progress: Progress[SprintPlan]
) -> Result[SprintPlan]:
    problem, most = build_problem(instance), AutoOptions().points
    fallback, archive = Archive(instance, problem, progress), Archive(instance, problem, progress)
    if reason := find_start(instance, problem, fallback, limits):
        return progress.infeasible(reason)
    generations = math.inf if options.generations is None else options.generations + 1
    planned = min(options.evaluations or math.inf, generations * options.population)
    if math.isinf(planned) and math.isinf(limits.time_limit):
        planned = GENERATIONS_WITHOUT_LIMITS * options.population
    due = 1.0

    def keep(rows: Ints) -> Floats:
        nonlocal due
        scores = archive.add(rows)
        if limits.elapsed >= due:
            due *= 2
            archive.preview(most)
        return scores

    def spent(made: int) -> float:
        """By count where there is one, so that the run repeats under its seed."""
        return made / planned if math.isfinite(planned) else limits.elapsed / max(limits.time_limit, 1e-9)

    progress.phase("Searching")
    # What is feasible to the algorithm may be underfilled, so the run's front comes from the archive instead.
    bred = evolve(
        options.algorithm, Assignments(problem, options, spent, keep), options, limits, Progress(limits)
    )
    progress.details.update(bred.details)
    if not len(archive) and len(fallback):
        progress.log("No bred plan fitted its sprints, so a packed one is given.")
        archive = fallback
    archive.publish()
    return progress.front_result()


def prepare(instance: Sprints, options: SprintOptions) -> None:
    problem = rehearse()
    repair(problem, problem.last[None].copy(), problem.by_size, 0, np.empty(1))
