"""A plan as tables, charts and calendar events. Importing this loads no solver."""

from collections.abc import Sequence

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
from core.wording import currency
from robust.sequencing.model import Job, Plan, Sequencing
from robust.sequencing.summary import cost_text, job_cost, summarise

_Timed = Sequence[tuple[Job, int, int]]


def report(instance: Sequencing, plan: Plan) -> Report:
    jobs, summary = {job.name: job for job in instance.jobs}, summarise(instance, plan)
    timed = [(jobs[name], plan.starts[name], plan.starts[name] + jobs[name].duration) for name in plan.order]
    lanes = [Lane(job.name, [(start, end)]) for job, start, end in timed]
    tables = [_jobs(instance, timed)]
    charts: list[Chart] = [GanttChart(summary.title, instance.horizon, lanes)]
    price, rise = (
        series if isinstance(series, tuple) else (series,) * instance.horizon
        for series in (instance.price, instance.price_deviation)
    )
    load = [0.0] * instance.horizon
    for job, start, end in timed:
        load[start:end] = [job.load] * job.duration
    if any(load):
        timeline, highest = instance.timeline, [p + r for p, r in zip(price, rise, strict=True)]
        unit = f"{currency(timeline)}/kWh" if currency(timeline) else "per kWh" if timeline else "per load"
        band = Series("May rise to", highest) if any(rise) else None
        charts.insert(0, StepChart("Price", unit, [Series("Expected", price)], band))
        charts.append(StepChart(*_load(instance), [Series("", load)], stacked=True))
        columns = [time_column("From", timeline), Column("Expected price", unit), Column("May rise to", unit)]
        rows = [(time_cell(s, timeline), price[s], highest[s], load[s]) for s in range(instance.horizon)]
        tables.append(Table("Prices and load", [*columns, _load(instance)], rows, printed=False))
    events = [
        Event(
            job.name,
            job.name,
            start,
            end,
            f"Nominal cost {cost_text(instance, job_cost(instance, job, start))}",
        )
        for job, start, end in timed
    ]
    return Report(instance.name, instance.timeline, tables, summary.figures, charts, events, summary.notes)


def _load(instance: Sequencing) -> Column:
    return Column("Load", "kW" if instance.timeline else "")


def _jobs(instance: Sequencing, timed: _Timed) -> Table:
    timeline = instance.timeline
    columns = [
        Column("Order"),
        Column("Job"),
        time_column("Start", timeline),
        time_column("End", timeline),
        Column("Duration", "h" if timeline else "slots"),
        _load(instance),
        Column("Nominal cost", currency(timeline)),
    ]
    rows = [
        (
            position,
            job.name,
            time_cell(start, timeline),
            time_cell(end, timeline),
            job.duration * timeline.hours if timeline else job.duration,
            job.load,
            float(job_cost(instance, job, start)),
        )
        for position, (job, start, end) in enumerate(timed, 1)
    ]
    return Table("Plan", columns, rows)


EXPORTER = Exporter(report)
