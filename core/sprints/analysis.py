"""What a front says about its objectives and the variety of its plans (section 5.2 of the thesis)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats
from core.sprints.model import OBJECTIVES, SprintPlan


def conflict_matrix(front: ArrayLike) -> Floats:
    """Spearman's correlation of each pair of objectives, given a row per point: -1 is outright conflict.

    It is NaN for an objective that is the same all over the front.
    """
    values = np.asarray(front, dtype=np.float64).reshape(-1, len(OBJECTIVES))
    ranks = np.column_stack([_ranks(column) for column in values.T]) - (len(values) + 1) / 2
    products = ranks.T @ ranks
    sizes = np.sqrt(np.outer(products.diagonal(), products.diagonal()))
    return np.divide(products, sizes, out=np.full_like(products, np.nan), where=sizes > 0).clip(-1, 1)


def moment_of_inertia(plans: Sequence[SprintPlan]) -> float:
    """The squared distances of the plans from their centroid, with a coordinate per activity: its sprint."""
    if not plans:
        return 0.0
    genes = np.array([[plan.sprint[name] for name in plans[0].sprint] for plan in plans], dtype=np.float64)
    return float(((genes - genes.mean(axis=0)) ** 2).sum())


def _ranks(values: Floats) -> Floats:
    """From 1, with ties sharing their mean."""
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - (counts - 1) / 2)[places]
