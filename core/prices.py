"""A series of prices in real time."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from core.arrays import Floats, Ints
from core.clock import local_times, utc_times
from core.instances import Calendar, Timeline
from core.wording import length


@dataclass(frozen=True, eq=False)
class Prices:
    """Evenly spaced in UTC from `start`, per kWh, in the currency's main unit. A gap is NaN.

    `timezone` is where the market's days begin, if that is known. `notes` say what was understood or assumed.
    """

    start: datetime
    slot_minutes: int
    values: Floats
    currency: str | None = None
    timezone: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def end(self) -> datetime:
        return self.start + timedelta(minutes=self.slot_minutes * len(self.values))

    @property
    def times(self) -> Ints:
        """When each slot begins, in seconds since 1970."""
        return round(self.start.timestamp()) + 60 * self.slot_minutes * np.arange(len(self.values))

    def before(self, moment: datetime) -> "Prices":
        """The slots that are over at an aware time."""
        count = int((moment.timestamp() - self.start.timestamp()) // (60 * self.slot_minutes))
        return replace(self, values=self.values[: max(count, 0)])

    def on(self, timeline: Timeline, horizon: int) -> Floats:
        """The mean price over each slot of a timeline, or NaN where a part of the slot has none."""
        if timeline.calendar:
            return self._while_working(timeline, timeline.calendar, horizon)
        own, span = 60 * self.slot_minutes, 60 * timeline.slot_minutes
        begin = round(timeline.start.timestamp() - self.start.timestamp())
        edges = begin + span * np.arange(horizon + 1)
        inner = own * np.arange(len(self.values) + 1)
        cuts = np.union1d(edges, inner[(inner > edges[0]) & (inner < edges[-1])])
        padded = np.concatenate([[np.nan], self.values, [np.nan]])
        pieces = padded[np.clip(cuts[:-1] // own + 1, 0, len(padded) - 1)] * (np.diff(cuts) / span)
        return np.bincount((cuts[:-1] - begin) // span, pieces, horizon).astype(float)

    def _while_working(self, timeline: Timeline, calendar: Calendar, horizon: int) -> Floats:
        """Working time is cut so that each piece lies in one shift, one slot and one price's period."""
        spans = calendar.spans(timeline.clock(timeline.time(0)), timeline.clock(timeline.end(horizon)))
        begins, ends = np.array(list(spans), "datetime64[s]").reshape(-1, 2).astype(np.int64).T
        worked = np.concatenate([[0], np.cumsum(ends - begins)])
        own, span, origin = 60 * self.slot_minutes, 60 * timeline.slot_minutes, round(self.start.timestamp())
        changes = local_times(origin + own * np.arange(len(self.values) + 1), timeline.zone)
        cuts = np.interp(changes, np.column_stack([begins, ends]).ravel(), np.repeat(worked, 2)[1:-1])
        cuts = np.unique(
            np.concatenate([cuts.round().astype(np.int64), worked, span * np.arange(horizon + 1)])
        )
        shift = np.searchsorted(worked, cuts[:-1], "right") - 1
        moments = utc_times(begins[shift] + cuts[:-1] - worked[shift], timeline.zone)[0]
        padded = np.concatenate([[np.nan], self.values, [np.nan]])
        pieces = padded[np.clip((moments - origin) // own + 1, 0, len(padded) - 1)] * (np.diff(cuts) / span)
        return np.bincount(cuts[:-1] // span, pieces, horizon).astype(float)

    def resampled(self, slot_minutes: int) -> "Prices":
        """The same prices in slots of another length, which begin on the market's clock."""
        timeline = Timeline(timezone=self.timezone, start=self.start, slot_minutes=slot_minutes)
        clock = timeline.time(0)
        start = self.start - timedelta(minutes=(60 * clock.hour + clock.minute) % slot_minutes)
        count = -((start - self.end) // timedelta(minutes=slot_minutes))
        values = self.on(timeline.changed(start=start), count)
        return replace(self, start=start, slot_minutes=slot_minutes, values=values).trimmed()

    def trimmed(self) -> "Prices":
        """Without the gaps at either end."""
        known = np.flatnonzero(~np.isnan(self.values))
        first, end = (int(known[0]), int(known[-1]) + 1) if len(known) else (0, 0)
        start = self.start + timedelta(minutes=self.slot_minutes * first)
        return replace(self, start=start, values=self.values[first:end])


def gaps(values: Floats) -> list[tuple[int, int]]:
    """The first slot of each run of missing prices, and the slot after its last."""
    edges = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def gaps_text(values: Floats, timeline: Timeline, most: int = 5) -> str:
    """Where prices are missing, in local times."""
    spans = gaps(values)
    listed = [f"{timeline.time(a):%Y-%m-%d %H:%M %Z} ({length(b - a, timeline)})" for a, b in spans[:most]]
    return ", ".join(listed) + (f" and {len(spans) - most:,} more" if len(spans) > most else "")
