"""Confirms a charging plan from the instance alone, sharing nothing with the methods."""

import math
from collections.abc import Iterator

import numpy as np

from core.arrays import Floats
from core.charging.model import Charging, ChargingPlan, Job
from core.errors import CheckError
from core.instances.record import shown

_ROUNDING = 1e-9
_SHORTFALL = 1e-7
"""The share of a job's energy that may be lost to rounding in a linear program."""


def check(instance: Charging, plan: ChargingPlan, objective: float | None) -> None:
    """Raise `CheckError` unless the plan keeps every rule and has this objective."""
    if fault := next(faults(instance, plan), None):
        raise CheckError(fault)
    true = cost(instance, plan)
    if objective is not None and not math.isclose(objective, true, rel_tol=_ROUNDING, abs_tol=1e-6):
        raise CheckError(f"The objective is given as {objective}, but is {true}.")


def cost(instance: Charging, plan: ChargingPlan) -> float:
    return math.fsum(job.weight * plan.completions[job.name] + job.constant for job in instance.jobs)


def faults(instance: Charging, plan: ChargingPlan) -> Iterator[str]:
    """A sentence for each broken rule."""
    names, times = {job.name for job in instance.jobs}, np.array(plan.times)
    if set(plan.rates) != names or set(plan.completions) != names:
        yield "The plan's jobs are not those of the instance."
    elif len(times) < 2 or (np.diff(times) <= 0).any():
        yield "The plan's times must rise, and be at least two."
    elif any(len(rates) != len(times) - 1 for rates in plan.rates.values()):
        yield "Each job needs one rate for every interval."
    else:
        rates = np.array([plan.rates[job.name] for job in instance.jobs])
        for job, own in zip(instance.jobs, rates, strict=True):
            for fault in _job_faults(job, times, own, plan.completions[job.name]):
                yield f"{shown(job.name)} {fault}."
        yield from _overloads(instance, times, rates.sum(axis=0))


def _job_faults(job: Job, times: Floats, rates: Floats, completion: float) -> Iterator[str]:
    energy = float(rates @ np.diff(times))
    if not math.isclose(energy, job.energy, rel_tol=_SHORTFALL):
        yield f"gets {energy:.9g} of energy, not {job.energy:.9g}"
        return
    running = np.flatnonzero(rates)
    start, end = times[running[0]], times[running[-1] + 1]
    during = rates[running[0] : running[-1] + 1]
    if start < job.release * (1 - _ROUNDING):
        yield f"starts at {start:g}, before its release at {job.release:g}"
    if end > job.deadline * (1 + _ROUNDING):
        yield f"ends at {end:g}, after its deadline at {job.deadline:g}"
    if not math.isclose(end, completion, rel_tol=_ROUNDING):
        yield f"ends at {end:g}, not at {completion:g}"
    if during.min() < job.min_rate * (1 - _ROUNDING):
        yield f"falls to a rate of {during.min():g}, below its least of {job.min_rate:g}"
    if during.max() > job.max_rate * (1 + _ROUNDING):
        yield f"reaches a rate of {during.max():g}, above its greatest of {job.max_rate:g}"


def _overloads(instance: Charging, times: Floats, total: Floats) -> Iterator[str]:
    steps = instance.steps
    for (start, capacity), (end, _) in zip(steps, [*steps[1:], (math.inf, 0.0)], strict=True):
        over = (times[1:] > start) & (times[:-1] < end) & (total > capacity * (1 + _ROUNDING))
        for index in np.flatnonzero(over)[:1]:
            time = max(start, times[index])
            yield f"The jobs draw {total[index]:g} at {time:g}, above the capacity of {capacity:g}."
