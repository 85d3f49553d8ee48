from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from core.errors import InputError
from core.instances import Timeline
from core.prices import Prices
from core.tariff import Tariff
from robust.forecast import OutlookSettings, outlook

START, HOURS = datetime(2024, 1, 1, tzinfo=UTC), 24 * 7 * 20
BERLIN = Timeline(timezone="Europe/Berlin", start=START)
TIMES = [BERLIN.time(slot) for slot in range(HOURS)]
SHAPE = np.array(
    [0.1 + 0.05 * (8 <= t.hour < 20) * (t.weekday() < 5) - 0.02 * (t.weekday() == 6) for t in TIMES]
)


def series(values):
    return Prices(START, 60, values, "EUR", "Europe/Berlin")


def at(slot):
    return BERLIN.changed(start=TIMES[slot].isoformat())


def test_the_profile_and_the_latest_level_are_found_across_a_clock_change():
    first = 24 * 88
    values = SHAPE + 0.03 * (np.arange(HOURS) >= first - 168)
    found = outlook(series(values), at(first), 168)
    np.testing.assert_allclose(found.price, values[first : first + 168], atol=1e-4)


def test_deviations_are_the_upper_quantile_and_gamma_counts_busy_slots():
    prices = series(SHAPE + np.random.default_rng(1).normal(0, 0.01, HOURS))
    found = outlook(prices, at(3000), 48)
    assert found.deviation.mean() == pytest.approx(1.28 * 0.01, rel=0.2)
    assert 12 <= found.gamma <= 22  # A clipped normal share has a mean of 0.27.
    assert outlook(prices, at(3000), 48, busy=10).gamma <= 6


def test_later_prices_change_nothing():
    values = SHAPE + np.random.default_rng(2).normal(0, 0.01, HOURS)
    other = np.where(np.arange(HOURS) >= 2000, 9.0, values)
    one, two = (outlook(series(v), at(2000), 48) for v in (values, other))
    assert (
        (one.price == two.price).all() and (one.deviation == two.deviation).all() and one.gamma == two.gamma
    )
    assert "were not used" in one.notes[-1]


def test_little_history_falls_back_to_a_percentage_and_fills_gaps():
    values = -SHAPE
    values[50] = np.nan
    found = outlook(series(values), at(48), 24)
    np.testing.assert_allclose(found.price, -SHAPE[48:72])
    np.testing.assert_allclose(found.deviation, 0.2 * SHAPE[48:72])
    assert all(words in " ".join(found.notes) for words in ("too little history", "20 %", "2024-01-03 03:00"))
    with pytest.raises(InputError, match="too little history"):
        outlook(series(values), at(48), 24, OutlookSettings(basis="history"))


def test_a_range_and_a_tariff():
    low = series(SHAPE)
    high = replace(low, values=SHAPE + 0.5)
    np.testing.assert_allclose(outlook(low, at(0), 5, low=low, high=high).deviation, 0.5)
    with pytest.raises(InputError, match="below the low"):
        outlook(low, at(0), 5, low=high, high=low)
    assert outlook(Tariff(base_price=2), at(0), 2, OutlookSettings(percent=50)).deviation.tolist() == [1, 1]
