"""Tests of whether methods differ, as in section 3.4.2 of Rodríguez-Ballesteros' thesis."""

import math
import warnings
from collections.abc import Sequence
from itertools import combinations
from string import ascii_letters
from typing import NamedTuple

import numpy as np
from scipy import stats

from core.arrays import Floats


class Effect(NamedTuple):
    name: str
    freedom: int
    squares: float
    f: float | None = None
    p: float | None = None


class Difference(NamedTuple):
    """The mean of `first` less that of `second`. `adjusted` is `p` after Holm's correction for all pairs."""

    first: int
    second: int
    mean: float
    t: float
    freedom: float
    p: float
    adjusted: float


def anova(values: Floats) -> list[Effect]:
    """Two-way, of a value for each [instance, method, seed]. The residual is last. Empty if there is none.

    Seeds that change nothing are no replicates: the interaction then serves as the residual.
    """
    noise = values.size * (1e-12 * np.abs(values).max(initial=0)) ** 2
    if values.size and ((values - values.mean(axis=2, keepdims=True)) ** 2).sum() <= noise:
        values = values[:, :, :1]
    instances, methods, seeds = values.shape
    if methods < 2 or instances * seeds < 2:
        return []
    cells = values.mean(axis=2) - values.mean()
    by_instance, by_method = cells.mean(axis=1, keepdims=True), cells.mean(axis=0, keepdims=True)
    parts = (
        ("Instance", instances - 1, by_instance, methods * seeds),
        ("Method", methods - 1, by_method, instances * seeds),
        ("Instance × method", (instances - 1) * (methods - 1), cells - by_instance - by_method, seeds),
        ("Residual", instances * methods * (seeds - 1), values - values.mean(axis=2, keepdims=True), 1),
    )
    sums = [(name, free, weight * float((part**2).sum())) for name, free, part, weight in parts if free]
    *effects, residual = (Effect(name, free, total * (total > noise)) for name, free, total in sums)
    return [*(_tested(effect, residual) for effect in effects), residual._replace(name="Residual")]


def _tested(effect: Effect, residual: Effect) -> Effect:
    if not residual.squares:
        return effect._replace(p=0.0 if effect.squares else 1.0)
    f = effect.squares / effect.freedom / (residual.squares / residual.freedom)
    return effect._replace(f=f, p=float(stats.f.sf(f, effect.freedom, residual.freedom)))


def honest_difference(values: Floats, residual: Effect, confidence: float) -> float:
    """The least distance between two methods' means that Tukey's test finds significant."""
    instances, methods, _ = values.shape
    # With seeds as replicates, the residual has more freedom than the interaction could.
    seeds = values.shape[2] if residual.freedom == instances * methods * (values.shape[2] - 1) else 1
    error = math.sqrt(residual.squares / residual.freedom / (instances * seeds))
    return float(stats.studentized_range.ppf(confidence, methods, residual.freedom)) * error


def tukey_groups(means: Sequence[float], least: float) -> list[str]:
    """Letters for means in order. Those that share a letter are no more than `least` apart."""
    least += 1e-12 * max(map(abs, means))
    groups: list[list[str]] = [[] for _ in means]
    reached = count = 0
    for first, mean in enumerate(means):
        end = first + sum(abs(other - mean) <= least for other in means[first:])
        if end > reached:
            for member in groups[first:end]:
                member.append(ascii_letters[count] if count < len(ascii_letters) else f"({count + 1})")
            reached, count = end, count + 1
    return ["".join(group) for group in groups]


def welch(samples: Sequence[Floats]) -> list[Difference]:
    """Every pair of samples that has two values in each and some spread."""
    found = []
    for (first, one), (second, other) in combinations(enumerate(samples), 2):
        if min(len(one), len(other)) > 1 and (np.ptp(one) or np.ptp(other)):
            with warnings.catch_warnings(action="ignore"):  # One constant sample is no loss of precision.
                test = stats.ttest_ind(one, other, equal_var=False)
            mean, p = float(one.mean() - other.mean()), float(test.pvalue)
            found.append(Difference(first, second, mean, float(test.statistic), float(test.df), p, p))
    highest = 0.0
    for rank, index in enumerate(sorted(range(len(found)), key=lambda index: found[index].p)):
        highest = max(highest, min(1.0, found[index].p * (len(found) - rank)))
        found[index] = found[index]._replace(adjusted=highest)
    return found


def performance_profile(ratios: Floats) -> list[list[tuple[float, float]]]:
    """Dolan and Moré's: for each method, the percentage of cases within each ratio of the best.

    `ratios` has a row for each case, and is infinite where a method failed. All curves end at the same ratio.
    """
    end = max(float(ratios[np.isfinite(ratios)].max(initial=1)), 1.01)
    curves = []
    for column in ratios.T:
        steps = np.unique([1, *column[np.isfinite(column)], end])
        shares = 100 * np.searchsorted(np.sort(column), steps, side="right") / len(column)
        curves.append(list(zip(steps.tolist(), shares.tolist(), strict=True)))
    return curves
