"""From the outline of a planner's file to a project, with an account of all that changed on the way."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from core import wording
from core.errors import InputError
from core.instances import Timeline
from core.instances.calendar import DAY_MINUTES
from core.project.model import MOST_ACTIVITIES, MOST_SLOTS, Project
from storage.formats import cells
from storage.formats.imports import ImportSettings, Notes
from storage.formats.imports.frame import Frame, length_in_minutes, setting, slots_up
from storage.formats.projects.outline_network import Names, Network
from storage.formats.projects.outline_parts import Dependency, Outline, Supply, Task, When, list_in
from storage.formats.projects.outline_timing import Loads, Work, late, levelled, sufficient_length, time_early

__all__ = ["Dependency", "Outline", "Supply", "Task", "next_monday", "to_project"]

_MODEST_SLOTS = 100_000
_ROOM = 1.25
"""The horizon over the length of a quickly levelled plan: room to edit, and to wait for low prices."""


def to_project(outline: Outline, settings: ImportSettings, notes: Notes) -> Project:
    """Of the settings, `name`, `start`, `timezone`, `slot` and `horizon` apply."""
    try:
        return _project(outline, settings, notes)
    except OverflowError:
        raise InputError("its dates go beyond the years 1 to 9999", outline.source) from None
    except InputError as error:
        raise InputError(error.mistakes, error.source or outline.source) from None


def next_monday() -> datetime:
    today = date.today()
    return datetime.fromordinal(today.toordinal()) + timedelta(days=7 - today.weekday())


def _project(outline: Outline, settings: ImportSettings, notes: Notes) -> Project:
    if not 1 <= len(outline.tasks) <= MOST_ACTIVITIES:
        raise InputError(f"must have from 1 to {MOST_ACTIVITIES:,} tasks, but has {len(outline.tasks):,}")
    clock, tasks = _clock(outline, settings, notes)

    def minutes(when: When) -> float:
        if not isinstance(when, datetime):
            return when
        return clock.slot(when if when.tzinfo else when.replace(tzinfo=clock.zone))

    day = outline.calendar.day_minutes if outline.calendar else DAY_MINUTES
    given = Frame(settings, None, notes).slot_minutes if settings.slot else None
    slot = given or _exact_slot(tasks, outline.slot_minutes or day, minutes)
    while True:
        tried = Notes()
        network = Network(tasks, slot, minutes, tried)
        resources = _resources(outline, network, tried)
        limits = {r["name"]: r["capacity"] for r in resources if r["capacity"] and not r["consumable"]}
        _loosen(network, limits, tried)
        starts = levelled(network.works, limits)
        while outline.soft_dates and late(starts):
            _give_way(starts, network, tried)
            starts = levelled(network.works, limits)
        length = sufficient_length(starts)
        coarser = [step for step in (5, 15, 30, 60, day) if slot < step <= day]
        if given or length <= _MODEST_SLOTS or not coarser:
            break
        slot = next((step for step in coarser if length * slot / step <= _MODEST_SLOTS), day)
    network.remarks.write()
    for key, said in vars(tried).items():
        getattr(notes, key).extend(said)
    if late(starts):
        notes.assumed.append(
            "Deadlines and fixed dates are kept, though levelling may be unable to meet them."
        )
    timeline = clock.changed(slot_minutes=slot)
    horizon = _horizon(length, timeline, settings, notes)
    notes.understood.append(
        f"{wording.counted(len(network.works), 'task')} and {wording.counted(len(resources), 'resource')}, "
        f"from {cells.write_time(timeline.time(0))}, in slots of {wording.length(1, timeline)}."
    )
    if not settings.start:
        _compare(tasks, network, slot, minutes, notes)
    document = {"name": settings.name or outline.name, "timeline": timeline, "horizon": horizon}
    return Project.parse(
        document | {"resources": resources, "activities": list(map(_activity, network.works))}
    )


def _clock(outline: Outline, settings: ImportSettings, notes: Notes) -> tuple[Timeline, list[Task]]:
    """A timeline in minutes, and the tasks. It begins early if the file has tasks before its own start."""
    zone, tasks = settings.timezone or outline.timezone, outline.tasks
    local = Frame(replace(settings, timezone=zone), None, notes).zone
    stated = min((task.stated[0] for task in tasks if task.stated), default=None)
    if settings.start:
        with setting("start"):
            start = cells.parse_time(settings.start, local, settings.answers.get("dates"))
    else:
        start = outline.start or stated or next_monday()
        if not outline.start:
            why = "with its first task" if stated else "next Monday"
            notes.assumed.append(f"The project starts on {start:%Y-%m-%d}, {why}.")
        if stated and stated < start.replace(tzinfo=None):
            notes.assumed.append(
                f"The plan begins on {stated:%Y-%m-%d}, with a task before the project's start."
            )
            begin, start = start.replace(tzinfo=None), stated.replace(tzinfo=start.tzinfo)
            summaries = {task.parent for task in tasks}
            tasks = [
                replace(task, start_from=begin)
                if task.start_from is None
                and task.id not in summaries
                and (task.stated or [begin])[0] >= begin
                else task
                for task in tasks
            ]
    if not zone and not start.tzinfo:
        notes.assumed.append("The file has no time zone, so its times are taken as UTC.")
    start = start if start.tzinfo else start.replace(tzinfo=local)
    fields = {"timezone": zone, "start": start.isoformat(), "slot_minutes": 1, "calendar": outline.calendar}
    return Timeline.parse(fields | {"currency": outline.currency or None}), tasks


def _exact_slot(tasks: list[Task], longest: int, minutes: Callable[[When], float]) -> int:
    summaries, lengths = {task.parent for task in tasks}, []
    for task in tasks:
        dates = (
            task.start_from,
            task.start_by,
            task.start_on,
            task.finish_from,
            task.finish_by,
            task.finish_on,
        )
        lengths += [max(minutes(when), 0) for when in dates if when is not None]
        lengths += [0 if task.id in summaries else task.minutes, *(link.lag for link in task.after)]
    return math.gcd(longest, *map(slots_up, lengths))


def _resources(outline: Outline, network: Network, notes: Notes) -> list[dict[str, Any]]:
    """Also puts the resources' names in place of their ids in what the activities use."""
    names, remark = Names(supply.name for supply in outline.resources), network.remarks.add
    found: dict[str, dict[str, Any]] = {}
    for supply in outline.resources:
        if (
            name := names.take(supply.name if supply.name.strip() else f"Resource {supply.id}")
        ) != supply.name:
            remark(notes.assumed, "Repeated or blank resource names were made unique", name)
        kind = {"consumable": supply.consumable, "unit": supply.unit}
        found[supply.id] = {"name": name, "capacity": supply.capacity, "price": supply.rate, **kind}
    for task in outline.tasks:
        if task.use and task.id in network.summaries:
            remark(notes.left_out, "Resources and costs of summary tasks", network.names[task.id])
    for work in network.works:
        if work.use.keys() - found.keys():
            remark(notes.left_out, "Assignments of missing resources", work.name)
        work.use = {found[key]["name"]: units for key, units in work.use.items() if key in found and units}
    for resource in found.values():
        uses = [
            work.use.get(resource["name"], 0)
            for work in network.works
            if work.duration or resource["consumable"]
        ]
        needed = sum(uses) if resource["consumable"] else max(uses, default=0)
        if resource["capacity"] is not None and needed > resource["capacity"] + 1e-9:
            what = f"Capacity raised from {resource['capacity']:g} to {needed:g}, which its assignments need"
            remark(notes.assumed, what, resource["name"])
            resource["capacity"] = needed
    return list(found.values())


def _loosen(network: Network, limits: dict[str, float], notes: Notes) -> None:
    """Gives up what no plan could keep. Work that has started is a fact, so there the rest gives way."""
    loads, remark = Loads(limits), network.remarks.add
    for work in sorted(network.works, key=lambda work: (not work.started, work.early)):
        if (pinned := work.pinned) is None:
            continue
        clashes = [name for name, _ in loads.clashes(work, max(pinned, 0))]
        if work.started and pinned >= 0:
            work.release = min(work.release, pinned)
            for name in clashes:
                remark(
                    notes.left_out, f"Assignments that overload {name} in tasks that have started", work.name
                )
                del work.use[name]
        elif clashes or work.early != pinned or pinned < 0:
            what = "Fixed dates that links, other dates or resources rule out are taken as earliest dates"
            remark(notes.assumed, what, work.name)
            work.release, work.pinned = max(work.release, pinned), None
            continue
        loads.book(work, pinned)
    time_early(network.works)
    for work in network.works:
        if broken := [tie for tie in work.after if work.needed(tie, tie.before.early) > work.early]:
            remark(notes.left_out, "Links that were broken by the actual start of", work.name)
            work.after = [tie for tie in work.after if tie not in broken]
        if work.deadline is not None and work.early + work.duration > work.deadline:
            remark(notes.left_out, "Deadlines that are missed even without levelling", work.name)
            work.deadline = None


def _give_way(starts: dict[Work, int], network: Network, notes: Notes) -> None:
    for work in late(starts):
        if work.pinned is None:
            what, work.deadline = "Deadlines that a first levelling could not meet", None
        elif work.started:
            what = "Links that levelling breaks, to tasks that have started"
            work.after = [tie for tie in work.after if work.needed(tie, starts[tie.before]) <= work.pinned]
        else:
            what = "Fixed dates that a first levelling could not meet, which became earliest dates"
            work.release, work.pinned = work.pinned, None
        network.remarks.add(notes.left_out, what, work.name)


def _horizon(length: int, timeline: Timeline, settings: ImportSettings, notes: Notes) -> int:
    if settings.horizon:
        with setting("horizon"):
            slot = timeline.slot_minutes
            return slots_up(length_in_minutes(settings.horizon, None, slot, slot) / slot)
    if length > MOST_SLOTS:
        raise InputError(f"the work needs {length:,} slots, and the limit is {MOST_SLOTS:,}")
    horizon = min(max(math.ceil(length * _ROOM), 1), MOST_SLOTS)
    notes.assumed.append(
        f"The horizon is {wording.length(horizon, timeline)}, which leaves room for levelling."
    )
    return horizon


def _compare(
    tasks: list[Task], network: Network, slot: int, minutes: Callable[[When], float], notes: Notes
) -> None:
    """Says which tasks' dates without levelling are not the file's own, and why."""
    dated = {
        network.leaves[t.id][0]: (t, t.stated) for t in tasks if t.stated and t.id not in network.summaries
    }
    spans = {work: (minutes(start), minutes(finish)) for work, (_, (start, finish)) in dated.items()}
    differing = {
        work: None
        for work, (start, finish) in spans.items()
        if max(abs(work.early * slot - start), abs((work.early + work.duration) * slot - finish)) >= 1
    }
    reasons: dict[str, list[str]] = {}
    for work in differing:
        task, (start, finish) = dated[work][0], spans[work]
        driving = [tie.before for tie in work.after if work.needed(tie, tie.before.early) == work.early]
        if task.remark:
            why = task.remark
        elif abs(finish - start - task.minutes) >= 1:
            why = "the file's own start and finish do not span the duration on the project's calendar"
        elif any(before in differing or before not in dated for before in driving):
            why = "a predecessor's dates differ"
        elif start % slot or finish % slot:
            why = "the file's dates fall within a slot"
        elif work.early * slot < start:
            why = "the file starts them later than their links and constraints require"
        else:
            why = "the file starts them earlier than their links and constraints allow"
        reasons.setdefault(why, []).append(work.name)
    if dated:
        count = f"{len(dated) - len(differing):,} of {wording.counted(len(dated), 'task')}"
        notes.understood.append(f"Without levelling, the dates of {count} match the file's own.")
    for why, names in reasons.items():
        list_in(notes.assumed, f"Dates differ from the file's because {why}", names)


def _activity(work: Work) -> dict[str, Any]:
    return {
        "name": work.name,
        "modes": [{"duration": work.duration, "use": work.use}],
        "after": [{"activity": tie.before.name, "link": tie.link, "lag": tie.lag} for tie in work.after],
        "release": work.release,
        "deadline": work.deadline,
        "pinned": work.pinned,
        "group": work.group,
    }
