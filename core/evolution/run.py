"""Runs any of the algorithms on any encoding, within the limits."""

import math
from typing import Any

import numpy as np

from core.evolution.algorithms import CLASSES
from core.evolution.encoding import Encoding, Genes, Observer, Tightening
from core.evolution.options import GENERATIONS_WITHOUT_LIMITS, EvolutionOptions
from core.evolution.population import Population
from core.solving import Limits, Progress, Result

# Limits are checked between slices of a population, which grow or shrink to take about this long.
SLICE_SECONDS = 0.1


def evolve(
    name: str, encoding: Encoding, options: EvolutionOptions, limits: Limits, progress: Progress[Any]
) -> Result[Any]:
    """The front of all feasible individuals that the algorithm evaluates, whether or not they survive.

    `options` are of the class that `ALGORITHMS` gives for `name`, or of a subclass.
    """
    size, random = options.population, np.random.default_rng(limits.seed)
    evaluator = _Evaluator(encoding, _most_evaluations(options, limits), limits, progress)
    observe = encoding.observe if isinstance(encoding, Observer) else None
    judge = encoding.violation if isinstance(encoding, Tightening) else None
    generation = 0
    first = evaluator.evaluate(encoding.random(size, random))
    algorithm = None if first is None else CLASSES[name](first, options, random)
    while algorithm:
        generation, born = divmod(evaluator.count - size, size)
        if judge and not born:
            for kept in algorithm.populations():
                kept.violation[:] = judge(kept.genes)
        if observe and not born:
            survivors = algorithm.population
            observe(generation, survivors.genes, survivors.objectives, survivors.violation)
        if evaluator.done:
            break
        mothers, fathers = algorithm.parents(min(algorithm.batch, size - born))
        if (children := evaluator.evaluate(encoding.vary(mothers, fathers, random))) is None:
            break
        algorithm.admit(children)
    progress.details.update(evaluations=evaluator.count, generations=generation)
    return progress.front_result()


def _most_evaluations(options: EvolutionOptions, limits: Limits) -> float:
    generations = options.generations
    if generations is None and options.evaluations is None and math.isinf(limits.time_limit):
        generations = GENERATIONS_WITHOUT_LIMITS
    bred = math.inf if generations is None else (generations + 1) * options.population
    return min(bred, options.evaluations or math.inf)


class _Evaluator:
    """Counts evaluations and reports each new point of the front."""

    def __init__(self, encoding: Encoding, most: float, limits: Limits, progress: Progress[Any]) -> None:
        self._encoding, self._most, self._limits, self._progress = encoding, most, limits, progress
        self._slice = 4
        self._known: Population | None = None
        self.count = 0

    @property
    def done(self) -> bool:
        # Even a run that is stopped at once evaluates one slice, to have something to show.
        return self.count >= self._most or (self.count > 0 and self._limits.reached() is not None)

    def evaluate(self, genes: Genes) -> Population | None:
        """The evaluated population, or None if a limit came first."""
        whole, start = None, 0
        while start < len(genes) and not self.done:
            rows = genes[start : start + int(min(self._slice, self._most - self.count))]
            began = self._limits.elapsed
            part = Population(rows, *self._encoding.evaluate(rows))
            seconds = max(self._limits.elapsed - began, 1e-6)
            self._slice = max(1, min(8 * self._slice, int(len(rows) * SLICE_SECONDS / seconds)))
            whole = part if whole is None else whole + part
            start += len(rows)
            self.count += len(rows)
        if whole is not None:
            self._report(whole[whole.violation == 0])
        return whole if start == len(genes) else None

    def _report(self, feasible: Population) -> None:
        if not len(feasible):
            return
        # Only points are remembered, since copying the genes of a long front would cost more than the search.
        points = Population(feasible.genes[:, :0], feasible.objectives, feasible.violation)
        joint = points if self._known is None else self._known + points
        best, old = joint.best(), len(joint) - len(points)
        self._known = joint[best]
        for row in best[best >= old] - old:
            objectives = feasible.objectives[row].tolist()
            if self._progress.front.wants(objectives):
                self._progress.offer_point(objectives, self._encoding.solution(feasible.genes[row]))
