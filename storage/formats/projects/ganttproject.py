"""Reading GanttProject's .gan files, which count in whole days."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import Element

from core.instances import Calendar
from core.instances.calendar import SpecialDays, Week
from core.project.model import LinkType
from storage.formats.imports import ImportSettings, Notes
from storage.formats.projects.outline_parts import Dependency, Outline, Supply, Task, list_in
from storage.formats.projects.planner_file import Entry, read_project, read_xml

_LINK_TYPES = {"1": LinkType.SS, "2": LinkType.FS, "3": LinkType.FF, "4": LinkType.SF}
_DAY_HOURS = 8
_DAY = 60 * _DAY_HOURS
_YEARS_AHEAD = 10
"""How long yearly holidays are repeated after the last task starts."""


def _entry(element: Element) -> Entry:
    return Entry(element.attrib, f"{element.tag} {element.get('id', '')}".strip())


def _calendar(root: Element) -> Calendar:
    hours, free = Calendar.office().week.mon, root.find("calendars//default-week")
    week = Calendar.office().week
    if root.find("calendars//only-show-weekends[@value='true']") is not None:
        week = Week.of([hours] * 7)
    elif free is not None:
        week = Week.of(() if _entry(free).flag(day) else hours for day in Week.model_fields)
    years = [start.year for task in root.iter("task") if (start := _entry(task).time("start"))] or [2000]
    exceptions = []
    for values in sorted(map(_entry, root.iterfind("calendars/date")), key=lambda each: bool(each["year"])):
        if values["type"] == "NEUTRAL":
            continue
        month, day, working = (
            int(values.number("month")),
            int(values.number("date")),
            values["type"] == "WORKING_DAY",
        )
        yearly = range(min(years), max(years) + _YEARS_AHEAD + 1)
        for year in [int(values.number("year"))] if values["year"] else yearly:
            with suppress(ValueError):  # Not every year has a 29 February.
                exceptions.append(SpecialDays(first=date(year, month, day), hours=hours if working else ()))
    return Calendar.parse({"week": week, "exceptions": exceptions})


def _nested(root: Element) -> Iterator[tuple[Element, str | None]]:
    parents = {child: parent.get("id") for parent in root.iter("task") for child in parent}
    return ((element, parents.get(element)) for element in root.iter("task"))


def _tasks(root: Element, outline: Outline, calendar: Calendar, notes: Notes) -> None:
    firm = {each.get("id") for each in root.iter("depend") if each.get("hardness") != "Rubber"}
    placed = []
    for element, parent in _nested(root):
        values = _entry(element)
        minutes = 0 if values.flag("meeting") else values.number("duration") * _DAY
        task = Task(values["id"], element.get("name", ""), minutes, parent)
        outline.tasks.append(task)
        if parent in firm:
            firm.add(task.id)
        if values["thirdDate-constraint"] == "1":
            task.start_from = values.time("thirdDate")
        if not values.flag("cost-calculated", True):
            outline.charge(task, "Fixed costs", values.number("cost-manual-value"))
        if element.find("task") is not None or not (day := values.time("start")):
            continue
        start = calendar.after(day, 0)
        task.stated = start, calendar.after(start, minutes, ending=minutes > 0)
        if values.number("complete"):
            task.started, task.start_on = True, start
        elif task.id not in firm:
            task.start_from = max(start, task.start_from) if isinstance(task.start_from, datetime) else start
            placed.append(task.name)
    list_in(notes.assumed, "Tasks that have started are pinned", (t.name for t in outline.tasks if t.started))
    list_in(notes.assumed, "Tasks placed by hand start no earlier than in the file", placed)


def _outline(path: Path, settings: ImportSettings, notes: Notes) -> Outline:
    root = read_xml(path, settings, notes, "project")
    calendar = _calendar(root)
    outline = Outline(_entry(root)["name"] or path.stem, calendar=calendar)
    notes.assumed.append(
        f"A day is {_DAY_HOURS} working hours from 08:00, and daily rates are spread over them."
    )
    for element in root.iterfind("resources/resource"):
        rate = sum(_entry(each).number("value") for each in element.iterfind("rate[@name='standard']"))
        outline.resources.append(Supply(_entry(element)["id"], element.get("name", ""), 1, rate / _DAY_HOURS))
    _tasks(root, outline, calendar, notes)
    tasks = {task.id: task for task in outline.tasks}
    for element in root.iter("task"):
        for values in map(_entry, element.iterfind("depend")):
            link, lag = values.choice("type", _LINK_TYPES, "2"), values.number("difference") * _DAY
            if successor := tasks.get(values["id"]):
                successor.after.append(Dependency(_entry(element)["id"], link, lag))
            else:
                list_in(notes.left_out, "A link to a missing task, from", [element.get("name", "")])
    for values in map(_entry, root.iterfind("allocations/allocation")):
        if task := tasks.get(values["task-id"]):
            task.use[values["resource-id"]] = values.number("load", 100) / 100
    away = {each.get("resourceid") for each in root.iterfind("vacations/vacation")}
    list_in(
        notes.left_out, "Resources' days off", (each.name for each in outline.resources if each.id in away)
    )
    return outline


read = partial(read_project, _outline)
