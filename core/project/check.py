"""Verifying and pricing a plan straight from the instance, with none of the solvers' arrays.

Starts and modes are by activity name, and modes count from 1, as in a `Schedule`.
"""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Flags, Floats
from core.errors import CheckError
from core.lazy import Lazy
from core.phrases import amount, slots, when
from core.project.model import Activity, Project, Resource, Schedule

_SLACK = 1e-9
_AGREEMENT = 1e-6
_MOST_SHOWN = 5
_VERBS = {"S": ("start", "starts"), "F": ("finish", "finishes")}
_flexible_faults = Lazy("core.project.check_flexible:faults_of")  # It loads a solver for flows.


class _Run(NamedTuple):
    start: int
    finish: int
    use: Mapping[str, float]


def check(instance: Project, schedule: Schedule, objective: float | None) -> None:
    """Raise `CheckError` unless the schedule is feasible and its figures, and `objective` if given, are true."""
    found = faults(instance, schedule.starts, schedule.modes)
    if not found:
        true, weights = priced(instance, schedule.starts, schedule.modes), instance.objective
        figures = (
            ("makespan", schedule.makespan, true.makespan),
            ("nominal cost", schedule.nominal_cost, true.nominal_cost),
            ("cost", schedule.cost, true.cost),
            ("objective", objective, weights.makespan * true.makespan + weights.cost * true.cost),
        )
        found = [
            f"The {name} is given as {amount(given)}, but is {amount(value)}."
            for name, given, value in figures
            if given is not None and not math.isclose(given, value, rel_tol=_SLACK, abs_tol=_AGREEMENT)
        ]
    if not found and schedule.flexible:
        found = list(_flexible_faults(instance, schedule, schedule.flexible))
    if len(found) > _MOST_SHOWN:
        found[_MOST_SHOWN - 1 :] = [f"There are {len(found) - _MOST_SHOWN + 1} more faults."]
    if found:
        raise CheckError(" ".join(found))


def faults(instance: Project, starts: Mapping[str, int], modes: Mapping[str, int]) -> list[str]:
    """A sentence for each rule that the plan breaks. A resource's limit is named where it is first passed."""
    if gaps := list(_gaps(instance, starts, modes)):
        return gaps
    runs = _runs(instance, starts, modes)
    found = [fault for activity in instance.activities for fault in _timing_faults(instance, activity, runs)]
    for resource, load in _loads(instance, runs):
        found += _resource_faults(instance, resource, load)
    if instance.budget is not None:
        nominal, worst = _costs(instance, runs)
        if _exceeds(worst, instance.budget):
            found.append(
                f"The plan costs {amount(worst)}{' in the worst case' * (worst > nominal)}, "
                f"but the budget is {amount(instance.budget)}."
            )
    return found


def priced(instance: Project, starts: Mapping[str, int], modes: Mapping[str, int]) -> Schedule:
    """The plan with its makespan and costs, feasible or not. Work outside the horizon has no price.

    Raises `CheckError` if it does not give each activity a start and one of its modes.
    """
    if gap := next(_gaps(instance, starts, modes), None):
        raise CheckError(gap)
    runs = _runs(instance, starts, modes)
    nominal, worst = _costs(instance, runs)
    return Schedule(
        starts={name: run.start for name, run in runs.items()},
        modes={name: int(modes[name]) for name in runs},
        makespan=max(run.finish for run in runs.values()),
        cost=worst,
        nominal_cost=nominal,
    )


def _gaps(instance: Project, starts: Mapping[str, int], modes: Mapping[str, int]) -> Iterator[str]:
    for activity in instance.activities:
        name = activity.name
        if name not in starts or name not in modes:
            yield f'"{name}" has no {"mode" if name in starts else "start"}.'
        elif not 1 <= modes[name] <= len(activity.modes):
            yield f'"{name}" has no mode {modes[name]}.'
    for name in sorted({*starts, *modes} - {activity.name for activity in instance.activities}):
        yield f'There is no activity named "{name}".'


def _runs(instance: Project, starts: Mapping[str, int], modes: Mapping[str, int]) -> dict[str, _Run]:
    runs = {}
    for activity in instance.activities:
        start, mode = int(starts[activity.name]), activity.modes[modes[activity.name] - 1]
        runs[activity.name] = _Run(start, start + mode.duration, mode.use)
    return runs


def _timing_faults(instance: Project, activity: Activity, runs: Mapping[str, _Run]) -> Iterator[str]:
    run = runs[activity.name]

    def fault(end: str, relation: str, slot: int) -> str:
        moment = when(instance, _end(run, end))
        return f'"{activity.name}" {_VERBS[end][1]} at {moment}, {relation} at {when(instance, slot)}.'

    if run.start < activity.release:
        yield fault("S", "before its release" if activity.release else "before the start", activity.release)
    if activity.pinned is not None and run.start != activity.pinned:
        yield fault("S", "but is pinned", activity.pinned)
    if activity.deadline is not None and run.finish > activity.deadline:
        yield fault("F", "after its deadline", activity.deadline)
    if run.finish > instance.horizon:
        yield fault("F", "after the end of the horizon", instance.horizon)
    for link in activity.after:
        theirs, own = link.link[0], link.link[1]
        moment = _end(runs[link.activity], theirs)
        if _end(run, own) < moment + link.lag:
            lag = f"{slots(abs(link.lag))} {'after' if link.lag > 0 else 'before'} " if link.lag else ""
            rule = f'but may not {_VERBS[own][0]} until {lag}"{link.activity}" {_VERBS[theirs][1]}'
            yield fault(own, rule, moment)


def _end(run: _Run, end: str) -> int:
    return run.start if end == "S" else run.finish


def _loads(instance: Project, runs: Mapping[str, _Run]) -> Iterator[tuple[Resource, Floats]]:
    """Each resource's use by slot. A milestone at the very end draws its consumables in the last slot."""
    users: dict[str, list[_Run]] = {resource.name: [] for resource in instance.resources}
    for run in runs.values():
        for name in run.use:
            users[name].append(run)
    for resource in instance.resources:
        load = np.zeros(instance.horizon)
        for start, finish, use in users[resource.name]:
            if resource.consumable:
                load[min(max(start, 0), instance.horizon - 1)] += use[resource.name]
            else:
                load[max(start, 0) : max(finish, 0)] += use[resource.name]
        yield resource, load


def _exceeds(used: ArrayLike, limit: ArrayLike) -> Flags:
    return np.subtract(used, limit) > _SLACK * np.maximum(1.0, np.abs(limit))


def _resource_faults(instance: Project, resource: Resource, load: Floats) -> Iterator[str]:
    def excess(used: Floats, limit: ArrayLike, place: str, length: int) -> Iterator[str]:
        limits = np.broadcast_to(limit, len(used))
        if len(over := np.flatnonzero(_exceeds(used, limits))):
            first = int(over[0])
            yield (
                f'The plan uses {amount(used[first])} of "{resource.name}" '
                f"{place.format(when(instance, first * length))}, but the limit is {amount(limits[first])}."
                + f" It is passed {len(over)} times in all."
                * (len(over) > 1)
            )

    if resource.capacity is not None and resource.consumable:
        yield from excess(load.sum(keepdims=True), resource.capacity, "in all", 0)
    elif resource.capacity is not None:
        yield from excess(load, resource.capacity, "at {}", 1)
    if window := resource.window:
        used = np.add.reduceat(load, np.arange(0, instance.horizon, window.slots)) * instance.hours
        yield from excess(used, window.limit, f"in the {slots(window.slots)} from {{}}", window.slots)


def _costs(instance: Project, runs: Mapping[str, _Run]) -> tuple[float, float]:
    """Nominal, and with the largest risks come true."""
    gamma, nominal, risks = instance.uncertainty.budget, 0.0, np.zeros(0)
    for resource, load in _loads(instance, runs):
        bought = load if resource.consumable else load * instance.hours
        nominal += float((bought * resource.price).sum())
        if gamma:
            risks = np.sort(np.append(risks, bought * resource.price_deviation))[::-1][: int(gamma) + 1]
    whole = int(gamma)
    return nominal, nominal + float(risks[:whole].sum() + (gamma - whole) * risks[whole:].sum())
