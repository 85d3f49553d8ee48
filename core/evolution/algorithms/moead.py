"""Zhang and Li, "MOEA/D: a multiobjective evolutionary algorithm based on decomposition", with Tchebycheff
subproblems and the limit on replacements of Li and Zhang (2009)."""

import itertools
import math

import numpy as np
from numpy.random import Generator

from core.arrays import Floats
from core.evolution.algorithms.algorithm import Algorithm
from core.evolution.encoding import Genes
from core.evolution.options import MoeadOptions
from core.evolution.population import Population, squared_distances

BATCH = 50


class Moead(Algorithm):
    def __init__(self, first: Population, options: MoeadOptions, random: Generator) -> None:
        super().__init__(first, options, random)
        self.batch = BATCH
        directions = _directions(self.size, first.objectives.shape[1])
        # A subproblem's optimum lies along the inverse of its weights.
        weights = 1 / np.maximum(directions, 1e-4)
        self._weights = weights / weights.sum(axis=1, keepdims=True)
        self._near = squared_distances(directions).argsort(axis=1, kind="stable")[:, : options.neighbours]
        self._waiting = np.empty(0, dtype=np.int64)
        self._least_violation = math.inf
        self._update_ideal(first)

    def parents(self, count: int) -> tuple[Genes, Genes]:
        if not len(self._waiting):
            self._waiting = self.random.permutation(self.size)
        self._turn, self._waiting = self._waiting[:count], self._waiting[count:]
        self._local = self.random.random(count) < self.options.neighbour_chance
        near = self._near[self._turn, self.random.integers(self._near.shape[1], size=(2, count))]
        mothers, fathers = np.where(self._local, near, self.random.integers(self.size, size=(2, count)))
        return self.population.genes[mothers], self.population.genes[fathers]

    def admit(self, children: Population) -> None:
        self._update_ideal(children)
        pool = self.population + children
        # Objectives in different units would leave all but the largest without a say.
        span = pool.objectives[pool.violation == pool.violation.min()].max(axis=0) - self._ideal
        points = (pool.objectives - self._ideal) / np.where(span > 0, span, 1)
        held = (points[: self.size] * self._weights).max(axis=1)
        offers = np.full((len(children), self.size), -np.inf)
        for values, weights in zip(points[self.size :].T, self._weights.T, strict=True):
            np.maximum(offers, values[:, None] * weights, out=offers)
        allowed = np.repeat(~self._local[:, None], self.size, axis=1)
        np.put_along_axis(allowed, self._near[self._turn], True, axis=1)
        rows, violation = np.arange(self.size), self.population.violation.copy()
        hopeful = allowed & ((offers <= held) | (children.violation[:, None] < violation))
        for child in np.flatnonzero(hopeful.any(axis=1)):
            offer, excess = offers[child], children.violation[child]
            wins = allowed[child] & np.where(excess == violation, offer <= held, excess < violation)
            places = self.random.permutation(np.flatnonzero(wins))[: self.options.replacements]
            rows[places], held[places], violation[places] = self.size + child, offer[places], excess
        self.population = pool[rows]

    def _update_ideal(self, newcomers: Population) -> None:
        """The best of each objective, among the least violating individuals so far."""
        least = newcomers.violation.min()
        best = newcomers.objectives[newcomers.violation == least].min(axis=0)
        if least < self._least_violation:
            self._least_violation, self._ideal = least, best
        elif least == self._least_violation:
            self._ideal = np.minimum(self._ideal, best)


def _directions(count: int, width: int) -> Floats:
    """`count` points spread over the simplex: from a lattice, each the furthest from those before it."""
    if width == 1:
        return np.ones((count, 1))
    steps = next(steps for steps in itertools.count(1) if math.comb(steps + width - 1, steps) >= count)
    bars = np.array(list(itertools.combinations(range(steps + width - 1), width - 1)))
    lattice = (np.diff(bars, axis=1, prepend=-1, append=steps + width - 1) - 1) / steps
    chosen, nearest = [], np.full(len(lattice), np.inf)
    for _ in range(count):
        chosen.append(lattice[nearest.argmax()])
        nearest = np.minimum(nearest, ((lattice - chosen[-1]) ** 2).sum(axis=1))
    return np.array(chosen)
