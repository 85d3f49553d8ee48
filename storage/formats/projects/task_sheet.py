"""A sheet with a row per task, as planning programs export it and people type it."""

import re
from datetime import datetime, timedelta
from functools import partial

from core.errors import InputError
from core.instances import Calendar
from core.instances.calendar import Week
from core.instances.record import shown
from core.project.model import Project
from storage.formats import cells
from storage.formats.imports import ImportSettings, Notes, columns
from storage.formats.imports.frame import Frame
from storage.formats.imports.market import Market, read_market
from storage.formats.projects.outline import to_project
from storage.formats.projects.outline_parts import Dependency, Outline, Task, list_in
from storage.formats.projects.task_cells import Lengths, is_unit, links
from storage.formats.projects.task_resources import POWER, assign, take_capacity_row
from storage.formats.tables import Sheet, plain_words

_DATES = ("start", "finish", "release", "deadline", "constraint_date")
_CONSTRAINTS = {
    plain_words(spelling): key
    for key, spellings in {
        "": "as soon as possible, ASAP, so früh wie möglich",
        "late": "as late as possible, ALAP, so spät wie möglich",
        "start_from": "start no earlier than, SNET, start on or after, Anfang nicht früher als",
        "start_by": "start no later than, SNLT, start on or before, Anfang nicht später als",
        "start_on": "must start on, MSO, start on, mandatory start, muss anfangen am",
        "finish_from": "finish no earlier than, FNET, finish on or after, Ende nicht früher als",
        "finish_by": "finish no later than, FNLT, finish on or before, Ende nicht später als",
        "finish_on": "must finish on, MFO, finish on, mandatory finish, muss enden am",
    }.items()
    for spelling in spellings.split(",")
}

_Dates = dict[str, list[datetime | None]]


def build(sheet: Sheet, settings: ImportSettings, notes: Notes) -> Project | None:
    market, capacities = read_market(settings, notes), take_capacity_row(sheet)
    frame = Frame(settings, market.prices, notes)
    tasks = _tasks(sheet, notes)
    _nest(sheet, tasks)
    dates = {key: _dates(sheet, key, frame) for key in _DATES}
    calendar = _calendar(dates, notes)
    lengths = Lengths(calendar, sheet.decimal_mark("duration"), notes)
    _durations(sheet, tasks, lengths)
    _links(sheet, tasks, lengths, notes)
    _constraints(sheet, tasks, dates, notes)
    outline = Outline(settings.name or "", tasks, calendar=calendar, source=sheet.table.source)
    outline.start, outline.timezone = min(filter(None, dates["start"]), default=None), frame.timezone
    if market.prices:
        outline.currency, outline.slot_minutes = market.prices.currency, frame.slot_minutes
    assign(sheet, capacities, outline, notes)
    if sheet.mistakes:
        return None
    if not settings.start and "constraint" not in sheet.mapping:
        _keep_unlinked_starts(outline, dates["start"], notes)
    return _priced(to_project(outline, settings, notes), market, notes)


def _tasks(sheet: Sheet, notes: Notes) -> list[Task]:
    blank = {row.line for row in sheet.rows if not sheet.text(row, "name") + sheet.text(row, "duration")}
    notes.left_out += [f"Row {line} has no task." for line in sorted(blank)]
    sheet.rows = [row for row in sheet.rows if row.line not in blank]
    key = next((key for key in ("id", "wbs") if key in sheet.mapping), None)
    ids = columns.names(sheet, key) if key else [str(number + 1) for number in range(len(sheet.rows))]
    return [Task(each, " ".join(name.split())) for each, name in zip(ids, sheet.column("name"), strict=True)]


def _nest(sheet: Sheet, tasks: list[Task]) -> None:
    if "level" not in sheet.mapping:
        codes = [code.rstrip(".").removesuffix(".0") for code in sheet.column("wbs")]
        by_code = {code: task.id for code, task in zip(codes, tasks, strict=True)}
        for code, task in zip(codes, tasks, strict=True):
            while task.parent is None and (code := code.rpartition(".")[0]):
                task.parent = by_code.get(code)
        return
    above: list[tuple[float, str]] = []
    for row, task in zip(sheet.rows, tasks, strict=True):
        with sheet.checking(row, "level"):
            level = cells.parse_number(sheet.text(row, "level"))
            above = [each for each in above if each[0] < level]
            task.parent = above[-1][1] if above else None
            above.append((level, task.id))


def _dates(sheet: Sheet, key: str, frame: Frame) -> list[datetime | None]:
    """On the local clock."""
    found, zone = [], frame.zone
    for row, time in zip(
        sheet.rows, columns.times(sheet, key, frame, sheet.date_order(*_DATES)), strict=True
    ):
        if isinstance(time, timedelta):
            sheet.refuse(row, key, f'must be a date like "2026-03-02", not {shown(sheet.text(row, key))}')
        found.append(time.astimezone(zone).replace(tzinfo=None) if isinstance(time, datetime) else None)
    return found


def _calendar(dates: _Dates, notes: Notes) -> Calendar:
    """Office hours, also on those days of the weekend on which the sheet starts work."""
    hours = Calendar.office().week.mon
    spans = zip(dates["start"], dates["finish"], strict=True)
    worked = {start.weekday() for start, finish in spans if start and start != finish}
    extra = " and ".join(name for day, name in ((5, "Saturday"), (6, "Sunday")) if day in worked)
    also = f", and on {extra}, since tasks start then" if extra else ""
    notes.assumed.append(f"Working hours are {' and '.join(hours)}, Monday to Friday{also}.")
    return Calendar(week=Week.of(hours if day < 5 or day in worked else () for day in range(7)))


def _durations(sheet: Sheet, tasks: list[Task], lengths: Lengths) -> None:
    summaries, unit = {task.parent for task in tasks}, sheet.unit("duration")
    unit = unit.removeprefix("working")
    if unit and ":" not in unit and not is_unit(unit):
        raise columns.unknown_unit(sheet, "duration", "min, h, days, weeks or months")
    for row, task in zip(sheet.rows, tasks, strict=True):
        with sheet.checking(row, "duration"):
            if not columns.is_nothing(text := sheet.text(row, "duration")):
                task.minutes = lengths.minutes(text, "h" if ":" in unit else unit)
            elif task.id not in summaries:
                raise InputError("is required but missing; write 0 for a milestone")


def _links(sheet: Sheet, tasks: list[Task], lengths: Lengths, notes: Notes) -> None:
    key = "after" if any(sheet.column("after")) else "before"
    if key == "after" and any(sheet.column("before")):
        notes.left_out.append("The successors are not used, since the predecessors give the links.")
    by_id, known = {task.id: task for task in tasks}, _references(sheet, tasks)
    if not sheet.mapping.keys() & {"id", "wbs"} and any(text[:1].isdigit() for text in sheet.column(key)):
        notes.assumed.append("There is no column of ids, so links count the rows of data from 1.")
    missing = []
    for row, task in zip(sheet.rows, tasks, strict=True):
        with sheet.checking(row, key):
            text = sheet.text(row, key)
            for link in () if columns.is_nothing(text) else links(text, partial(_find, known)):
                if (other := by_id.get(link.task)) is None:
                    missing.append(f"{link.task} in row {row.line}")
                    continue
                before, after = (other, task) if key == "after" else (task, other)
                if "%" in link.lag:
                    lag = before.minutes * cells.parse_number(link.lag, lengths.mark, {"%": 0.01})
                else:
                    lag = lengths.minutes(link.lag) if link.lag else 0
                after.after.append(Dependency(before.id, link.link, link.sign * lag))
    list_in(notes.left_out, "Links to tasks that are not in the sheet", missing)


def _references(sheet: Sheet, tasks: list[Task]) -> dict[str, list[str]]:
    """The ids that a text may mean. An id goes before a name, and a name before a WBS code."""
    known: dict[str, list[str]] = {}
    for texts in (sheet.column("wbs"), [task.name for task in tasks], [task.id for task in tasks]):
        found: dict[str, list[str]] = {}
        for text, task in zip(texts, tasks, strict=True):
            if text:
                found.setdefault(_key(text), []).append(task.id)
        known |= found
    return known


def _key(text: str) -> str:
    """Spreadsheets turn 007 into 7, and scripts turn 7 into 7.0."""
    text = " ".join(text.casefold().split())
    return number[1].lstrip("0") or "0" if (number := re.fullmatch(r"(\d+)(\.0+)?", text)) else text


def _find(known: dict[str, list[str]], text: str) -> str | None:
    if len(ids := known.get(_key(text), ())) > 1:
        raise InputError(f"{shown(text)} could mean task {' or '.join(ids[:5])}; write its id")
    return ids[0] if ids else None


def _constraints(sheet: Sheet, tasks: list[Task], dates: _Dates, notes: Notes) -> None:
    def evening(index: int, key: str) -> datetime | None:
        """A date alone includes its day, as it does in planning programs."""
        time, text = dates[key][index], sheet.text(sheet.rows[index], key)
        return time and time + timedelta(days=not time.hour and ":" not in text)

    late = []
    for index, (row, task) in enumerate(zip(sheet.rows, tasks, strict=True)):
        task.start_from, task.finish_by = dates["release"][index], evening(index, "deadline")
        if (start := dates["start"][index]) and (finish := evening(index, "finish")):
            task.stated = (start, finish if task.minutes else start)
        text = sheet.text(row, "constraint")
        key = "" if columns.is_nothing(text) else _CONSTRAINTS.get(plain_words(text))
        if key is None:
            sheet.refuse(row, "constraint", f'{shown(text)} is not a constraint like "Start No Earlier Than"')
        elif key == "late":
            late.append(task.name)
        elif key and (time := dates["constraint_date"][index]):
            times = filter(
                None, [evening(index, "constraint_date") if "finish" in key else time, getattr(task, key)]
            )
            setattr(task, key, min(times) if key == "finish_by" else max(times))
        elif key and columns.is_nothing(sheet.text(row, "constraint_date")):
            sheet.refuse(row, "constraint_date", f"is required for {shown(text)}")
    list_in(notes.left_out, 'The constraint "as late as possible" of', late)


def _keep_unlinked_starts(outline: Outline, starts: list[datetime | None], notes: Notes) -> None:
    """Nothing but its date explains why a task without predecessors starts later than the project."""
    by_id, summaries = {task.id: task for task in outline.tasks}, {task.parent for task in outline.tasks}
    kept = []
    for task, start in zip(outline.tasks, starts, strict=True):
        above = task
        while not above.after and above.parent:
            above = by_id[above.parent]
        if start and start != outline.start and not (above.after or task.start_from or task.id in summaries):
            task.start_from = start
            kept.append(task.name)
    list_in(notes.assumed, "The start date is the earliest start of tasks without predecessors", kept)


def _priced(project: Project, market: Market, notes: Notes) -> Project:
    if not any(resource.name == POWER for resource in project.resources):
        if market.prices or market.settings.gamma is not None:
            notes.left_out.append("There is no column of power, so prices and Γ are not used.")
        return project
    busy = sum(a.modes[0].duration for a in project.activities if POWER in a.modes[0].use)
    costs = market.costs(project.timeline, project.horizon, max(1, min(busy, project.horizon)))
    uncertainty = costs.pop("uncertainty")
    if costs:
        notes.assumed.append("The objective is the earliest finish. Give cost a weight to follow the prices.")
    resources = [each.changed(**costs) if each.name == POWER else each for each in project.resources]
    return project.changed(resources=resources, uncertainty=uncertainty)
