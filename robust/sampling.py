"""Random scenarios, and the figures that describe their costs."""

import math
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints


class Assumption(StrEnum):
    """How scenarios are drawn. An uncertainty set has no probabilities, so the user chooses them."""

    ANY_RISKS = "any_risks"
    """Γ of all the risks come true, each as likely as any other."""
    PLANNED_RISKS = "planned_risks"
    """The same, among the risks that the planned timing runs."""
    UNIFORM = "uniform"
    """Every risk comes true by a share of its own, uniform from 0 to 1, whatever Γ is."""


class Distribution(NamedTuple):
    """Sampled costs in rising order. `risks` is how many risks they were drawn among."""

    costs: Floats
    risks: int

    @property
    def mean(self) -> float:
        return float(self.costs.mean())

    def percentile(self, level: float) -> float:
        """The least cost that `level` percent of the samples do not exceed."""
        return float(np.percentile(self.costs, level, method="inverted_cdf"))

    def tail_mean(self, level: float) -> float:
        """The conditional value at risk: the mean of the dearest 100 − `level` percent."""
        threshold = self.percentile(level)
        return threshold + float(np.maximum(self.costs - threshold, 0).mean()) / (1 - level / 100)


def draw_shares(
    rng: np.random.Generator, assumption: Assumption, count: int, risks: int, among: Ints, budget: float
) -> Floats:
    """A row of shares per scenario, in which only the risks `among` come true."""
    shares, draws = np.zeros((count, risks)), rng.random((count, len(among)))
    if assumption is Assumption.UNIFORM:
        shares[:, among] = draws
    elif chosen := min(math.ceil(budget), len(among)):
        first = np.argpartition(draws, chosen - 1, axis=1)[:, :chosen]
        np.put_along_axis(shares, among[first], np.clip(budget - np.arange(chosen), 0, 1), axis=1)
    return shares
