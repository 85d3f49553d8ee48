"""The max-flow test, which leaves out the least rates. Its minimum cut names the jobs that cannot fit."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from core.arrays import Flags, Floats, Ints
from core.charging.model import Charging, ChargingPlan
from core.charging.problem import Problem
from core.charging.summary import energy_unit, rate_text
from core.solving import Limits, Progress, Result
from core.wording import listed, moment

_WHOLE = 2**30
"""The flow algorithm counts in 32-bit integers, so all the energy is cut into this many parts."""


def overload(instance: Charging) -> str | None:
    """Which jobs need more energy than they can get, and when, if any do."""
    keys = "energy", "min_rate", "max_rate", "release", "deadline"
    energy, low, high, release, deadline = np.array(
        [[getattr(j, key) for j in instance.jobs] for key in keys]
    )
    step_times, capacities = np.array(instance.steps).T
    times = np.unique(np.concatenate([release, deadline, step_times]))
    capacity = capacities[np.searchsorted(step_times, times[:-1], side="right") - 1]
    inside = (release[:, None] <= times[:-1]) & (times[1:] <= deadline[:, None])
    intake = (inside & (low[:, None] <= capacity)) * np.minimum(high[:, None], capacity) * np.diff(times)
    supply = capacity * np.diff(times)
    alone = np.flatnonzero(energy > intake.sum(axis=1) * (1 + 1e-9))
    jobs = alone[:1] if len(alone) else _cut(energy, intake, supply)
    needed, available = energy[jobs].sum(), np.minimum(supply, intake[jobs].sum(axis=0)).sum()
    if needed <= available * (1 + 1e-9):
        return None
    names = listed([instance.jobs[job].name for job in jobs])
    if len(jobs) == 1 and low[jobs[0]] > (most := capacity[inside[jobs[0]]].max()):
        least, offered = rate_text(instance, low[jobs[0]]), rate_text(instance, most)
        return f"{names} needs a rate of at least {least}, but the capacity is at most {offered} during its stay."
    unit = energy_unit(instance)
    wanted, allowed = (f"{amount * instance.hours:,.8g} {unit}".strip() for amount in (needed, available))
    verb, whose = ("needs", "its") if len(jobs) == 1 else ("need", "their")
    return (
        f"{names} {verb} {wanted} of energy {_period(instance, times, inside[jobs].any(axis=0))}, "
        f"but the capacity and {whose} rates allow only {allowed}."
    )


def _cut(energy: Floats, intake: Floats, supply: Floats) -> Ints:
    """The jobs on the source's side of a minimum cut. Rounding always favours the flow."""
    jobs, intervals = intake.shape
    source, sink, scale = jobs + intervals, jobs + intervals + 1, _WHOLE / energy.sum()
    job, interval = np.nonzero(intake)
    tails = np.concatenate([np.full(jobs, source), job, jobs + np.arange(intervals)])
    heads = np.concatenate([np.arange(jobs), jobs + interval, np.full(intervals, sink)])
    limits = np.append(np.floor(energy * scale), np.ceil(np.append(intake[job, interval], supply) * scale))
    arcs = np.minimum(limits, _WHOLE).astype(np.int32), (tails.astype(np.int32), heads.astype(np.int32))
    graph = sparse.csr_array(arcs, (sink + 1, sink + 1))
    residual = (graph - maximum_flow(graph, source, sink).flow) > 0
    reached = breadth_first_order(residual, source, return_predecessors=False)
    return np.sort(reached[reached < jobs])


def _period(instance: Charging, times: Floats, covered: Flags) -> str:
    def when(time: float) -> str:
        return moment(time, instance.timeline) if instance.timeline else f"{time:,.8g}"

    edges = times[np.flatnonzero(np.diff(covered, prepend=False, append=False))]
    return " and ".join(f"from {when(start)} to {when(end)}" for start, end in edges.reshape(-1, 2))


def unless_overloaded(
    solve: Callable[[Problem, Any, Limits, Progress[ChargingPlan]], Result[ChargingPlan]],
) -> Callable[[Charging, Any, Limits, Progress[ChargingPlan]], Result[ChargingPlan]]:
    """Make a method of a function that takes a problem which has passed the test."""

    @wraps(solve)
    def method(
        instance: Charging, options: Any, limits: Limits, progress: Progress[ChargingPlan]
    ) -> Result[ChargingPlan]:
        if reason := overload(instance):
            return progress.infeasible(reason)
        problem = Problem(instance)
        progress.raise_bound(problem.objective(float(problem.event_weight @ problem.earliest)))
        return solve(problem, options, limits, progress)

    return method
