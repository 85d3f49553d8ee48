"""A sheet with a row per task, as a sprints instance."""

import re
from dataclasses import replace
from datetime import date, datetime, timedelta

from core.errors import InputError
from core.instances import Timeline
from core.instances.calendar import DAY_MINUTES
from core.instances.record import shown
from core.sprints.model import MOST_SPRINTS, Sprints
from core.wording import counted
from storage.formats import cells
from storage.formats.imports import ImportSettings, Notes, columns
from storage.formats.imports.frame import Frame, setting
from storage.formats.sprints.horizon import note_defaults, sprint_count
from storage.formats.tables import Sheet, plain_words

_USUAL_CAPACITY = 8
_POINTS = dict.fromkeys(("points", "point", "pts", "pt", "sp"), 1.0)
_HOURS = dict.fromkeys(("h", "hours", "hrs"), 1.0)
_SPRINT = re.compile(r"(?:sprint *)?(\d{1,4})(?:[.,]0+)?", re.I)
"""Longer numbers are a spreadsheet's dates."""


def build(sheet: Sheet, settings: ImportSettings, notes: Notes) -> Sprints | None:
    frame = Frame(replace(settings, slot=None, prices=None), None, notes)
    names, efforts = columns.names(sheet, "name"), _efforts(sheet, "duration", frame)
    capacity = _capacity(sheet, frame, efforts)
    dated = any(not columns.is_nothing(t) and not _SPRINT.fullmatch(t) for t in sheet.column("deadline"))
    timeline = _timeline(settings, frame) if dated or settings.start or settings.slot else None
    deadlines = _deadlines(sheet, frame, timeline)
    if sheet.mistakes:
        return None
    latest, minutes = max(due or 0 for due in deadlines), timeline.slot_minutes if timeline else None
    notes.understood.append(f"{counted(len(names), 'task')}, in sprints that hold {capacity:g} each.")
    document = {
        "name": settings.name,
        "timeline": timeline,
        "sprints": sprint_count(settings, notes, len(names), latest, minutes),
        "capacity": capacity,
        "activities": [
            {"name": name, "duration": effort, "deadline": due}
            for name, effort, due in zip(names, efforts, deadlines, strict=True)
        ],
    }
    note_defaults(settings, notes)
    return Sprints.parse(document, sheet.table.source)


def _efforts(sheet: Sheet, key: str, frame: Frame) -> list[float | None]:
    """In points if the efforts' heading says so, and otherwise in hours."""
    if _POINTS.keys() & plain_words(sheet.headings[sheet.mapping["duration"]]).split():
        values = columns.amounts(sheet, key, _POINTS, "points", frame.notes)
    else:
        values = [minutes and minutes / 60 for minutes in columns.lengths(sheet, key, frame)]
    for row, value in zip(sheet.rows, values, strict=True):
        text = sheet.text(row, key)
        units = re.findall(r"[^\W\d]+", text.casefold()) or [sheet.unit(key)]
        if value is not None and value <= 0:
            sheet.refuse(row, key, f"must be more than 0, not {text}")
        elif value and any(cells.MINUTES.get(unit, 0) >= DAY_MINUTES for unit in units):
            sheet.refuse(row, key, "is in days or weeks, whose hours of work are unknown; give it in hours")
    return values


def _capacity(sheet: Sheet, frame: Frame, efforts: list[float | None]) -> float:
    if text := frame.settings.capacity:
        with setting("capacity"):
            if (capacity := cells.parse_number(text, None, _POINTS | _HOURS)) <= 0:
                raise InputError(f"must be more than 0, not {shown(text)}")
        if "capacity" in sheet.mapping:
            frame.notes.left_out.append(f"The capacity is given as {capacity:g}, so its column is not used.")
        return capacity
    found = zip(sheet.rows, _efforts(sheet, "capacity", frame), strict=True)
    if not (given := [(row, value) for row, value in found if value]):
        capacity = max(_USUAL_CAPACITY, *(effort or 0 for effort in efforts))
        frame.notes.assumed.append(
            f'A sprint holds {capacity:g}. The capacity setting or a column "Capacity" can say otherwise.'
        )
        return capacity
    first, capacity = given[0]
    for row, value in given:
        if value != capacity:
            sheet.refuse(row, "capacity", f"differs from row {first.line}, but all sprints hold the same")
    return capacity


def _timeline(settings: ImportSettings, frame: Frame) -> Timeline:
    with setting("slot"):
        days = cells.parse_minutes(settings.slot, bare=1) / DAY_MINUTES if settings.slot else 1
        if days % 1 or not 1 <= days <= 366:
            raise InputError(f'a sprint lasts whole days, such as "1d" or "14d", not {shown(settings.slot)}')
    with setting("start"):
        text = settings.start or date.today().isoformat()
        start = cells.parse_time(text, frame.zone, settings.answers.get("dates"))
    if not (settings.start and settings.slot):
        frame.notes.assumed.append(f"Sprints last {counted(days, 'day')}, from {start:%Y-%m-%d}.")
    minutes = int(days) * DAY_MINUTES
    return Timeline.parse({"timezone": frame.timezone, "start": start.isoformat(), "slot_minutes": minutes})


def _deadlines(sheet: Sheet, frame: Frame, timeline: Timeline | None) -> list[int | None]:
    numbers = [_SPRINT.fullmatch(text) for text in sheet.column("deadline")]
    if any(numbers):
        frame.notes.assumed.append("A number as a deadline is the last sprint allowed, counted from 0.")
    deadlines = {row.line: int(n[1]) for row, n in zip(sheet.rows, numbers, strict=True) if n}
    others = replace(sheet, rows=[row for row in sheet.rows if row.line not in deadlines])
    times = columns.times(others, "deadline", frame, others.date_order("deadline"))
    for row, time in zip(others.rows, times, strict=True):
        text = shown(sheet.text(row, "deadline"))
        if isinstance(time, timedelta):
            sheet.refuse(row, "deadline", f"{text} is neither a sprint's number nor a date")
        elif time and timeline:
            deadlines[row.line] = _last_sprint(timeline, time)
            if not 0 <= deadlines[row.line] <= MOST_SPRINTS:
                way = "before the end of" if deadlines[row.line] < 0 else "too long after"
                began = f"{timeline.time(0):%Y-%m-%d}"
                sheet.refuse(row, "deadline", f"{text} is {way} the first sprint, which starts on {began}")
    if any(times):
        frame.notes.assumed.append("A date as a deadline allows the sprints that end by the end of that day.")
    return [deadlines.get(row.line) for row in sheet.rows]


def _last_sprint(timeline: Timeline, due: datetime) -> int:
    days = (timeline.clock(due).date() - timeline.time(0).date()).days + 1
    return days * DAY_MINUTES // timeline.slot_minutes - 1
