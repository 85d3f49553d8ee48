"""Measures of the quality of fronts, as in section 2.1.1 of Rodríguez-Ballesteros' thesis.

A front has a row of objectives, all minimised, per point. A measure that is undefined for a front, such as
the widest gap between its points when it has only one, is NaN.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import moocore
import numpy as np

from core.arrays import Floats

# Beyond the worst normalised value, so that the ends of a front add to its hypervolume too.
CORNER = 1.1


class Title(NamedTuple):
    title: str
    meaning: str
    more_is_better: bool


TITLES = {
    "hypervolume": Title(
        "Hypervolume", "The share of all trade-offs that this front matches or beats.", True
    ),
    "epsilon": Title("Additive epsilon", "How far it is behind the best known points, at worst.", False),
    "igd_plus": Title("IGD+", "How far it is behind the best known points, on average.", False),
    "spread": Title("Spread", "How unevenly its points lie, and how far short of the ends they stop.", False),
    "mu": Title("Mu", "Its widest gap over its extent.", False),
    "gamma": Title("Gamma", "The widest gap between neighbouring points.", False),
    "m3": Title("M3*", "Its extent: the distance from end to end.", True),
    "coverage": Title("Coverage", "The share of its points that another front beats.", False),
    "count": Title("Points", "How many different trade-offs it offers.", True),
}


def nondominated(points: Floats) -> Floats:
    """The distinct points that no other dominates."""
    return points[moocore.is_nondominated(points)] if len(points) else points


def count(front: Floats) -> int:
    return len(nondominated(front))


def hypervolume(front: Floats, corner: Floats | float) -> float:
    """The volume that the front dominates, up to `corner`."""
    return float(moocore.hypervolume(front, ref=corner)) if len(front) else 0.0


def epsilon(front: Floats, reference: Floats) -> float:
    """The least to take off every objective for the front to match or beat each reference point."""
    return (
        float(moocore.epsilon_additive(front, ref=reference)) if len(front) and len(reference) else math.nan
    )


def igd_plus(front: Floats, reference: Floats) -> float:
    """The mean distance from a reference point to what the front dominates."""
    return float(moocore.igd_plus(front, ref=reference)) if len(front) and len(reference) else math.nan


def spread(front: Floats, reference: Floats) -> float:
    """Deb's Δ. Beyond two objectives points have no order, so gaps are to the nearest point (Zhou et al.)."""
    if len(front) < 2 or not len(reference):
        return math.nan
    ends = reference[reference.argmin(axis=0)]
    missed = sum(np.linalg.norm(front - end, axis=1).min() for end in ends)
    if front.shape[1] == 2:
        gaps = np.linalg.norm(np.diff(front[front[:, 0].argsort()], axis=0), axis=1)
    else:
        gaps = np.array([np.partition(np.linalg.norm(front - point, axis=1), 1)[1] for point in front])
    return _ratio(missed + np.abs(gaps - gaps.mean()).sum(), missed + gaps.sum())


def gamma(front: Floats) -> float:
    """The widest gap between consecutive values of any objective."""
    return float(np.diff(np.sort(front, axis=0), axis=0).max()) if len(front) > 1 else math.nan


def m3(front: Floats) -> float:
    """The diagonal of the box around the front, which with two objectives joins its ends."""
    return float(np.linalg.norm(np.ptp(front, axis=0))) if len(front) else math.nan


def mu(front: Floats) -> float:
    return _ratio(gamma(front), m3(front))


def coverage(front: Floats, other: Floats) -> float:
    """The share of `other` that `front` dominates. An equal point does not count."""
    if not len(front):
        return _ratio(0, len(other))
    beaten = sum(((front <= point).all(axis=1) & (front < point).any(axis=1)).any() for point in other)
    return _ratio(beaten, len(other))


def compare_fronts(fronts: Sequence[Floats]) -> list[dict[str, float]]:
    """Each front's indicators, by the keys of `TITLES`, against the best points of all fronts together.

    Each objective is scaled so that the fronts together run from 0 to 1, so figures from different calls
    cannot be compared. The hypervolume is a share of the box from 0 to `CORNER`.
    """
    arrays = [np.asarray(front, dtype=np.float64) for front in fronts]
    width = max((front.shape[1] for front in arrays if len(front)), default=2)
    arrays = [nondominated(front) if len(front) else np.empty((0, width)) for front in arrays]
    if not arrays:
        return []
    joint = np.vstack(arrays)
    if len(joint):
        joint = np.column_stack([_without_rounding(values) for values in joint.T])
        joint = normalised(joint)
    reference = nondominated(joint)
    parts = np.split(joint, np.cumsum([len(front) for front in arrays])[:-1])
    return [_measured(nondominated(front), reference) for front in parts]


def normalised(points: Floats) -> Floats:
    """Each objective scaled to run from 0 to 1, or 0 where all are equal."""
    span = np.ptp(points, axis=0)
    return (points - points.min(axis=0)) / np.where(span > 0, span, 1)


def _without_rounding(values: Floats) -> Floats:
    """Two methods may add up the same cost in different orders, and neither beats the other by that."""
    rising = np.sort(values)
    distinct = rising[np.diff(rising, prepend=-np.inf) > 1e-10 * (1 + np.abs(rising))]
    return distinct[np.searchsorted(distinct, values, side="right") - 1]


def _measured(front: Floats, reference: Floats) -> dict[str, float]:
    return {
        "hypervolume": hypervolume(front, CORNER) / CORNER ** front.shape[1],
        "epsilon": epsilon(front, reference),
        "igd_plus": igd_plus(front, reference),
        "spread": spread(front, reference),
        "mu": mu(front),
        "gamma": gamma(front),
        "m3": m3(front),
        "coverage": coverage(reference, front),
        "count": count(front),
    }


def _ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else math.nan
