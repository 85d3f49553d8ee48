"""Deb, Pratap, Agarwal and Meyarivan, "A fast and elitist multiobjective genetic algorithm: NSGA-II"."""

import numpy as np

from core.arrays import Ints
from core.evolution.algorithms.algorithm import Elitist, in_order
from core.evolution.population import Population, crowding


class Nsga2(Elitist):
    def select(self, pool: Population) -> tuple[Ints, Ints]:
        ranks, room = pool.ranks(), np.zeros(len(pool))
        last = np.sort(ranks)[self.size - 1]
        for rank in np.flatnonzero(np.bincount(ranks)[: last + 1] > 1):
            layer = ranks == rank
            room[layer] = crowding(pool.objectives[layer])
        return in_order(np.lexsort((-room, ranks))[: self.size])
