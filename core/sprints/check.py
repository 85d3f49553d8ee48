"""Verifying and scoring a plan straight from the instance, with none of the solvers' arrays."""

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from core.arrays import Floats
from core.errors import CheckError
from core.instances.record import shown
from core.sprints.model import OBJECTIVES, Preferences, SprintPlan, Sprints

_MOST_SHOWN = 5


def check(instance: Sprints, plan: SprintPlan, objective: Sequence[float] | None = None) -> None:
    """Raise `CheckError` if the plan is overfull, late or wrongly marked, or `objective` is not its five values."""
    found = list(_misplaced(instance, plan)) or list(_misfilled(instance, plan))
    if not found and objective is not None:
        true = objectives(instance, plan)
        margins = (0, 0, 0, 0, instance.rounding * instance.capacity)
        for name, claimed, value, margin in zip(OBJECTIVES, objective, true, margins, strict=True):
            if not math.isclose(claimed, value, rel_tol=1e-9, abs_tol=margin):
                found.append(f"its {name} is {value:g}, not {claimed:g}")
    if found:
        raise CheckError(f"The plan fails its check: {'; '.join(found[:_MOST_SHOWN])}.")


def fills(instance: Sprints, plan: SprintPlan) -> Floats:
    """What each sprint of the horizon holds."""
    sprints = [plan.sprint[activity.name] for activity in instance.activities]
    durations = [activity.duration for activity in instance.activities]
    return np.bincount(sprints, durations, instance.sprints).astype(np.float64)


def underfilled(instance: Sprints, fill: Floats) -> tuple[int, ...]:
    """The used sprints that hold too little."""
    return tuple(np.flatnonzero((fill > 0) & (fill < instance.min_fill - instance.rounding)).tolist())


def objectives(instance: Sprints, plan: SprintPlan) -> tuple[float, ...]:
    """The values of `OBJECTIVES`: equations 10, 11, 20, 22 and 25 of the thesis."""
    fill, wishes = fills(instance, plan), instance.preferences
    used = np.flatnonzero(fill)
    pattern = "".join("w" if held else "r" for held in fill[: used[-1] + 1].tolist())
    buffer = sum(
        (activity.deadline - plan.sprint[activity.name] - wishes.deadline_buffer) ** 2
        for activity in instance.activities
        if activity.deadline is not None
    )
    counted = np.setdiff1d(used, underfilled(instance, fill))
    spare = ((instance.capacity - fill[counted] - wishes.spare) ** 2).sum()
    return float(used[-1]), float(len(used)), float(_rhythm(pattern, wishes)), float(buffer), float(spare)


def _rhythm(pattern: str, wishes: Preferences) -> int:
    """The edit distances from the preferred cycle of each run of work with the rest after it.

    The plan's end counts as a rest of the right length. Someone who wants no rest minds only the empty sprints.
    """
    if not wishes.rest:
        return pattern.count("r")
    total = 0
    for cycle in re.findall("w+r+|r+", pattern + "r" * wishes.rest):
        work, rest = cycle.count("w") - wishes.work, cycle.count("r") - wishes.rest
        # One edit turns a surplus sprint of one sort into a missing one of the other.
        total += max(abs(work), abs(rest)) if work * rest < 0 else abs(work + rest)
    return total


def _misplaced(instance: Sprints, plan: SprintPlan) -> Iterator[str]:
    for name in sorted(plan.sprint.keys() - {activity.name for activity in instance.activities}):
        yield f"there is no activity named {shown(name)}"
    for activity in instance.activities:
        sprint = plan.sprint.get(activity.name)
        if sprint is None:
            yield f"{shown(activity.name)} has no sprint"
        elif not 0 <= sprint < instance.sprints:
            yield f"{shown(activity.name)} is in sprint {sprint}, outside the horizon"
        elif activity.deadline is not None and sprint > activity.deadline:
            yield f"{shown(activity.name)} is in sprint {sprint}, after its deadline of {activity.deadline}"


def _misfilled(instance: Sprints, plan: SprintPlan) -> Iterator[str]:
    fill = fills(instance, plan)
    for sprint in np.flatnonzero(fill > instance.capacity + instance.rounding):
        yield f"sprint {sprint} holds {fill[sprint]:g}, more than the capacity of {instance.capacity:g}"
    if (true := underfilled(instance, fill)) != plan.underfilled:
        yield f"the underfilled sprints are {list(true)}, not {list(plan.underfilled)}"
