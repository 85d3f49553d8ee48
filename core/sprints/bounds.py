"""How many sprints the activities need at least, and why there may be no plan."""

import numpy as np

from core.arrays import Floats
from core.instances.record import shown
from core.sprints.model import Sprints
from core.sprints.problem import Problem

_NAMED = 4


def fewest_sprints(duration: Floats, capacity: float) -> int:
    """Martello and Toth's bound L2, or the count of the longest activities over how many of them fit together."""
    rising = np.sort(duration)
    sums, size = np.concatenate([[0], rising.cumsum()]), len(rising)
    small = np.searchsorted(rising, capacity / 2, side="right")
    starts = np.arange(size)
    # Beside an activity from `alone` on, there is no room for any from `starts` on.
    alone = np.searchsorted(rising, capacity - rising[:small], side="right").clip(small)
    shared = np.ceil((sums[alone] - sums[:small]) / capacity - 1e-10)
    together = np.searchsorted(sums, sums[:-1] + capacity * (1 + 1e-10), side="right") - 1 - starts
    by_count = np.ceil((size - starts) / together.clip(1))
    return int(max(by_count.max(), (size - alone + shared).max(initial=0)))


def why_impossible(instance: Sprints, problem: Problem) -> str | None:
    """A reason that no plan exists, if there is a simple one."""
    for activity in instance.activities:
        if activity.duration > problem.most:
            return (
                f"{shown(activity.name)} takes {activity.duration:g}, "
                f"but a sprint holds only {instance.capacity:g}."
            )
    for last in np.unique(problem.last).tolist():
        due = np.flatnonzero(problem.last <= last)
        if len(due) > last + 1 and (needed := fewest_sprints(problem.duration[due], problem.most)) > last + 1:
            longest = due[np.argsort(-problem.duration[due], kind="stable")]
            names = ", ".join(shown(instance.activities[index].name) for index in longest[:_NAMED])
            others = f" and {len(due) - _NAMED} more" if len(due) > _NAMED else ""
            return (
                f"The activities due by sprint {last} ({names}{others}) take {problem.duration[due].sum():g} "
                f"and need at least {needed} sprints of {instance.capacity:g}, but have only {last + 1}."
            )
    return None
