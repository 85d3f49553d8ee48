"""Zitzler and Künzli, "Indicator-based selection in multiobjective search": adaptive, by hypervolume."""

import numpy as np

from core.arrays import Floats, Ints
from core.evolution.algorithms.algorithm import Elitist, in_order
from core.evolution.indicators import normalised
from core.evolution.population import Population, split_at

CORNER = 2.0


class Ibea(Elitist):
    def select(self, pool: Population) -> tuple[Ints, Ints]:
        safe, tied = split_at(pool.violation, self.size)
        if len(safe):
            safe = safe[self._survivors(pool.objectives[safe], len(safe))]
        rows = np.concatenate([safe, tied[self._survivors(pool.objectives[tied], self.size - len(safe))]])
        return in_order(rows[pool.violation[rows].argsort(kind="stable")])

    def _survivors(self, objectives: Floats, size: int) -> Ints:
        """The `size` rows that are left after dropping the worst one at a time, from the best."""
        indicator = _hypervolume_differences(normalised(objectives))
        harm = np.exp(indicator / (-self.options.kappa * (np.abs(indicator).max() or 1)))
        np.fill_diagonal(harm, 0)
        kept, loss = np.ones(len(harm), dtype=bool), harm.sum(axis=0)
        scale = loss.max()
        for _ in range(len(harm) - size):
            worst = loss.argmax()
            kept[worst], loss[worst] = False, -np.inf
            loss -= harm[worst]
            # Harms differ by many orders of magnitude, and subtracting the large ones leaves only rounding.
            if (largest := loss.max()) < 1e-9 * scale:
                loss[kept] = harm[kept].sum(axis=0)[kept]
                scale = max(largest, loss.max())
        rows = np.flatnonzero(kept)
        return rows[loss[rows].argsort(kind="stable")]


def _hypervolume_differences(points: Floats) -> Floats:
    """The volume that each column's point adds to each row's, or falls short of it if it is dominated."""
    sides = CORNER - points
    volume = sides.prod(axis=1)
    shared, covers = np.ones((len(points),) * 2), np.ones((len(points),) * 2, dtype=bool)
    for side in np.ascontiguousarray(sides.T):
        shared *= np.minimum(side[:, None], side)
        covers &= side[:, None] >= side
    return volume - np.where(covers, volume[:, None], shared)
