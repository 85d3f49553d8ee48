"""A sprint plan as tables, charts and calendar events. Importing this loads no solver."""

from core.report import (
    Chart,
    Column,
    Event,
    Exporter,
    GanttChart,
    Lane,
    Report,
    Series,
    StepChart,
    Table,
    time_cell,
    time_column,
)
from core.sprints.check import fills
from core.sprints.model import SprintPlan, Sprints
from core.sprints.summary import amount, boxes, figures, notes, on_the_clock


def activity_table(instance: Sprints, plan: SprintPlan) -> Table:
    timeline = instance.timeline
    columns = [
        *map(Column, ("Activity", "Sprint")),
        *([time_column("Begins", timeline)] if timeline else []),
        *map(Column, ("Duration", "Deadline", "Sprints to spare")),
    ]
    rows = [
        (
            each.name,
            box.number,
            *([time_cell(on_the_clock(instance, box.number), timeline)] if timeline else []),
            each.duration,
            each.deadline,
            None if each.deadline is None else each.deadline - box.number,
        )
        for box in boxes(instance, plan)
        for each in box.activities
    ]
    return Table("Activities", columns, rows)


def report(instance: Sprints, plan: SprintPlan) -> Report:
    used, capacity = boxes(instance, plan), instance.capacity
    span = used[-1].number + 1
    sprints = Table(
        "Sprints",
        [*map(Column, ("Sprint", "Activities", "Fill", "Spare", "Underfilled"))],
        [
            (
                b.number,
                len(b.activities),
                b.fill,
                round(capacity - b.fill, 9),
                "yes" if b.underfilled else "no",
            )
            for b in used
        ],
    )
    placed = [(each, box.number) for box in used for each in box.activities]
    fill = Series("", fills(instance, plan)[:span].tolist())
    charts: list[Chart] = [
        StepChart(
            "Fill of each sprint", "", [fill], limit=Series("Capacity", [capacity] * span), stacked=True
        ),
        GanttChart("The plan", span, [Lane(each.name, [(at, at + 1)]) for each, at in placed]),
    ]
    events = [
        Event(
            each.name,
            each.name,
            on_the_clock(instance, at),
            on_the_clock(instance, at + 1),
            f"Takes {amount(each.duration)} of sprint {at}",
        )
        for each, at in placed
    ]
    tables = [activity_table(instance, plan), sprints]
    return Report(
        instance.name,
        instance.timeline,
        tables,
        figures(instance, plan),
        charts,
        events,
        notes(instance, plan),
    )


EXPORTER = Exporter(report)
