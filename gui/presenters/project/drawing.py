"""All that the Plan tab draws and lists, worked out in the background."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats
from core.project.model import Project, Schedule
from core.project.network import earliest_starts
from core.project.problem import build_problem
from core.project.summary import Placed, has_modes, has_prices, placed
from core.wording import ending, length, moment, money
from gui.plots import Panel
from gui.presenters.project.critical import critical
from gui.presenters.project.gantt import focus, gantt_panel, use_text
from gui.presenters.project.profiles import resource_panels
from gui.widgets.report_table import Column, Field


class Drawing(NamedTuple):
    instance: Project
    panels: list[Panel]
    focus: float
    columns: Sequence[Column] = ()
    rows: Sequence[Sequence[Field]] = ()


def drawing(instance: Project, schedule: Schedule | None, pins: Mapping[str, int], resource: str) -> Drawing:
    """Without a schedule, each activity is as early as its links allow, in its first mode."""
    problem = build_problem(instance)
    if schedule is None:
        early = earliest_starts(problem, problem.first_mode[:-1])
        slots = np.minimum(problem.earliest, instance.horizon) if early is None else early
        sketch = [Placed(a, 1, start) for a, start in zip(instance.activities, slots.tolist(), strict=True)]
        end = max(each.finish for each in sketch)
        return Drawing(instance, [gantt_panel(instance, sketch, None, pins)], focus(instance, end))
    plan, (starts, modes) = placed(instance, schedule), problem.arrays_of(schedule)
    holding = critical(problem, starts, modes)
    panels = [gantt_panel(instance, plan, holding, pins)]
    for index, each in enumerate(instance.resources):
        if each.name == resource:
            panels += resource_panels(instance, each, problem.profile(index, starts, modes))
    costs = problem.start_cost[modes, np.minimum(starts, problem.start_cost.shape[1] - 1)]
    end = max([schedule.makespan, *pins.values()])
    return Drawing(instance, panels, focus(instance, end), *_table(instance, plan, holding, costs))


def _table(
    instance: Project, plan: Sequence[Placed], holding: Flags, costs: Floats
) -> tuple[list[Column], list[Sequence[Field]]]:
    timeline = instance.timeline

    def copied(time: datetime) -> str:
        return f"{time:%Y-%m-%d %H:%M}"

    def start(slot: int) -> Field:
        return Field(moment(slot, timeline), copied(timeline.time(slot)) if timeline else slot)

    def finish(slot: int) -> Field:
        return Field(ending(slot, timeline), copied(timeline.end(slot)) if timeline else slot)

    columns = {
        Column("Activity"): [Field(each.activity.name) for each in plan],
        Column("Start"): [start(each.start) for each in plan],
        Column("Finish"): [(finish if each.mode.duration else start)(each.finish) for each in plan],
        Column("Duration", numeric=True): [Field(length(each.mode.duration, timeline)) for each in plan],
        Column("Critical", "If it slips, so does the end."): [Field("yes" if h else "") for h in holding],
    }
    if has_prices(instance):
        cost = Column("Cost", "What it costs at this time, if no price rises.", numeric=True)
        columns[cost] = [Field(money(value, timeline), value) for value in costs.tolist()]
    if has_modes(instance):
        columns[Column("Mode")] = [Field(each.mode_name * (len(each.activity.modes) > 1)) for each in plan]
    if instance.resources:
        columns[Column("Resources")] = [Field(use_text(each)) for each in plan]
    if any(activity.group for activity in instance.activities):
        columns[Column("Group")] = [Field(each.activity.group) for each in plan]
    return list(columns), list(zip(*columns.values(), strict=True))
