"""Real times and a currency for an instance's slots."""

from datetime import UTC, datetime, timedelta, tzinfo
from typing import Annotated, Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import Field, field_serializer, field_validator

from core.instances.fields import Count, Name
from core.instances.record import Record, shown


class Timeline(Record):
    """Slots are evenly spaced in UTC; `timezone` says how their times are written."""

    timezone: str | None = None
    start: datetime
    slot_minutes: Annotated[Count, Field(le=366 * 24 * 60)] = 60
    currency: Name | None = None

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
        moment = self.start.astimezone(UTC) + timedelta(minutes=self.slot_minutes * slot)
        return moment.astimezone(self.zone)

    def slot(self, moment: datetime) -> float:
        """The slot, perhaps fractional, that begins at an aware time."""
        return (moment.astimezone(UTC) - self.start.astimezone(UTC)) / timedelta(minutes=self.slot_minutes)
