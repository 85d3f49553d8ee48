"""A charging plan as tables, charts and calendar events. Importing this loads no solver."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import pairwise

import numpy as np

from core.charging.model import Charging, ChargingPlan
from core.charging.summary import (
    Profile,
    Session,
    energy_text,
    energy_unit,
    figures,
    profile,
    rate_text,
    rate_unit,
    sessions,
    time_text,
)
from core.report import (
    Cell,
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
)


def report(instance: Charging, plan: ChargingPlan) -> Report:
    charged, power = sessions(instance, plan), profile(instance, plan)
    edges = power.edges.tolist()
    series = [Series(each.job.name, rates) for each, rates in zip(charged, power.rates.tolist(), strict=True)]
    limit = Series("Capacity", power.capacity.tolist())
    charts: list[Chart] = [
        StepChart("Power", rate_unit(instance), series, limit=limit, stacked=True, edges=edges),
        GanttChart(
            "Charging", edges[-1], [Lane(each.job.name, [(each.start, each.end)]) for each in charged]
        ),
    ]
    tables = [vehicle_table(instance, charged), _rates(instance, plan, charged), _total(instance, power)]
    events = [_event(instance, each) for each in charged]
    return Report(instance.name, instance.timeline, tables, figures(instance, plan), charts, events)


def _time_columns(instance: Charging, *titles: str) -> list[Column]:
    return [Column(title, str(instance.timeline.zone) if instance.timeline else "") for title in titles]


def _times(instance: Charging, *times: float) -> list[Cell]:
    """Real times are given to the nearest second."""
    if timeline := instance.timeline:
        half = timedelta(seconds=0.5) / timedelta(minutes=timeline.slot_minutes)
        return [timeline.time(time + half).replace(microsecond=0) for time in times]
    return [float(time) for time in times]


def vehicle_table(instance: Charging, charged: Sequence[Session]) -> Table:
    columns = [
        Column("Vehicle"),
        *_time_columns(instance, "Arrival", "Start", "Charged", "Departure"),
        Column("Energy", energy_unit(instance)),
        Column("Peak power", rate_unit(instance)),
        Column("Priority"),
    ]
    rows = [
        (
            job.name,
            *_times(instance, job.release, start, end, job.deadline),
            job.energy * instance.hours,
            float(rates.max().round(9)),
            job.weight,
        )
        for job, start, end, rates in charged
    ]
    return Table("Vehicles", columns, rows)


def _rates(instance: Charging, plan: ChargingPlan, charged: Sequence[Session]) -> Table:
    """What to set each charger to: a row for every stretch at one rate."""
    rows = []
    for job, _, _, exact in charged:
        rates = exact.round(9)
        changes = [0, *(np.flatnonzero(np.diff(rates)) + 1).tolist(), len(rates)]
        rows += [
            (job.name, *_times(instance, plan.times[first], plan.times[last]), float(rates[first]))
            for first, last in pairwise(changes)
            if rates[first]
        ]
    columns = [
        Column("Vehicle"),
        *_time_columns(instance, "From", "Until"),
        Column("Power", rate_unit(instance)),
    ]
    return Table("Rates", columns, rows, printed=False)


def _total(instance: Charging, power: Profile) -> Table:
    unit, drawn = rate_unit(instance), power.rates.sum(axis=0).round(9).tolist()
    columns = [*_time_columns(instance, "From", "Until"), Column("Power", unit), Column("Capacity", unit)]
    steps = zip(pairwise(power.edges.tolist()), drawn, power.capacity.tolist(), strict=True)
    rows = [(*_times(instance, *span), total, capacity) for span, total, capacity in steps]
    return Table("Grid", columns, rows, printed=False)


def _event(instance: Charging, session: Session) -> Event:
    job, start, end, rates = session
    amount = f"{energy_text(instance, job.energy)} at up to {rate_text(instance, rates.max())}"
    return Event(job.name, job.name, start, end, f"{amount}\nLeaves {time_text(instance, job.deadline)}")


EXPORTER = Exporter(report)
