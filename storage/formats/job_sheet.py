"""A sheet with a row per job, and prices, as a sequencing instance."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from graphlib import CycleError, TopologicalSorter
from typing import Any

from core import wording
from core.errors import InputError
from core.instances import Timeline
from core.instances.record import shown
from robust.sequencing.model import MOST_JOBS, MOST_SLOTS, Sequencing
from storage.formats.cells import write_time
from storage.formats.imports import ImportSettings, Notes, columns
from storage.formats.imports.frame import Frame, slots_down, slots_up
from storage.formats.imports.market import read_market
from storage.formats.job_fields import KILOWATT_HOURS, KILOWATTS
from storage.formats.tables import Row, Sheet


def build(sheet: Sheet, settings: ImportSettings, notes: Notes) -> Sequencing | None:
    if len(sheet.rows) > MOST_JOBS:
        raise InputError(f"has {len(sheet.rows):,} jobs, but the limit is {MOST_JOBS:,}", sheet.table.source)
    market = read_market(settings, notes)
    frame = Frame(settings, market.prices, notes)
    names, lengths = columns.names(sheet, "name"), columns.lengths(sheet, "duration", frame)
    order = sheet.date_order("release", "deadline")
    releases, deadlines = (columns.times(sheet, key, frame, order) for key in ("release", "deadline"))
    loads = columns.amounts(sheet, "load", KILOWATTS, "kW", notes)
    energies = columns.amounts(sheet, "energy", KILOWATT_HOURS, "kWh", notes)
    deviations = columns.amounts(sheet, "deviation", columns.MONEY, "the prices' currency", notes)
    afters = columns.references(sheet, "after", names, "id", notes)

    work = timedelta(minutes=min(sum(max(length or 0, 0) for length in lengths), 1e7))
    needed = [time for time in releases if isinstance(time, datetime)]
    due = [time for time in deadlines if isinstance(time, datetime)]
    timeline = frame.timeline([*needed, *due] if needed else [time - work for time in due])
    slots = _Slots(sheet, timeline, frame.slot_minutes, notes)
    jobs = []
    for index, row in enumerate(sheet.rows):
        job: dict[str, Any] = {"name": names[index], "after": afters[index] or []}
        job["duration"] = slots.duration(row, lengths[index])
        job["release"] = slots.time(row, "release", releases[index]) or 0
        job["deadline"] = slots.time(row, "deadline", deadlines[index])
        job["load"] = slots.load(row, job["duration"], loads[index], energies[index])
        job["deviation"] = deviations[index] or 0
        jobs.append(job)

    total = sum(job["duration"] for job in jobs)
    ends = (max(job["release"] + total, job["deadline"] or 0) for job in jobs)
    _refuse_circles(sheet, jobs)
    if sheet.mistakes and not settings.horizon:
        return None
    horizon = frame.horizon(timeline, max(2 * total, *ends), MOST_SLOTS)
    for row, job in zip(sheet.rows, jobs, strict=True):
        slots.check_room(row, job, horizon)
    if sheet.mistakes:
        return None

    span = f"from {write_time(timeline.time(0))} " if timeline else ""
    notes.understood.append(
        f"{wording.counted(len(jobs), 'job')} with {wording.length(total, timeline)} of work, {span}"
        f"in {wording.counted(horizon, 'slot')} of {frame.slot_minutes} min."
    )
    if total > horizon:
        notes.understood.append("The jobs take longer than the horizon, so there will be no plan.")
    document = {"name": settings.name, "timeline": timeline, "horizon": horizon, "jobs": jobs}
    return Sequencing.parse(document | market.costs(timeline, horizon, total), sheet.table.source)


@dataclass(frozen=True)
class _Slots:
    """Puts a row on whole slots, always to the safe side, and lists what that changed."""

    sheet: Sheet
    timeline: Timeline | None
    minutes: int
    notes: Notes

    def _rounded(self, row: Row, key: str, how: str) -> None:
        job, title = shown(self.sheet.text(row, "name")), self.sheet.fields[key].title.lower()
        self.notes.rounded.append(f"Row {row.line}, {job}: the {title} {self.sheet.text(row, key)} {how}.")

    def duration(self, row: Row, minutes: float | None) -> int:
        if minutes is None:
            return 0
        if (slots := slots_up(minutes / self.minutes)) < 1:
            self.sheet.refuse(row, "duration", f"must be more than 0, not {self.sheet.text(row, 'duration')}")
        elif slots != round(minutes / self.minutes, 6):
            self._rounded(row, "duration", f"is rounded up to {wording.length(slots, self.timeline)}")
        return max(slots, 0)

    def time(self, row: Row, key: str, time: datetime | timedelta | None) -> int | None:
        if time is None:
            return None
        text, timeline = self.sheet.text(row, key), self.timeline
        if timeline and isinstance(time, timedelta) and ":" in text and time < timedelta(days=1):
            time = _next_time_of_day(timeline, time, key == "deadline")
            self.notes.assumed.append(f"Row {row.line}: {text} is on {time:%Y-%m-%d}.")
        elif key == "deadline" and isinstance(time, datetime) and not re.search(r":|[ap]m$", text, re.I):
            self.notes.assumed.append(f"Row {row.line}: the deadline {text} means {write_time(time)}.")
        if isinstance(time, timedelta):
            exact = time / timedelta(minutes=self.minutes)
        else:
            assert timeline
            exact = timeline.slot(time)
        slot = max(slots_up(exact), 0) if key == "release" else slots_down(exact)
        if slot < 0:
            self.sheet.refuse(row, key, f"{shown(text)} is before the start, {wording.moment(0, timeline)}")
            return None
        if slot != round(exact, 6):
            how = "is rounded up to" if key == "release" else "is rounded down to"
            self._rounded(row, key, f"{'moves to the start,' if exact < 0 else how} {self._moment(slot)}")
        return slot

    def _moment(self, slot: int) -> str:
        return wording.moment(slot, self.timeline if slot <= MOST_SLOTS else None)

    def load(self, row: Row, slots: int, power: float | None, energy: float | None) -> float:
        if power is not None:
            if energy is not None:
                self.notes.left_out.append(f"Row {row.line} has a load, so its energy is not used.")
            return power
        if energy is not None:
            return energy / (max(slots, 1) * self.minutes / 60)
        if not any(mistake.path[0] == row.line for mistake in self.sheet.mistakes[-50:]):
            self.notes.assumed.append(f"Row {row.line} has no load, so prices do not matter to it.")
        return 0

    def check_room(self, row: Row, job: dict[str, Any], horizon: int) -> None:
        due = job["deadline"] is not None and job["deadline"] <= horizon
        end = job["deadline"] if due else horizon
        if job["duration"] and job["release"] + job["duration"] > end:
            key = "deadline" if due else "release" if job["release"] else "duration"
            limit = "its deadline" if due else "the end of the horizon"
            self.sheet.refuse(
                row,
                key,
                f"the job takes {wording.length(job['duration'], self.timeline)}, which does not fit between"
                f" {self._moment(job['release'])} and {limit}, {self._moment(end)}",
            )


def _next_time_of_day(timeline: Timeline, clock: timedelta, after_start: bool) -> datetime:
    start = timeline.time(0)
    time = start.replace(hour=0, minute=0, second=0, microsecond=0) + clock
    behind = start.astimezone(UTC) - time.astimezone(UTC)
    return time + timedelta(days=behind > timedelta() or (after_start and not behind))


def _refuse_circles(sheet: Sheet, jobs: list[dict[str, Any]]) -> None:
    try:
        TopologicalSorter({job["name"]: job["after"] for job in jobs}).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        row = sheet.rows[[job["name"] for job in jobs].index(circle[0])]
        sheet.refuse(row, "after", f"jobs wait for each other: {' after '.join(map(shown, circle))}")
