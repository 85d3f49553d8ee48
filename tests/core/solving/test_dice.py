import numba
import numpy as np

from core.solving.dice import draw, new_dice


@numba.njit
def throws(dice, count):
    return [(draw(dice, 1000), draw(dice, 1000), draw(dice, 1000)) for _ in range(count)]


def test_compiled_dice_follow_the_generator_exactly():
    dice = new_dice(np.random.default_rng(1))
    state, expected = int(dice[0]), []
    for _ in range(3000):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        expected.append((state >> 33) * 1000 >> 31)
    assert [throw for three in throws(dice, 1000) for throw in three] == expected
