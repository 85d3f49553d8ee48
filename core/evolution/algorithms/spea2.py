"""Zitzler, Laumanns and Thiele, "SPEA2: improving the strength Pareto evolutionary algorithm"."""

import math

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.evolution.algorithms.algorithm import Elitist
from core.evolution.indicators import normalised
from core.evolution.population import Population, dominates, squared_distances


class Spea2(Elitist):
    def select(self, pool: Population) -> tuple[Ints, Floats]:
        beats = dominates(pool.objectives[:, None], pool.violation[:, None], pool.objectives, pool.violation)
        rivals = beats.sum(axis=1) @ beats
        apart = squared_distances(normalised(pool.objectives))
        np.fill_diagonal(apart, np.inf)
        kth = math.isqrt(len(pool)) - 1
        badness = rivals + 1 / (np.sqrt(np.partition(apart, kth, axis=1)[:, kth]) + 2)
        rows = np.flatnonzero(rivals == 0)
        if len(rows) > self.size:
            rows = rows[_truncated(apart[np.ix_(rows, rows)], self.size)]
        else:
            rows = badness.argsort(kind="stable")[: self.size]
        return rows, badness[rows]


def _truncated(apart: Floats, size: int) -> Flags:
    """Drop the point with the nearest neighbour, then second nearest and so on, until `size` are left."""
    kept, nearest = np.ones(len(apart), dtype=bool), apart.min(axis=1)
    for _ in range(len(apart) - size):
        tied = np.flatnonzero(nearest == nearest.min())
        # Non-negative big-endian floats sort as their bytes do, which compares whole rows at once.
        lists = np.sort(apart[tied], axis=1).astype(">f8")
        gone = tied[lists.view(f"S{lists[0].nbytes}").argmin()]
        kept[gone] = False
        bereft = np.flatnonzero(kept & (apart[gone] == nearest))
        apart[:, gone] = nearest[gone] = np.inf
        nearest[bereft] = apart[bereft].min(axis=1)
    return kept
