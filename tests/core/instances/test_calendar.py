from datetime import UTC, date, datetime, timedelta
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import wording
from core.errors import InputError
from core.instances import Calendar, Timeline
from core.prices import Prices
from core.tariff import Tariff
from core.ticks import time_ticks

OFFICE = Timeline(timezone="Europe/Berlin", start="2026-03-23T08:00", calendar=Calendar.office())
hours = st.lists(st.integers(0, 23), max_size=5)


def written(hours):
    return [f"{hour}:00-{hour + 1}:00" for hour in hours]


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(hours, min_size=7, max_size=7).filter(any), st.dictionaries(st.integers(0, 20), hours))
def test_slots_are_the_working_hours_counted_one_by_one(week, special):
    start, names = datetime(2026, 3, 2, tzinfo=UTC), ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
    calendar = {
        "week": dict(zip(names, map(written, week), strict=True)),
        "exceptions": [{"first": date(2026, 3, 2 + d), "hours": written(h)} for d, h in special.items()],
    }
    timeline = Timeline.parse({"start": start, "calendar": calendar})
    working = [h for h in range(24 * 28) if h % 24 in special.get(h // 24, week[h // 24 % 7])]
    for slot, hour in enumerate(working):
        assert timeline.time(slot) == start + timedelta(hours=hour)
        assert timeline.end(slot + 1) == start + timedelta(hours=hour + 1)
        assert timeline.slot(start + timedelta(hours=hour + 0.5)) == slot + 0.5
    prices = Prices(start, 30, np.arange(48.0 * 28))
    assert prices.on(timeline, len(working)) == pytest.approx([2 * hour + 0.5 for hour in working])
    assert Timeline.parse(timeline.document()) == timeline.changed()


def test_a_week_ends_on_friday_and_the_next_begins_on_the_new_clock():
    assert wording.ending(40, OFFICE) == "Fri 27 Mar 17:00"
    assert OFFICE.time(40).isoformat() == "2026-03-30T08:00:00+02:00"
    assert wording.length(43, OFFICE) == "5 working days 3 h"


def test_far_dates():
    assert OFFICE.time(40 * 300_000).date() == date(2026, 3, 23) + timedelta(weeks=300_000)
    with pytest.raises(OverflowError):
        OFFICE.time(1e8)


def test_a_tariff_is_averaged_over_working_time():
    tariff = Tariff(base_price=1, periods=[{"name": "Peak", "start": "12:00", "end": "15:00", "price": 5}])
    assert tariff.on(OFFICE.changed(slot_minutes=480), 12) == pytest.approx([2] * 12)


@pytest.mark.parametrize("right", [6, 16, 40, 70, 200, 3000])
def test_ticks_do_not_crowd_in_pauses(right):
    ticks = time_ticks(OFFICE, 0, right, 8)
    assert len(ticks) >= 2
    assert min(b[0] - a[0] for a, b in pairwise(ticks)) >= 0.75 * right / 8
    assert not any(label.startswith(("Sat", "Sun")) for _, label in ticks)


@pytest.mark.parametrize(
    ("week", "cause"), [({}, "at least one day"), ({"mon": ["22:00-06:00"]}, "split a night")]
)
def test_bad_weeks_are_refused(week, cause):
    with pytest.raises(InputError, match=cause):
        Calendar.parse({"week": week})
