"""Real numbers as the whole numbers that CP-SAT needs."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.project.packing import whole_scale

FINEST = 1e12
"""Steps in the largest sum. A thousand terms, each a step too low, are still within the check's tolerance."""


@dataclass(frozen=True)
class Grid:
    """Terms are never rounded up, so no plan is lost and every bound and proof holds for the real numbers."""

    scale: float
    exact: bool

    def terms(self, values: Floats) -> Ints:
        return (np.rint if self.exact else np.floor)(values * self.scale).astype(np.int64)

    def limit(self, value: float) -> int:
        """With room for the rounding in a sum that fits exactly."""
        scaled = value * self.scale + 1e-11 * max(1.0, abs(value)) * self.scale
        return math.floor(min(max(scaled, -1e18), 1e18))


def fine_grid(size: float, steps: float = FINEST) -> Grid:
    return Grid(steps / max(size, 1e-9), exact=False)


def grid_for(values: Floats, size: float, steps: float = FINEST) -> Grid:
    """A grid of at most `steps` steps up to `size`, which holds the values exactly if it can."""
    fine = fine_grid(size, steps)
    noise = 1e-13 * float(np.abs(values).max(initial=0.0))
    for factor in (1, 3):  # Slots of a minute, or of five, make thirds of hourly prices.
        scale = factor * whole_scale(values * factor)
        if scale <= fine.scale and (np.abs(values - np.rint(values * scale) / scale) <= noise).all():
            return Grid(scale, exact=True)
    return fine
