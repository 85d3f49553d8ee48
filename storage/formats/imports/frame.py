"""The start, slots and horizon of an import: as given, else as the prices and the sheet suggest."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo

from core import wording
from core.errors import InputError, Mistake
from core.instances import Timeline
from core.instances.record import shown
from core.prices import Prices
from core.tariff import Tariff
from storage.formats import cells
from storage.formats.imports.importer import Notes
from storage.formats.imports.settings import ImportSettings

_DAY = 24 * 60
_ONLY_THE_PLAN = timedelta(days=8)
"""A price file this short is taken to hold the days to be planned, and a longer one their history."""


def slots_up(slots: float) -> int:
    return math.ceil(round(slots, 6))


def slots_down(slots: float) -> int:
    return math.floor(round(slots, 6))


@contextmanager
def setting(name: str) -> Iterator[None]:
    """Places the mistakes found in one of the `ImportSettings`. Their path is its name."""
    try:
        yield
    except InputError as error:
        raise InputError([Mistake(m.cause, (name,), name) for m in error.mistakes]) from None


@dataclass(frozen=True)
class Frame:
    """What is known before the sheet's times are read."""

    settings: ImportSettings
    prices: Prices | Tariff | None
    notes: Notes

    @property
    def slot_minutes(self) -> int:
        if not self.settings.slot:
            return min(self.prices.slot_minutes, 60) if isinstance(self.prices, Prices) else 60
        with setting("slot"):
            minutes = round(cells.parse_minutes(self.settings.slot, bare=1), 6)
            if not 1 <= minutes <= _DAY or minutes % 1:
                raise InputError(f"must be whole minutes, a day at most, not {shown(self.settings.slot)}")
        return int(minutes)

    @property
    def timezone(self) -> str | None:
        return self.settings.timezone or getattr(self.prices, "timezone", None)

    @property
    def zone(self) -> tzinfo:
        """Where times without an offset are read."""
        if self.timezone:
            with setting("timezone"):
                return Timeline.parse({"timezone": self.timezone, "start": "2000-01-01T00:00Z"}).zone
        start = self._start(UTC)
        return (start and start.tzinfo) or UTC

    def _start(self, zone: tzinfo) -> datetime | None:
        with setting("start"):
            text = self.settings.start
            return cells.parse_time(text, zone, self.settings.answers.get("dates")) if text else None

    def timeline(self, needed_from: Sequence[datetime]) -> Timeline | None:
        """`needed_from` are times that the sheet wants covered. With no real times at all, slots are hours."""
        given, zone = self.settings, self.zone
        if not (needed_from or self.prices or given.start or given.slot or given.timezone):
            self.notes.assumed.append("There are no dates, so time is counted in slots of one hour from 0.")
            return None
        if (start := self._start(zone)) is None:
            start, why = self._default_start(needed_from, zone)
            self.notes.assumed.append(f"The plan starts at {cells.write_time(start)}, {why}.")
        if not given.timezone:
            whose = ", like the prices" if self.timezone else ""
            self.notes.assumed.append(f"Times without an offset are in {zone}{whose}.")
        return Timeline.parse(
            {
                "timezone": self.timezone,
                "start": start.isoformat(),
                "slot_minutes": self.slot_minutes,
                "currency": self.prices.currency if self.prices else None,
            }
        )

    def _default_start(self, needed_from: Sequence[datetime], zone: tzinfo) -> tuple[datetime, str]:
        if needed_from:
            day, why = min(needed_from), "on the first day that the sheet needs"
        elif not isinstance(self.prices, Prices):
            day, why = datetime.now(zone) + timedelta(days=1), "tomorrow"
        elif self.prices.end - self.prices.start <= _ONLY_THE_PLAN:
            return self.prices.start.astimezone(zone), "where the prices begin"
        else:
            day, why = self.prices.end, "on the day that the prices end"
        return day.astimezone(zone).replace(hour=0, minute=0, second=0, microsecond=0), why

    def horizon(self, timeline: Timeline | None, wanted: int, most: int) -> int:
        """The number of slots. By default that is `wanted`, made up to whole days."""
        minutes = self.slot_minutes
        if not (text := self.settings.horizon):
            slots = slots_up(math.ceil(wanted * minutes / _DAY) * _DAY / minutes)
            self.notes.assumed.append(f"The horizon is {wording.length(slots, timeline)}.")
        else:
            with setting("horizon"):
                exact = length_in_minutes(text, None, minutes, minutes) / minutes
            if (slots := slots_up(exact)) != round(exact, 6):
                self.notes.rounded.append(f"The horizon is rounded up to {wording.length(slots, timeline)}.")
        with setting("horizon"):
            if not 1 <= slots <= most:
                raise InputError(f"must be from 1 to {most:,} slots, not {slots:,}")
            if timeline and timeline.start.year + slots * minutes / _DAY / 365 > 9997:
                raise InputError("ends after the year 9997")
        return slots


def length_in_minutes(text: str, mark: str | None, bare: float, slot_minutes: int) -> float:
    """As `cells.parse_minutes`, and "3 slots" too."""
    if slots := re.fullmatch(r"(.*\d) *slots?", text.strip(), re.I):
        text, bare = slots[1], slot_minutes
    if not abs(minutes := cells.parse_minutes(text, mark, bare)) < 1e9:
        raise InputError(f"{shown(text)} is too long")
    return minutes
