"""Real times and a currency for an instance's slots."""

from datetime import UTC, datetime, timedelta, tzinfo
from typing import Annotated, Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import Field, field_serializer, field_validator

from core.instances.calendar import Calendar
from core.instances.fields import Count, Name
from core.instances.record import Record, shown

LONGEST_SLOT_MINUTES = 366 * 24 * 60


class Timeline(Record):
    """Slots are evenly spaced in UTC; `timezone` says how their times are written.

    With a `calendar`, slots are working time on the local clock instead, and pause when work does.
    """

    timezone: str | None = None
    start: datetime
    slot_minutes: Annotated[Count, Field(le=LONGEST_SLOT_MINUTES)] = 60
    currency: Name | None = None
    calendar: Calendar | None = None

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        try:
            if name is not None:
                ZoneInfo(name)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError(f'{shown(name)} is not a time zone; use a name like "Europe/Berlin"') from None
        return name

    @field_validator("start", mode="plain")
    @classmethod
    def _moment(cls, value: Any, info: Any) -> datetime:
        try:
            moment = value if isinstance(value, datetime) else datetime.fromisoformat(value)
        except (TypeError, ValueError):
            raise ValueError(f'must be a time like "2026-03-02T06:00+01:00", not {shown(value)}') from None
        if moment.tzinfo is not None:
            return moment
        zone = ZoneInfo(info.data.get("timezone") or "UTC")
        moment = moment.replace(tzinfo=zone)
        if moment.utcoffset() != moment.replace(fold=1).utcoffset():
            raise ValueError(f"the clocks change at this time in {zone.key}; add the UTC offset")
        return datetime.fromisoformat(moment.isoformat())

    @field_serializer("start")
    def _iso(self, start: datetime) -> str:
        return start.isoformat()

    @property
    def hours(self) -> float:
        """The length of a slot."""
        return self.slot_minutes / 60

    @property
    def zone(self) -> tzinfo:
        return ZoneInfo(self.timezone) if self.timezone else self.start.tzinfo or UTC

    def time(self, slot: float) -> datetime:
        """The local time at which a slot begins."""
        if self.calendar:
            return self._after(self.calendar, slot, ending=False)
        moment = self.start.astimezone(UTC) + timedelta(minutes=self.slot_minutes * slot)
        return moment.astimezone(self.zone)

    def end(self, slot: float) -> datetime:
        """When the slots before this one are over: Friday evening, where `time` gives Monday morning."""
        return (
            self._after(self.calendar, slot, ending=True) if self.calendar and slot > 0 else self.time(slot)
        )

    def clock(self, moment: datetime) -> datetime:
        """What the local clock shows at an aware time."""
        return moment.astimezone(self.zone).replace(tzinfo=None)

    def _after(self, calendar: Calendar, slot: float, ending: bool) -> datetime:
        clock = calendar.after(self.clock(self.start), self.slot_minutes * float(slot), ending)
        return clock.replace(tzinfo=self.zone)

    def slot(self, moment: datetime) -> float:
        """The slot, perhaps fractional, that begins at an aware time, or when work next goes on."""
        if self.calendar:
            return self.calendar.between(self.clock(self.start), self.clock(moment)) / self.slot_minutes
        return (moment.astimezone(UTC) - self.start.astimezone(UTC)) / timedelta(minutes=self.slot_minutes)
