"""Reading Microsoft Project's XML format (MSPDI)."""

import re
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import Element

from core.instances import Calendar
from core.project.model import LinkType
from storage.formats.imports import ImportSettings, Notes
from storage.formats.projects.msproject_calendars import entry, read_calendars
from storage.formats.projects.outline_parts import Dependency, Outline, Remarks, Supply, Task
from storage.formats.projects.planner_file import Entry, read_project, read_xml, take_span

LINK_TYPES = {"0": LinkType.FF, "1": LinkType.FS, "2": LinkType.SF, "3": LinkType.SS}
STAMP = "Planned with Ballast in slots of {} minutes, in time zone {}."
"""In the notes of an exported project, since the format has a place for neither."""

_CONSTRAINTS = dict(
    zip(
        "01234567",
        ("", "late", "start_on", "finish_on", "start_from", "start_by", "finish_from", "finish_by"),
        strict=True,
    )
)
_NO_DATES = {datetime(year, 1, 1) for year in (1, 1970, 1984, 2000)}
"""What programs other than Microsoft's write for a date that is not set."""

_ELAPSED, _PERCENT = {4, 6, 8, 10, 12, 20}, {19, 20}
_ESTIMATED = 32
"""Added to a unit's number when the length is an estimate."""


def _minutes(values: Entry, key: str) -> float:
    amount = r"(?:(\d{1,9}(?:\.\d+)?)%s)?"
    found = re.fullmatch(f"P{amount % 'D'}T?{amount % 'H'}{amount % 'M'}{amount % 'S'}", values[key] or "P")
    if not found:
        raise values.wrong(key, "a length like PT8H0M0S")
    return sum(float(n or 0) * size for n, size in zip(found.groups(), (1440, 60, 1, 1 / 60), strict=True))


def _unit(values: Entry, key: str) -> int:
    return int(values.number(key)) % _ESTIMATED


class _Reader:
    def __init__(self, root: Element, name: str, notes: Notes) -> None:
        self.root, self.notes, self.remarks, self.head = root, notes, Remarks(), entry(root)
        self.calendars = read_calendars(root)
        if self.head["CalendarUID"] not in self.calendars:
            notes.assumed.append(
                "The file has no project calendar, so work is Monday to Friday, 8 hours a day."
            )
        self.calendar = self.calendars.get(self.head["CalendarUID"]) or Calendar.office()
        self.outline = Outline(self.head["Title"] or name, calendar=self.calendar)
        self.outline.start, self.outline.currency = self.head.time("StartDate"), self.head["CurrencyCode"]
        self.tasks: dict[str, Task] = {}
        self.elements: dict[str, Element] = {}

    def read(self) -> Outline:
        self._tasks()
        self._assignments(self._resources())
        for task in self.tasks.values():
            self._timing(task, entry(self.elements[task.id]))
        for task in self.tasks.values():
            task.after = [
                self._link(entry(e), task) for e in self.elements[task.id].iterfind("PredecessorLink")
            ]
        self.remarks.write()
        return self.outline

    def _tasks(self) -> None:
        above: list[tuple[float, str]] = []
        for element in self.root.iterfind("Tasks/Task"):
            values = entry(element)
            uid, name, level = values["UID"], values.values.get("Name", ""), values.number("OutlineLevel", 1)
            if values.flag("IsNull"):
                continue
            if uid == "0" and not values.number("OutlineLevel"):
                self._stamp(values["Notes"])
                continue
            above = [each for each in above if each[0] < level]
            if not values.flag("Active", True):
                self.remarks.add(self.notes.left_out, "Inactive tasks", name)
                continue
            task = Task(uid, name, _minutes(values, "Duration"), above[-1][1] if above else None)
            if (start := values.time("Start")) and (finish := values.time("Finish")):
                task.stated = start, finish
            self.outline.charge(task, "Fixed costs", values.number("FixedCost") / 100)
            self.outline.tasks.append(task)
            self.tasks[uid], self.elements[uid] = task, element
            above.append((level, uid))
        self.summaries = {task.parent for task in self.outline.tasks}

    def _stamp(self, text: str) -> None:
        if not (found := re.search(STAMP.format(r"(\d{1,6})", r"(\S+)") + r"(?:\s|$)", text)):
            return
        self.outline.slot_minutes, start = int(found[1]), self.outline.start
        if not (offset := re.fullmatch(r"UTC([+-][01]\d:[0-5]\d)?", found[2])):
            self.outline.timezone = found[2]
        elif start:
            self.outline.start = datetime.fromisoformat(start.isoformat() + (offset[1] or "Z"))
        if self.calendar.week_minutes == 7 * 24 * 60 and not self.calendar.exceptions:
            self.outline.calendar = None

    def _resources(self) -> dict[str, Entry]:
        found = {}
        for element in self.root.iterfind("Resources/Resource"):
            values = entry(element)
            uid, name = values["UID"], values.values.get("Name", "")
            if values.flag("IsNull") or (uid == "0" and not name):
                continue
            found[uid] = values
            if _is_cost(values):
                continue
            material, rate = values["Type"] == "0", values.number("StandardRate")
            capacity = None if material else values.number("MaxUnits", 1)
            self.outline.resources.append(
                Supply(uid, name, capacity, rate, material, values["MaterialLabel"])
            )
            for what, applies in {
                "Resources' own calendars": self._differs(values["CalendarUID"]),
                "Changes of availability over time": len(element.findall("AvailabilityPeriods/*")) > 1,
                "Rates other than the standard one": len(element.findall("Rates/*")) > 1
                or values.number("OvertimeRate"),
            }.items():
                if applies:
                    self.remarks.add(self.notes.left_out, what, name)
        return found

    def _differs(self, uid: str) -> bool:
        return self.calendars.get(uid, self.calendar) != self.calendar

    def _assignments(self, resources: dict[str, Entry]) -> None:
        for values in map(entry, self.root.iterfind("Assignments/Assignment")):
            task, resource = self.tasks.get(values["TaskUID"]), resources.get(values["ResourceUID"])
            if not task or not resource:
                if task and values.number("ResourceUID") > 0:
                    self.remarks.add(self.notes.left_out, "Assignments of missing resources", task.name)
                continue
            if _is_cost(resource):
                self.outline.charge(task, resource["Name"], values.number("Cost") / 100)
                continue
            units, material = values.number("Units", 1), resource["Type"] == "0"
            if material and not values.flag("HasFixedRateUnits", True):
                units = _minutes(values, "Work") / 60  # The whole quantity is stored as hours of work.
            task.use[resource["UID"]] = task.use.get(resource["UID"], 0) + units
            per_use = resource.number("CostPerUse") / 100 * (1 if material else units)
            self.outline.charge(task, "Costs per use", per_use)
            if not material and self._differs(resource["CalendarUID"]):
                task.remark = "a resource's own calendar applies"
            if values.number("WorkContour") or values.number("Delay"):
                what = "Contours and delays of assignments, which hold for the whole of"
                self.remarks.add(self.notes.left_out, what, task.name)

    def _timing(self, task: Task, values: Entry) -> None:
        constraint, when = values.choice("ConstraintType", _CONSTRAINTS, "0"), values.time("ConstraintDate")
        if constraint not in ("", "late"):
            setattr(task, constraint, when)
        if deadline := self._date(values, "Deadline"):
            task.finish_by = min(deadline, when) if when and constraint == "finish_by" else deadline
        if task.id in self.summaries:
            return
        if self._differs(values["CalendarUID"]):
            task.remark = "they have a calendar of their own"
        if elapsed := _unit(values, "DurationFormat") in _ELAPSED:
            task.remark = "their durations are elapsed time"
        start = task.stated[0] if task.stated else None
        if actual := self._date(values, "ActualStart") or (
            start if values.number("PercentComplete") else None
        ):
            task.started, task.start_on, task.finish_on = True, actual, None
            task.remark = "they have actual progress"
            self.remarks.add(self.notes.assumed, "Tasks that have started are pinned", task.name)
        elif values.flag("Manual") and start:
            task.start_from, task.remark = start, "they are scheduled manually, regardless of links"
            what = "Manually scheduled tasks start no earlier than in the file"
            self.remarks.add(self.notes.assumed, what, task.name)
        elif constraint == "late" and start:
            task.start_from, task.remark = start, "they are scheduled as late as possible"
            what = "As-late-as-possible tasks start no earlier than in the file"
            self.remarks.add(self.notes.assumed, what, task.name)
        elif task.remark and start and not constraint and not elapsed and self._waits(values, start):
            task.start_from, what = (
                start,
                "Tasks that wait for another calendar start no earlier than in the file",
            )
            self.remarks.add(self.notes.assumed, what, task.name)
        dates = task.stated
        if not dates and elapsed and (begin := self.head.time("StartDate")):
            dates = begin, begin + timedelta(minutes=task.minutes)
        take_span(task, dates, self.calendar, self.remarks, self.notes)
        if values.number("LevelingDelay") and not task.started:
            task.remark = "the file delays them for levelling"
            self.remarks.add(self.notes.left_out, "Levelling delays, since Ballast levels anew", task.name)

    def _waits(self, values: Entry, start: datetime) -> bool:
        """Whether a task starts after the project does, with no link or levelling delay to explain that."""
        if "PredecessorLink" in values.values or values.number("LevelingDelay"):
            return False
        return self.calendar.between(self.head.time("StartDate") or start, start) > 0

    def _date(self, values: Entry, key: str) -> datetime | None:
        when, start = values.time(key), self.head.time("StartDate")
        if when and start and when in _NO_DATES and when.date() < start.date():
            what = f"Deadlines and actual starts of {when.date()}, which stands for no date"
            self.remarks.add(self.notes.left_out, what, values["Name"])
            return None
        return when

    def _link(self, values: Entry, task: Task) -> Dependency:
        values = Entry(values.values, f"a link of task {task.id}")
        link, unit = values.choice("Type", LINK_TYPES, "1"), _unit(values, "LagFormat")
        if values.flag("CrossProject") and values["PredecessorUID"] not in self.tasks:
            return Dependency(values["CrossProjectName"])
        before, lag = self.tasks.get(values["PredecessorUID"]), values.number("LinkLag") / 10
        if before and lag and unit in _PERCENT:
            lag = _minutes(entry(self.elements[before.id]), "Duration") * values.number("LinkLag") / 100
            self.remarks.add(self.notes.assumed, "Percentage lags became fixed lengths", task.name)
        if before and lag and unit in _ELAPSED:
            if before.stated:
                origin = before.stated[link[0] == "F"]
                lag = self.calendar.between(origin, origin + timedelta(minutes=lag))
            else:
                lag = round(lag * self.calendar.week_minutes / (7 * 24 * 60))
            what = "Elapsed lags became the working time that they cover in the file"
            self.remarks.add(self.notes.assumed, what, task.name)
        return Dependency(values["PredecessorUID"], link, lag)


def _is_cost(resource: Entry) -> bool:
    return resource.flag("IsCostResource") or resource["Type"] == "2"


def _outline(path: Path, settings: ImportSettings, notes: Notes) -> Outline:
    reader = _Reader(read_xml(path, settings, notes, "Project"), path.stem, notes)
    if not reader.head.flag("ScheduleFromStart", True):
        notes.assumed.append("The file is scheduled back from its finish, but Ballast plans from its start.")
    return reader.read()


read = partial(read_project, _outline)
