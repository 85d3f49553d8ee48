"""When the vehicles of a sheet arrive and leave: as dates, as times of day, or as hours from the start."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from core.instances import Timeline
from core.instances.record import shown
from storage.formats import cells
from storage.formats.imports import ImportSettings, Notes, columns
from storage.formats.imports.frame import Frame
from storage.formats.tables import Sheet

_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)
_KEYS = ("release", "deadline")


class _Clock(timedelta):
    """A time of day, as opposed to a length of time from the start."""


_Time = datetime | timedelta | None


def read_stays(
    sheet: Sheet, settings: ImportSettings, notes: Notes
) -> tuple[Timeline | None, list[float], list[float | None]]:
    """The timeline, and each row's arrival and departure in hours from its start."""
    frame = Frame(replace(settings, slot=None), None, notes)
    order = sheet.date_order(*_KEYS)
    arrivals, departures = (_column(sheet, key, frame, order) for key in _KEYS)
    timeline = _timeline(frame, arrivals, departures)
    if any(isinstance(time, _Clock) for time in departures):
        notes.assumed.append("A departure without a date is the next such time after the arrival.")
    if settings.start and any(isinstance(time, _Clock) for time in arrivals):
        notes.assumed.append(
            "An arrival without a date is the next such time, unless the vehicle is there since earlier today."
        )
    releases, deadlines = [], []
    for row, arrival, departure in zip(sheet.rows, arrivals, departures, strict=True):
        release = _hours(arrival, timeline, 0) or 0.0
        if timeline and settings.start and isinstance(arrival, _Clock):
            midnight = timeline.slot(timeline.time(0).replace(hour=0, minute=0, second=0, microsecond=0))
            today = next_time_of_day(timeline, arrival, midnight)
            if isinstance(departure, _Clock) and today < 0 < next_time_of_day(
                timeline, departure, today + 1e-6
            ):
                release = today
        deadline = _hours(departure, timeline, release + 1e-6)
        if release < 0:
            notes.rounded.append(
                f"Row {row.line}: the arrival {sheet.text(row, 'release')} moves to the start."
            )
        if deadline is not None and deadline <= max(release, 0):
            what = "the arrival" if release > 0 else "the start"
            sheet.refuse(row, "deadline", f"{shown(sheet.text(row, 'deadline'))} is not after {what}")
        releases.append(max(release, 0.0))
        deadlines.append(deadline)
    return timeline, releases, deadlines


def _column(sheet: Sheet, key: str, frame: Frame, order: str) -> list[_Time]:
    """Times like "6:30 PM" are no lengths, so they are put on the 24-hour clock for the shared reader."""
    rows = [row._replace(cells=[*row.cells]) for row in sheet.rows]
    for row in rows:
        if found := re.fullmatch(
            r"(0?[1-9]|1[0-2])(?:[:.](\d\d)(:\d\d)?)?\s*([ap])\.?m\.?", sheet.text(row, key), re.I
        ):
            hour = int(found[1]) % 12 + 12 * (found[4].lower() == "p")
            row.cells[sheet.mapping[key]] = f"{hour}:{found[2] or '00'}{found[3] or ''}"
    plain = replace(sheet, rows=rows)
    return [
        _Clock(seconds=time.total_seconds())
        if isinstance(time, timedelta) and time <= _DAY and re.search(r"\d[:h]\d", text)
        else time
        for time, text in zip(columns.times(plain, key, frame, order), plain.column(key), strict=True)
    ]


def _timeline(frame: Frame, arrivals: list[_Time], departures: list[_Time]) -> Timeline | None:
    times = [*arrivals, *departures]
    dated = [time for time in times if isinstance(time, datetime)]
    if not (dated or frame.settings.start or any(isinstance(time, _Clock) for time in times)):
        frame.notes.assumed.append("There are no dates or times of day, so time is counted in hours from 0.")
        return None
    if not frame.settings.start:
        first = min(dated) if dated else datetime.now(frame.zone)
        start = first.astimezone(frame.zone).replace(minute=0, second=0, microsecond=0)
        if not all(isinstance(time, datetime) for time in arrivals):
            start = start.replace(hour=_first_hour(arrivals, departures))
            start -= _DAY * (bool(dated) and start > first)
        frame.notes.assumed.append(f"The plan starts at {cells.write_time(start)}.")
        frame = replace(frame, settings=replace(frame.settings, start=start.isoformat()))
    return frame.timeline([])


def _first_hour(arrivals: list[_Time], departures: list[_Time]) -> int:
    """The one from which the plan is shortest, so that a van back at 00:30 belongs to the evening before."""
    stays = [
        (arrival, (departure - arrival) % _DAY if isinstance(departure, _Clock) else timedelta())
        for arrival, departure in zip(arrivals, departures, strict=True)
        if isinstance(arrival, _Clock)
    ]
    hours = sorted({arrival // _HOUR % 24 for arrival, _ in stays})
    return min(
        hours, key=lambda hour: max((at - hour * _HOUR) % _DAY + stay for at, stay in stays), default=0
    )


def _hours(time: _Time, timeline: Timeline | None, earliest: float) -> float | None:
    """A time of day is its first occurrence from `earliest` on."""
    if time is None or (isinstance(time, timedelta) and not isinstance(time, _Clock)):
        return None if time is None else time / _HOUR
    assert timeline
    return next_time_of_day(timeline, time, earliest) if isinstance(time, timedelta) else timeline.slot(time)


def next_time_of_day(timeline: Timeline, clock: timedelta, earliest: float) -> float:
    """The first time from `earliest` on at which the local clock shows `clock`."""
    after = timeline.time(earliest)
    time = after.replace(hour=0, minute=0, second=0, microsecond=0) + clock % _DAY
    return timeline.slot(time + _DAY * (time.astimezone(UTC) < after.astimezone(UTC)))
