"""Random numbers for kernels, from a state that the caller owns, so that threads repeat under a seed."""

import numpy as np

from core.arrays import Ints
from core.solving.compiled import inlined, signed, unsigned


def new_dice(random: np.random.Generator) -> Ints:
    return random.integers(2**62, size=1)


@inlined
def _bits(dice: Ints) -> int:
    """The 31 high bits of a linear congruential generator. Only unsigned numbers may overflow in a kernel."""
    state = unsigned(dice[0]) * unsigned(6364136223846793005) + unsigned(1442695040888963407)
    dice[0] = signed(state)
    return signed(state >> unsigned(33))


@inlined
def draw(dice: Ints, below: int) -> int:
    return _bits(dice) * below >> 31


@inlined
def uniform(dice: Ints) -> float:
    """Above 0 and below 1."""
    return (_bits(dice) + 0.5) / 2**31


@inlined
def chance(dice: Ints, probability: float) -> bool:
    return uniform(dice) < probability


@inlined
def accepts(dice: Ints, change: float, temperature: float) -> bool:
    """Metropolis' rule."""
    return change <= 0 or (change < 20 * temperature and change < -temperature * np.log(uniform(dice)))
