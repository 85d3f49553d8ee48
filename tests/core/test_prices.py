from datetime import UTC, datetime

import numpy as np
import pytest

from core.instances import Timeline
from core.prices import Prices
from core.tariff import Period, Tariff

START = datetime(2024, 6, 3, tzinfo=UTC)


@pytest.mark.parametrize("slot", [15, 30, 45, 60])
@pytest.mark.parametrize("own", [15, 30, 60])
def test_resampling_is_the_mean_over_minutes(own, slot):
    values = np.random.default_rng(0).normal(size=24)
    values[5] = np.nan
    minutes = np.concatenate([np.full(15, np.nan), np.repeat(values, own), np.full(2000, np.nan)])
    found = Prices(START, own, values).on(Timeline(start="2024-06-02T23:45Z", slot_minutes=slot), 30)
    np.testing.assert_allclose(found, minutes[: 30 * slot].reshape(30, slot).mean(axis=1))


@pytest.mark.parametrize(("saturday", "hours"), [("2024-03-30", 7), ("2024-06-01", 8), ("2024-10-26", 9)])
def test_a_night_rate_follows_the_clock(saturday, hours):
    night = Period(name="Night", days=("sat",), start="22:00", end="6:00", price=1)
    timeline = Timeline(timezone="Europe/Berlin", start=f"{saturday}T21:00")
    assert Tariff(base_price=3, periods=(night,)).on(timeline, 30).tolist() == [3] + [1] * hours + [3] * (
        29 - hours
    )


def test_the_later_period_wins_and_sunday_runs_into_monday():
    periods = (
        Period(name="All", price=2),
        Period(name="Late", days=("sun",), start="23:00", end="00:30", price=4),
    )
    assert Tariff(base_price=9, periods=periods).on(Timeline(start=START), 2).tolist() == [3, 2]
