import math

import numpy as np
import pytest

from core.evolution import indicators
from core.evolution.indicators import TITLES, compare_fronts

BEST = np.array([[0.0, 10], [3, 6], [6, 2], [10, 0]])
OTHER = np.array([[3.0, 6], [7, 3], [9, 2]])


def test_two_objectives_by_hand():
    assert indicators.hypervolume(BEST, 11) == 3 * 1 + 3 * 5 + 4 * 9 + 1 * 11
    assert indicators.epsilon(OTHER, BEST) == 3
    assert indicators.igd_plus(OTHER, BEST) == pytest.approx((3 + 0 + 2**0.5 + 2) / 4)
    # The ends are missed by 5 and √5, and the gaps are 5 and √5 too.
    assert indicators.spread(OTHER, BEST) == pytest.approx(10 / (10 + 2 * 5**0.5))
    assert indicators.gamma(OTHER) == 4
    assert indicators.m3(OTHER) == pytest.approx(52**0.5)
    assert indicators.mu(OTHER) == pytest.approx(4 / 52**0.5)
    assert (indicators.coverage(BEST, OTHER), indicators.coverage(OTHER, BEST)) == (2 / 3, 0)
    assert indicators.count(np.vstack([BEST, OTHER])) == 4


def test_three_objectives_by_hand():
    front = np.eye(3)
    assert indicators.hypervolume(front, 2) == 3 * 4 - 3 * 2 + 1
    assert indicators.spread(front, front) == pytest.approx(0)
    assert indicators.mu(front) == pytest.approx(1 / 3**0.5)
    assert compare_fronts([front])[0]["hypervolume"] == pytest.approx((0.363 - 0.033 + 0.001) / 1.331)


def test_fronts_share_a_scale_whatever_their_units():
    best, other = compare_fronts([front * [2, 5000] + [40, -9000] for front in (BEST, OTHER)])
    assert list(best) == list(TITLES)
    assert (best["epsilon"], best["igd_plus"], best["coverage"]) == (0, 0, 0)
    assert best["hypervolume"] == pytest.approx(65 / 121)
    assert other == pytest.approx(
        {
            "hypervolume": (4 * 5 + 2 * 8 + 2 * 9) / 121,
            "epsilon": 0.3,
            "igd_plus": (5 + 2**0.5) / 40,
            "spread": 10 / (10 + 2 * 5**0.5),
            "mu": 4 / 52**0.5,
            "gamma": 0.4,
            "m3": 0.52**0.5,
            "coverage": 2 / 3,
            "count": 3,
        }
    )


@pytest.mark.filterwarnings("error")
def test_empty_and_one_point_fronts():
    assert compare_fronts([]) == []
    empty, single = compare_fronts([np.array([]), np.array([[4.0, 7]])])
    for measures in (empty, *compare_fronts([np.empty((0, 3))])):
        assert {key: v for key, v in measures.items() if not math.isnan(v)} == {"hypervolume": 0, "count": 0}
    assert [key for key, value in single.items() if math.isnan(value)] == ["spread", "mu", "gamma"]
    assert (single["hypervolume"], single["epsilon"], single["count"]) == pytest.approx((1, 0, 1))


def test_rounding_beats_nothing():
    one, other = compare_fronts([np.array([[5, 0.1 + 0.2]]), np.array([[5, 0.3]])])
    assert one == pytest.approx(other, nan_ok=True)
