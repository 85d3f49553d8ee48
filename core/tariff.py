"""A time-of-use tariff that repeats every week, on the local clock."""

import math
import re
from datetime import UTC, timedelta
from typing import Annotated, Literal, get_args

import numpy as np
from pydantic import AfterValidator, Field

from core.arrays import Floats
from core.clock import DAY, local_times, weekdays
from core.instances import Record, Timeline
from core.instances.fields import Name, Number, Text
from core.instances.record import shown
from core.prices import Prices

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
_DAY_MINUTES = DAY // 60


def _clock_time(text: str) -> str:
    if not re.fullmatch(r"([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00", text.strip()):
        raise ValueError(f'must be a time of day like "06:30", not {shown(text)}')
    return text.strip().zfill(5)


def _minute(text: str) -> int:
    return 60 * int(text[:2]) + int(text[3:])


ClockTime = Annotated[Text, AfterValidator(_clock_time)]


class Period(Record):
    """Begins at `start` on each of `days`. An `end` that is not after `start` is on the next day."""

    name: Name
    days: Annotated[tuple[Weekday, ...], Field(min_length=1)] = WEEKDAYS
    start: ClockTime = "00:00"
    end: ClockTime = "24:00"
    price: Number


class Tariff(Record):
    """Prices per kWh. `base_price` holds outside all periods, and the later period where two overlap."""

    currency: Name | None = None
    base_price: Number
    periods: tuple[Period, ...] = ()

    def week(self) -> Floats:
        """The price in each minute of the week, from Monday 00:00."""
        prices = np.full(7 * _DAY_MINUTES, self.base_price)
        for period in self.periods:
            start = _minute(period.start)
            minutes = np.arange((_minute(period.end) - start) % _DAY_MINUTES or _DAY_MINUTES) + start
            for day in period.days:
                prices[(WEEKDAYS.index(day) * _DAY_MINUTES + minutes) % len(prices)] = period.price
        return prices

    def on(self, timeline: Timeline, horizon: int) -> Floats:
        """The mean price over each slot of a timeline."""
        start = timeline.start.astimezone(UTC).replace(second=0, microsecond=0)
        changes = (_minute(time) for period in self.periods for time in (period.start, period.end))
        step = math.gcd(15, start.minute, timeline.slot_minutes, *changes)
        count = (timeline.end(horizon).astimezone(UTC) - start) // timedelta(minutes=step) + 1
        local = local_times(round(start.timestamp()) + 60 * step * np.arange(count), timeline.zone)
        values = self.week()[weekdays(local) * _DAY_MINUTES + local % DAY // 60]
        return Prices(start, step, values).on(timeline, horizon).round(12)
