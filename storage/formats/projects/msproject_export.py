"""A plan as Microsoft Project XML. Elements are in the order that its schema demands."""

from collections.abc import Iterator
from datetime import UTC, datetime, time, timezone
from functools import cached_property
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from core.instances import Calendar, Timeline
from core.instances.calendar import Week, shifts_of
from core.project.model import Activity, Link, Project, Resource, Schedule
from storage.formats.export.text import printable
from storage.formats.projects.msproject import LINK_TYPES, STAMP
from storage.formats.projects.outline import next_monday

_LINK_NUMBERS = {link: number for number, link in LINK_TYPES.items()}
_HOURS, _DAYS, _MUST_START_ON, _FIXED_DURATION = 5, 7, 2, 1


def write(instance: Project, schedule: Schedule) -> bytes:
    return _Writer(instance, schedule).content()


def _add(parent: Element, tag: str, **values: object) -> Element:
    return _fill(SubElement(parent, tag), **values)


def _fill(element: Element, **values: object) -> Element:
    for key, value in values.items():
        if isinstance(value, datetime):
            value = value.replace(tzinfo=None).isoformat(timespec="seconds")
        elif isinstance(value, float):
            value = np.format_float_positional(value, trim="-")
        if value is not None:
            SubElement(element, key).text = printable(str(int(value) if isinstance(value, bool) else value))
    return element


def _length(minutes: float) -> str:
    seconds = round(minutes * 60)
    return f"PT{seconds // 3600}H{seconds // 60 % 60}M{seconds % 60}S"


def _timeline(instance: Project, makespan: int) -> tuple[Timeline, str]:
    """The file's clock, and what a reader should know about it."""
    if (timeline := instance.timeline) is None:
        default = Timeline(start=next_monday().replace(hour=8, tzinfo=UTC), calendar=Calendar.office())
        return (
            default,
            "The plan has no dates, so a slot is a working hour, from the Monday after the export.",
        )
    first, last = timeline.time(0), timeline.time(makespan)
    days = range(0, makespan, max(1, 24 * 60 // timeline.slot_minutes))
    offset = first.utcoffset()
    if (
        timeline.calendar
        or offset is None
        or {last.utcoffset(), *(timeline.time(d).utcoffset() for d in days)} == {offset}
    ):
        return timeline, ""
    fixed = timeline.changed(timezone=None, start=first.astimezone(timezone(offset)))
    return fixed, "The clocks change during the plan, so all times are on the clock of its start."


class _Writer:
    def __init__(self, instance: Project, schedule: Schedule) -> None:
        self.instance, self.starts, self.makespan = instance, schedule.starts, schedule.makespan
        self.modes = {a.name: a.modes[schedule.modes[a.name] - 1] for a in instance.activities}
        self.uids = {activity.name: uid for uid, activity in enumerate(instance.activities, 1)}
        self.timeline, self.remark = _timeline(instance, schedule.makespan)
        self.calendar = self.timeline.calendar or Calendar(week=Week.of([("00:00-24:00",)] * 7))

    def content(self) -> bytes:
        timeline, root = self.timeline, Element("Project", xmlns="http://schemas.microsoft.com/project")
        _fill(root, SaveVersion=14, Name=self.instance.name, Title=self.instance.name, ScheduleFromStart=1)
        _fill(root, StartDate=timeline.time(0), FinishDate=timeline.end(self.makespan))
        _fill(root, CurrencyCode=timeline.currency, CalendarUID=1)
        _fill(root, MinutesPerDay=self.calendar.day_minutes, MinutesPerWeek=self.calendar.week_minutes)
        _fill(root, HonorConstraints=1, NewTasksAreManual=0)
        self._calendar(_add(_add(root, "Calendars"), "Calendar", UID=1, Name="Plan", IsBaseCalendar=1))
        self._tasks(_add(root, "Tasks"))
        resources, assignments = _add(root, "Resources"), _add(root, "Assignments")
        for uid, resource in enumerate(self.instance.resources, 1):
            self._resource(resources, assignments, uid, resource)
        indent(root)
        content: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
        return content + b"\n"

    def _calendar(self, calendar: Element) -> None:
        def working(day: Element, hours: tuple[str, ...]) -> None:
            _fill(day, DayWorking=bool(hours))
            if hours:
                times = _add(day, "WorkingTimes")
                for shift in shifts_of(hours):
                    begin, end = (time(minute // 60 % 24, minute % 60) for minute in shift)
                    _add(times, "WorkingTime", FromTime=begin, ToTime=end)

        week = _add(_fill(calendar, BaseCalendarUID=-1), "WeekDays")
        for number in range(1, 8):
            working(_add(week, "WeekDay", DayType=number), self.calendar.week.days[(number - 2) % 7])
        # Microsoft Project refuses exceptions that overlap.
        special = sorted({day: each for each in self.calendar.exceptions for day in each.ordinals}.items())
        exceptions = _add(calendar, "Exceptions") if special else calendar
        for (_, each), run in groupby(enumerate(special), lambda item: (item[1][0] - item[0], item[1][1])):
            days = [datetime.fromordinal(day) for _, (day, _) in run]
            exception = _add(exceptions, "Exception", EnteredByOccurrences=0)
            _add(exception, "TimePeriod", FromDate=days[0], ToDate=days[-1].replace(hour=23, minute=59))
            working(_fill(exception, Occurrences=len(days), Name=each.name or None, Type=1), each.hours)

    def _dates(self, start: int, finish: int) -> dict[str, object]:
        end = self.timeline.end(finish)
        return {"Start": self.timeline.time(start) if finish > start else end, "Finish": end}

    def _span(self, *activities: Activity) -> tuple[int, int]:
        finish = max(self.starts[a.name] + self.modes[a.name].duration for a in activities)
        return min(self.starts[a.name] for a in activities), finish

    def _task(self, tasks: Element, uid: int, name: str, level: int, span: tuple[int, int]) -> Element:
        task = _add(
            tasks, "Task", UID=uid, ID=len(tasks), Name=name, Active=1, Manual=0, Type=_FIXED_DURATION
        )
        minutes = (span[1] - span[0]) * self.timeline.slot_minutes
        _fill(task, IsNull=0, OutlineLevel=level, **self._dates(*span), Duration=_length(minutes))
        return _fill(task, DurationFormat=self._unit(minutes))

    def _unit(self, minutes: int) -> int:
        return _HOURS if minutes % self.calendar.day_minutes else _DAYS

    def _tasks(self, tasks: Element) -> None:
        stamp = STAMP.format(self.timeline.slot_minutes, self.timeline.zone)
        whole = self._task(tasks, 0, self.instance.name, 0, (0, self.makespan))
        _fill(whole, Summary=1, Notes=f"{stamp} {self.remark}".strip())
        rows: dict[tuple[str, str], list[Activity]] = {}
        for activity in self.instance.activities:
            rows.setdefault((activity.group, "" if activity.group else activity.name), []).append(activity)
        for uid, ((group, _), members) in enumerate(rows.items(), len(self.uids) + 1):
            if group:
                _fill(self._task(tasks, uid, group, 1, self._span(*members)), Summary=1)
            for activity in members:
                self._activity(tasks, activity)

    def _activity(self, tasks: Element, activity: Activity) -> None:
        (start, finish), slot = self._span(activity), self.timeline.slot_minutes
        task = self._task(
            tasks, self.uids[activity.name], activity.name, 1 + bool(activity.group), (start, finish)
        )
        _fill(task, EffortDriven=0, Milestone=start == finish, Summary=0)
        _fill(task, RemainingDuration=_length((finish - start) * slot), ConstraintType=_MUST_START_ON)
        _fill(task, CalendarUID=-1, ConstraintDate=self._dates(start, finish)["Start"])
        if activity.deadline is not None:
            _fill(task, Deadline=self.timeline.end(min(activity.deadline, self.instance.horizon)))
        links, others = list[Link](), []
        for link in activity.after:
            if self._is_writable(activity, link.activity) and all(link.activity != k.activity for k in links):
                links.append(link)
            else:
                others.append(f"{link.activity} ({link.link}, lag {link.lag * slot} min)")
        _fill(task, Notes=f"Also linked to: {'; '.join(others)}." if others else None)
        for link in links:
            element = _add(task, "PredecessorLink", PredecessorUID=self.uids[link.activity])
            _fill(element, Type=_LINK_NUMBERS[link.link], CrossProject=0, LinkLag=10 * link.lag * slot)
            _fill(element, LagFormat=self._unit(link.lag * slot))

    def _is_writable(self, activity: Activity, before: str) -> bool:
        return self._ranks[before] < self._ranks[activity.name]

    @cached_property
    def _ranks(self) -> dict[str, int]:
        """An order that all links follow but those that close a cycle, which Microsoft Project refuses."""
        links = {a.name: iter([link.activity for link in a.after]) for a in self.instance.activities}
        ranks: dict[str, int] = {}
        seen: set[str] = set()
        for name in links:
            path = [] if name in seen else [name]
            while path:
                seen.add(path[-1])
                if (before := next((each for each in links[path[-1]] if each not in seen), None)) is None:
                    ranks[path.pop()] = len(ranks)
                else:
                    path.append(before)
        return ranks

    def _resource(self, resources: Element, assignments: Element, uid: int, resource: Resource) -> None:
        users = [
            (a, units)
            for a in self.instance.activities
            if (units := self.modes[a.name].use.get(resource.name))
        ]
        element = _add(
            resources, "Resource", UID=uid, ID=uid, Name=resource.name, Type=not resource.consumable
        )
        if resource.consumable:
            _fill(element, MaterialLabel=resource.unit or None)
        else:
            capacity = sum(units for _, units in users) if resource.capacity is None else resource.capacity
            _fill(element, MaxUnits=float(np.max(capacity)))
        _fill(element, StandardRate=float(np.mean(resource.price)), Notes=" ".join(_lost(resource)) or None)
        for activity, units in users:
            start, finish = self._span(activity)
            work = _length(
                units * (60 if resource.consumable else (finish - start) * self.timeline.slot_minutes)
            )
            dates = self._dates(start, finish)
            made = _add(assignments, "Assignment", UID=len(assignments) + 1, TaskUID=self.uids[activity.name])
            _fill(made, ResourceUID=uid, Finish=dates["Finish"], HasFixedRateUnits=1, RemainingWork=work)
            _fill(made, Start=dates["Start"], Units=float(units), Work=work)


def _lost(resource: Resource) -> Iterator[str]:
    if resource.consumable and resource.capacity is not None:
        yield f"At most {resource.capacity:g} are available."
    if not resource.consumable and resource.capacity is None:
        yield "Its capacity is unlimited."
    if isinstance(resource.capacity, tuple):
        yield "Its capacity varies over time; this is the highest."
    if isinstance(resource.price, tuple):
        yield "Its price varies over time; this rate is the mean."
    if resource.window:
        yield "The plan also keeps a limit on its use in each block of time."
