"""Corne, Jerram, Knowles and Oates, "PESA-II: region-based selection in evolutionary multiobjective
optimization"."""

import numpy as np
from numpy.random import Generator

from core.arrays import Floats, Ints
from core.evolution.algorithms.algorithm import Algorithm
from core.evolution.encoding import Genes
from core.evolution.indicators import normalised
from core.evolution.options import Pesa2Options
from core.evolution.population import Population, tournament


class Pesa2(Algorithm):
    """The population is the archive, so it holds only individuals that none dominates."""

    def __init__(self, first: Population, options: Pesa2Options, random: Generator) -> None:
        super().__init__(first, options, random)
        self.population = first[first.best()]

    def parents(self, count: int) -> tuple[Genes, Genes]:
        order, starts, sizes = self._boxes(self.population.objectives)
        boxes = tournament(sizes, 2 * count, self.random)
        rows = order[starts[boxes] + self.random.integers(sizes[boxes])]
        return self.population.genes[rows[:count]], self.population.genes[rows[count:]]

    def admit(self, children: Population) -> None:
        pool = children + self.population
        rows = pool.best()
        if len(rows) > self.size:
            # Keeping every box's first member, then every second, is the same as thinning the fullest box.
            rows = self.random.permutation(rows)
            order, starts, sizes = self._boxes(pool.objectives[rows])
            turn = np.empty_like(order)
            turn[order] = np.arange(len(rows)) - np.repeat(starts, sizes)
            rows = rows[turn.argsort(kind="stable")[: self.size]]
        self.population = pool[rows]

    def _boxes(self, objectives: Floats) -> tuple[Ints, Ints, Ints]:
        """The rows sorted by their box of the grid, where each occupied box starts, and how many it holds."""
        side = 2**self.options.bisections
        boxes = np.minimum(np.floor(normalised(objectives) * side), side - 1)
        order = np.lexsort(boxes.T)
        starts = np.flatnonzero(np.diff(boxes[order], axis=0, prepend=-1).any(axis=1))
        return order, starts, np.diff(starts, append=len(order))
