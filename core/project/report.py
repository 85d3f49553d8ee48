"""A schedule as tables, charts and calendar events. Importing this loads no solver."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.instances import Timeline
from core.project.model import Project, Resource, Schedule
from core.project.problem import build_problem
from core.project.summary import Placed, cost_text, figures, has_prices, placed
from core.report import (
    Cell,
    Chart,
    Column,
    Event,
    GanttChart,
    Lane,
    Report,
    Series,
    StepChart,
    Table,
    time_cell,
    time_column,
)
from core.wording import currency


class _Use(NamedTuple):
    """A resource in each slot up to the last finish. `amount` is use × hours, or what is consumed."""

    resource: Resource
    profile: Floats
    amount: Floats

    def by_slot(self, series: float | tuple[float, ...]) -> Floats:
        slots = len(self.profile)
        return np.array(series[:slots]) if isinstance(series, tuple) else np.full(slots, series)


def report(instance: Project, schedule: Schedule) -> Report:
    problem, plan = build_problem(instance), placed(instance, schedule)
    starts, modes = problem.arrays_of(schedule)
    costs = problem.start_cost[modes, np.minimum(starts, problem.start_cost.shape[1] - 1)].tolist()
    # A milestone at the very end pays for its consumables in the slot after the last finish.
    span = min(instance.horizon, max(schedule.makespan, int(starts.max()) + 1))
    uses = []
    for index, resource in enumerate(instance.resources):
        profile = problem.profile(index, starts, modes)[:span].round(9) + 0.0
        uses.append(_Use(resource, profile, profile * (1 if resource.consumable else instance.hours)))
    used = [use for use in uses if use.profile.any()]
    tables = [_activities(instance, plan, costs)]
    if used:
        tables += [_resources(instance, uses), _slots(instance, used, span)]
    lanes = [Lane(each.activity.name, [(each.start, each.finish)]) for each in plan]
    charts = [GanttChart("The schedule", span, lanes), *(c for use in used for c in _charts(instance, use))]
    priced = has_prices(instance)
    events = [
        _event(instance, each, cost if priced else None) for each, cost in zip(plan, costs, strict=True)
    ]
    return Report(instance.name, instance.timeline, tables, figures(instance, schedule), charts, events)


def _use_text(each: Placed) -> str:
    return ", ".join(f"{name} × {amount:g}" for name, amount in each.mode.use.items() if amount)


def _event(instance: Project, each: Placed, cost: float | None) -> Event:
    lines = (each.activity.group, _use_text(each), cost is not None and f"Cost {cost_text(instance, cost)}")
    name = each.activity.name
    return Event(name, name, each.start, each.finish, "\n".join(line for line in lines if line))


def _times(each: Placed, timeline: Timeline | None) -> tuple[Cell, Cell]:
    if timeline is None:
        return each.start, each.finish
    start = timeline.end(each.start) if each.closes else timeline.time(each.start)
    return start, timeline.end(each.finish) if each.mode.duration else start


def _activities(instance: Project, plan: Sequence[Placed], costs: Sequence[float]) -> Table:
    timeline = instance.timeline
    columns = [
        Column("Activity"),
        Column("Group"),
        time_column("Start", timeline),
        time_column("Finish", timeline),
        Column("Duration", "h" if timeline else "slots"),
        Column("Mode"),
        Column("Resources"),
        Column("Nominal cost", currency(timeline)),
    ]
    rows = [
        (
            each.activity.name,
            each.activity.group,
            *_times(each, timeline),
            each.mode.duration * timeline.hours if timeline else each.mode.duration,
            each.mode.name or each.number,
            _use_text(each),
            cost,
        )
        for each, cost in zip(plan, costs, strict=True)
    ]
    return Table("Activities", columns, rows)


def _resources(instance: Project, uses: Sequence[_Use]) -> Table:
    titles = ("Resource", "Type", "Unit", "Capacity", "Peak use", "Total use")
    rows: list[Sequence[Cell]] = [
        (
            use.resource.name,
            "Consumable" if use.resource.consumable else "Renewable",
            use.resource.unit,
            "varies" if isinstance(use.resource.capacity, tuple) else use.resource.capacity,
            None if use.resource.consumable else float(use.profile.max()),
            float(use.amount.sum()),
            float(use.amount @ use.by_slot(use.resource.price)),
        )
        for use in uses
    ]
    return Table(
        "Resources", [*map(Column, titles), Column("Nominal cost", currency(instance.timeline))], rows
    )


def _slots(instance: Project, uses: Sequence[_Use], span: int) -> Table:
    timeline = instance.timeline
    columns = [time_column("From", timeline), *(Column(u.resource.name, u.resource.unit) for u in uses)]
    times = [time_cell(slot, timeline) for slot in range(span)]
    rows = list(zip(times, *(use.profile.tolist() for use in uses), strict=True))
    return Table("Resource use", columns, rows, printed=False)


def _charts(instance: Project, use: _Use) -> Iterator[Chart]:
    resource, slots = use.resource, len(use.profile)
    name, unit = resource.name, resource.unit

    def profile(title: str, unit: str, values: Floats, limit: Floats | None) -> StepChart:
        line = None if limit is None else Series("Limit", limit.tolist())
        return StepChart(title, unit, [Series("", values.tolist())], limit=line, stacked=True)

    capacity = None if resource.capacity is None else use.by_slot(resource.capacity)
    if resource.consumable:
        yield profile(f"{name}, used so far", unit, use.profile.cumsum(), capacity)
    else:
        yield profile(name, unit, use.profile, capacity)
    if window := resource.window:
        block = np.arange(slots) // window.slots
        limit = (
            np.array(window.limit)[block] if isinstance(window.limit, tuple) else use.by_slot(window.limit)
        )
        yield profile(
            f"{name}, per window",
            unit and f"{unit}·h",
            np.bincount(block, use.amount)[block].astype(float),
            limit,
        )
    if isinstance(resource.price, tuple) or resource.price_deviation:
        price, rise = use.by_slot(resource.price), use.by_slot(resource.price_deviation)
        band = Series("May rise to", (price + rise).tolist()) if rise.any() else None
        yield StepChart(
            f"{name}, price", currency(instance.timeline), [Series("Expected", price.tolist())], band
        )
