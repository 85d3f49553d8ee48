import pytest

from core.errors import InputError
from core.instances import Timeline

BERLIN = {"timezone": "Europe/Berlin"}


@pytest.mark.parametrize(
    ("start", "clock"),
    [
        ("2026-03-29T01:00", ["01:00+0100", "03:00+0200", "04:00+0200"]),
        ("2026-10-25T01:00", ["01:00+0200", "02:00+0200", "02:00+0100"]),
    ],
)
def test_slots_stay_even_when_the_clocks_change(start, clock):
    timeline = Timeline.parse(BERLIN | {"start": start})
    assert [f"{timeline.time(slot):%H:%M%z}" for slot in range(3)] == clock
    assert [timeline.slot(timeline.time(slot)) for slot in range(3)] == [0, 1, 2]
    assert Timeline.parse(timeline.document()) == timeline


def test_without_a_zone_times_keep_the_offset_of_the_start():
    timeline = Timeline.parse({"start": "2026-03-02T06:00+05:30", "slot_minutes": 15})
    assert (timeline.time(3).isoformat(), timeline.hours) == ("2026-03-02T06:45:00+05:30", 0.25)
    assert Timeline.parse({"start": "2026-03-02"}).time(0).isoformat() == "2026-03-02T00:00:00+00:00"


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (BERLIN | {"start": "2026-03-29T02:30"}, "clocks change"),
        (BERLIN | {"start": "2026-10-25T02:30"}, "clocks change"),
        ({"start": "Monday"}, "must be a time like"),
        ({"start": 5}, "must be a time like"),
        ({"start": "2026-01-01", "timezone": "Berlin"}, "not a time zone"),
        ({"start": "2026-01-01", "timezone": "Europe"}, "not a time zone"),
        ({"start": "2026-01-01", "timezone": ""}, "not a time zone"),
        ({"start": "2026-01-01", "slot_minutes": 0}, "slot_minutes"),
    ],
)
def test_refuses_what_is_not_a_time(document, message):
    with pytest.raises(InputError, match=message):
        Timeline.parse(document)
