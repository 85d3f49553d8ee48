from datetime import UTC, datetime

import numpy as np
import pytest

from core.prices import Prices
from robust.backtest import Backtest, BacktestSettings, Week
from robust.sequencing.backtest import backtest
from robust.sequencing.model import Sequencing

START = datetime(2024, 2, 5, tzinfo=UTC)
JOBS = [{"name": "A", "duration": 1, "load": 10}, {"name": "B", "duration": 1, "load": 3}]
SETTINGS = BacktestSettings(weeks=3, threads=1)


def replay(values, jobs=JOBS):
    timeline = {"timezone": "Europe/Berlin", "start": "2024-04-15T06:00"}
    instance = Sequencing.parse({"name": "Two", "horizon": 4, "jobs": jobs, "timeline": timeline})
    return backtest(instance, Prices(START, 60, values), SETTINGS)


def slot(week):
    return int((week.start - START).total_seconds() // 3600)


@pytest.fixture
def values():
    return np.random.default_rng(0).uniform(0, 1, 24 * 7 * 12)


def test_costs_match_enumeration_on_the_same_local_time(values):
    weeks = replay(values).weeks
    assert [f"{week.start:%m-%d %H%z}" for week in weeks] == [
        "03-25 06+0100",
        "04-01 06+0200",
        "04-08 06+0200",
    ]
    for week in weeks:
        real = values[slot(week) :]
        cost = {
            order: min(first * real[i] + second * real[j] for j in range(4) for i in range(j))
            for order, first, second in ((("A", "B"), 10, 3), (("B", "A"), 3, 10))
        }
        assert week.costs == pytest.approx({name: cost[order] for name, order in week.orders.items()})
        assert week.costs["foresight"] == pytest.approx(min(cost.values()))


def test_a_week_does_not_see_its_own_prices(values):
    before = replay(values).weeks[-1]
    values[slot(before) :] += 5
    after = replay(values).weeks[-1]
    assert (after.promised, after.orders["robust"]) == (before.promised, before.orders["robust"])
    assert after.exceeded


def test_gaps_and_an_impossible_listed_order_are_said(values):
    values[24 * 7 * 8 + 5] = np.nan
    found = replay(values, [JOBS[0] | {"after": ["B"]}, JOBS[1]])
    assert len(found.weeks) == 2 and found.skipped[0].startswith("2024-04-01")
    assert "listed" not in found.standings and "cannot run" in " ".join(found.notes)


def test_a_loss_is_reported_as_one():
    week = Week(start=START, gamma=1, promised=4, costs={"robust": 5, "nominal": 3}, orders={}, proved=True)
    verdict = Backtest(weeks=(week,)).verdict("{:g}".format)
    assert "cost 2 more than the nominal" in verdict and "exceeded in 1 of 1 week" in verdict
