"""Nebro, Durillo, Luna, Dorronsoro and Alba, "MOCell: a cellular genetic algorithm for multiobjective
optimization", in its synchronous form."""

import math

import numpy as np
from numpy.random import Generator

from core.arrays import Flags, Ints
from core.evolution.algorithms.algorithm import Algorithm
from core.evolution.encoding import Genes
from core.evolution.options import MocellOptions
from core.evolution.population import Population, crowding, dominates


class Mocell(Algorithm):
    def __init__(self, first: Population, options: MocellOptions, random: Generator) -> None:
        super().__init__(first, options, random)
        # Each row of the torus runs on into the next, so that any population fills it.
        width = max(2, math.isqrt(self.size))
        steps = np.array([down * width + right for down in (0, -1, 1) for right in (0, -1, 1)])
        self._around = (np.arange(self.size)[:, None] + steps) % self.size
        self._archive = first[first.best()]

    def populations(self) -> tuple[Population, ...]:
        return self.population, self._archive

    def parents(self, count: int) -> tuple[Genes, Genes]:
        grid = self.population
        one, other = self._around[np.arange(count), self.random.integers(9, size=(2, 2, count))]
        mothers, fathers = np.where(_beats(grid, other, one), other, one)
        return grid.genes[mothers], grid.genes[fathers]

    def admit(self, children: Population) -> None:
        pool, cells = self.population + children, np.arange(self.size)
        young = cells + self.size
        room = crowding(pool.objectives[np.column_stack([self._around, young])])
        wins = _beats(pool, young, cells) | (~_beats(pool, cells, young) & (room[:, -1] >= room[:, 0]))
        rows = np.where(wins, young, cells)
        self._remember(children)
        returning = min(len(self._archive), round(self.options.feedback * self.size))
        chosen = self.random.permutation(len(self._archive))[:returning]
        rows[self.random.permutation(self.size)[:returning]] = len(pool) + chosen
        self.population = (pool + self._archive)[rows]

    def _remember(self, children: Population) -> None:
        pool = children + self._archive
        rows = pool.best()
        while len(rows) > self.size:
            rows = np.delete(rows, crowding(pool.objectives[rows]).argmin())
        self._archive = pool[rows]


def _beats(pool: Population, rows: Ints, others: Ints) -> Flags:
    return dominates(
        pool.objectives[rows], pool.violation[rows], pool.objectives[others], pool.violation[others]
    )
