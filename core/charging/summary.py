"""Charging plans in the planner's words. Importing this loads no solver."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.charging.check import cost
from core.charging.model import Charging, ChargingPlan, Job
from core.summary import Figure, Row, Summary
from core.wording import length, moment, number


class Session(NamedTuple):
    """A vehicle as a plan charges it, with its rate in each of the plan's intervals."""

    job: Job
    start: float
    end: float
    rates: Floats


class Profile(NamedTuple):
    """The capacity, and a row of rates for each job, between neighbouring `edges` from 0 to the horizon."""

    edges: Floats
    capacity: Floats
    rates: Floats


def sessions(instance: Charging, plan: ChargingPlan) -> list[Session]:
    """In the order of their completion."""
    found = []
    for job in instance.jobs:
        rates = np.array(plan.rates[job.name])
        found.append(Session(job, plan.times[int(np.argmax(rates > 0))], plan.completions[job.name], rates))
    return sorted(found, key=lambda each: (each.end, each.start))


def profile(instance: Charging, plan: ChargingPlan | None) -> Profile:
    """The rows are in the order of `sessions`. Without a plan there are none."""
    starts, capacities = np.array(instance.steps).T
    times, horizon = np.array(plan.times if plan else ()), math.ceil(instance.horizon)
    edges = np.unique(np.concatenate([starts, times, [horizon]]).clip(0, horizon))
    rates = np.zeros((0, len(edges) - 1))
    if plan:
        idle_around = np.pad([each.rates for each in sessions(instance, plan)], ((0, 0), (1, 1)))
        rates = idle_around[:, np.searchsorted(times, edges[:-1], side="right")]
    return Profile(edges, capacities[np.searchsorted(starts, edges[:-1], side="right") - 1], rates)


def rate_unit(instance: Charging) -> str:
    """Only real times give the numbers units."""
    return "kW" if instance.timeline else ""


def energy_unit(instance: Charging) -> str:
    return "kWh" if instance.timeline else ""


def objective_unit(instance: Charging) -> str:
    return "" if not instance.timeline else "h" if instance.hours == 1 else "slots"


def _amount(value: float, unit: str) -> str:
    return f"{number(value).removesuffix('.00')} {unit}".strip()


def rate_text(instance: Charging, rate: float) -> str:
    return _amount(rate, rate_unit(instance))


def energy_text(instance: Charging, energy: float) -> str:
    return _amount(energy * instance.hours, energy_unit(instance))


def objective_text(instance: Charging, value: float) -> str:
    return f"{value:,.2f} {objective_unit(instance)}".strip()


def time_text(instance: Charging, time: float) -> str:
    """To the nearest minute."""
    if timeline := instance.timeline:
        return moment(time + 0.5 / timeline.slot_minutes, timeline)
    return f"{time:,.2f}"


def length_text(instance: Charging, time: float) -> str:
    return length(time, instance.timeline) if instance.timeline else f"{max(time, 0):,.2f}"


def mean_stay(instance: Charging, plan: ChargingPlan) -> float:
    """From arrival until charged."""
    return math.fsum(plan.completions[job.name] - job.release for job in instance.jobs) / len(instance.jobs)


def peak(plan: ChargingPlan) -> float:
    return float(np.sum(list(plan.rates.values()), axis=0).max())


def figures(instance: Charging, plan: ChargingPlan) -> tuple[Figure, ...]:
    """The one that is minimised comes first."""
    value, stay, most = cost(instance, plan), mean_stay(instance, plan), peak(plan)
    meaning = "each vehicle's priority times the time at which it is charged, added up"
    return (
        Figure(
            "Weighted completion", objective_text(instance, value), meaning, value, objective_unit(instance)
        ),
        Figure(
            "All charged", time_text(instance, max(plan.completions.values())), "when the last one is done"
        ),
        Figure(
            "Mean wait",
            length_text(instance, stay),
            "from arrival until charged",
            stay * instance.hours,
            "h" if instance.timeline else "",
        ),
        Figure("Peak power", rate_text(instance, most), "the most drawn at once", most, rate_unit(instance)),
    )


def summarise(instance: Charging, plan: ChargingPlan) -> Summary:
    span = max(plan.completions.values())
    rows = tuple(
        Row(
            (
                job.name,
                time_text(instance, start),
                time_text(instance, end),
                energy_text(instance, job.energy),
            ),
            (start / span, end / span),
        )
        for job, start, end, _ in sessions(instance, plan)
    )
    columns, axis = (
        ("Vehicle", "Start", "Charged", "Energy"),
        (time_text(instance, 0), time_text(instance, span)),
    )
    return Summary(figures(instance, plan), "The plan", columns, rows, axis)
