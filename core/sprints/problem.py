"""An instance as arrays. The solvers hold a plan as a row with each activity's sprint."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.sprints.model import SprintPlan, Sprints

LENGTH, COUNT, RHYTHM, BUFFER, SPARE, UNDERFILLED, SHORTFALL, OVERFULL, EXCESS = range(9)
SCORES = 9
"""A plan's scores: the five objectives, then how many sprints hold too little or too much, and by how much."""


class Problem(NamedTuple):
    """`last` is an activity's last sprint, and `aim` its preferred one if it is `dated` (1, else 0).

    `most`, `least` and `target` are fills. `by_size` lists the activities from the shortest.
    """

    duration: Floats
    last: Ints
    aim: Ints
    dated: Ints
    by_size: Ints
    sprints: int
    most: float
    least: float
    target: float
    work: int
    rest: int


def build_problem(instance: Sprints) -> Problem:
    activities, wishes = instance.activities, instance.preferences
    duration = np.array([activity.duration for activity in activities], dtype=np.float64)
    deadline = np.array([-1 if each.deadline is None else each.deadline for each in activities], np.int64)
    dated = deadline >= 0
    aim = np.where(dated, deadline - wishes.deadline_buffer, 0)
    # Once every preferred sprint has passed, a rest longer than the preferred one helps no objective.
    sprints = min(instance.sprints, max(0, int(aim.max())) + 1 + len(activities) * (1 + wishes.rest))
    return Problem(
        duration,
        np.where(dated, np.minimum(deadline, sprints - 1), sprints - 1),
        aim,
        dated.astype(np.int64),
        duration.argsort(kind="stable"),
        sprints,
        float(instance.capacity + instance.rounding),
        float(instance.min_fill - instance.rounding),
        float(instance.capacity - wishes.spare),
        wishes.work,
        wishes.rest,
    )


def plan_of(instance: Sprints, problem: Problem, row: Ints) -> SprintPlan:
    fill = np.bincount(row, problem.duration)
    return SprintPlan(
        sprint=dict(zip((activity.name for activity in instance.activities), row.tolist(), strict=True)),
        underfilled=tuple(np.flatnonzero((fill > 0) & (fill < problem.least)).tolist()),
    )
