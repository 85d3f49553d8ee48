"""Emmerich, Beume and Naujoks, "An EMO algorithm using the hypervolume measure as selection criterion"."""

import moocore
import numpy as np
from numpy.random import Generator

from core.arrays import Floats, Ints
from core.evolution.algorithms.algorithm import Elitist
from core.evolution.indicators import normalised
from core.evolution.options import SmsEmoaOptions
from core.evolution.population import Population, split_at

CORNER = 2.0

# Exact contributions take time exponential in the number of objectives, and would overrun time limits.
MOST_EXACT_OBJECTIVES = 4
SAMPLES = 1000


class SmsEmoa(Elitist):
    """Children are bred in batches, but individuals still leave one at a time."""

    def __init__(self, first: Population, options: SmsEmoaOptions, random: Generator) -> None:
        super().__init__(first, options, random)
        self.batch = options.batch

    def select(self, pool: Population) -> tuple[Ints, Floats]:
        safe, tied = split_at(pool.ranks(), self.size)
        points, left = normalised(pool.objectives[tied]), list(range(len(tied)))
        while len(safe) + len(left) > self.size:
            del left[self._contributions(points[left]).argmin()]
        # Parents are drawn with no regard to their quality.
        return np.concatenate([safe, tied[left]]), np.zeros(self.size)

    def _contributions(self, points: Floats) -> Floats:
        width = points.shape[1]
        if 2 <= width <= MOST_EXACT_OBJECTIVES:
            return moocore.hv_contributions(points, ref=np.full(width, CORNER))
        # In polar form: along each ray from the corner, only the point that reaches furthest adds volume.
        rays = np.abs(self.random.normal(size=(width, SAMPLES)))
        rays /= np.linalg.norm(rays, axis=0)
        reach = ((CORNER - points).T[:, None, :] / rays[:, :, None]).min(axis=0)
        second, first = np.partition(reach, -2, axis=1)[:, -2:].T ** width
        return np.bincount(reach.argmax(axis=1), first - second, len(points)).astype(np.float64)
