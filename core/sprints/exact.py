"""Exact answers: the front of a tiny instance, and whether a tight one has any plan."""

import numpy as np

from core.arrays import Ints
from core.milp import Model, Terms, solve
from core.solving import Limits, Status
from core.sprints.archive import Archive
from core.sprints.problem import Problem

_MOST_WORK = 5e7
"""Plans times the activities and sprints of each: well under a second."""
_CHUNK = 20_000
_MOST_VARIABLES = 1_000_000


def is_tiny(problem: Problem) -> bool:
    work = np.log(problem.last + 1).sum() + np.log(len(problem.last) + problem.sprints + 10)
    return bool(work <= np.log(_MOST_WORK))


def enumerate_plans(problem: Problem, archive: Archive, limits: Limits) -> bool:
    """Give the archive every plan that is not late, and say whether there was time for all."""
    choices = problem.last + 1
    strides, total = choices.cumprod() // choices, int(choices.prod())
    for start in range(0, total, _CHUNK):
        if start and limits.reached():
            return False
        archive.add(np.arange(start, min(start + _CHUNK, total))[:, None] // strides % choices)
    return True


def any_plan(problem: Problem, limits: Limits) -> tuple[Status, Ints | None]:
    """A plan that is neither overfull nor late, or the proof that there is none, from an assignment model."""
    size = len(problem.last)
    # Taken by urgency, an activity can always move up to an empty sprint, so the k-th needs only k sprints.
    last = np.minimum(problem.last, np.lexsort((-problem.duration, problem.last)).argsort())
    if last.sum() > _MOST_VARIABLES:
        return Status.UNKNOWN, None
    activity, sprint = np.nonzero(np.arange(last.max() + 1) <= last[:, None])
    model = Model()
    chosen = model.add_variables(len(activity), upper=1, integer=True)
    model.add_rows(size, Terms(activity, chosen), lower=1, upper=1)
    shares = 1000 * problem.duration[activity] / problem.most
    model.add_rows(int(last.max()) + 1, Terms(sprint, chosen, shares), upper=1000)
    outcome = solve(model, limits)
    return outcome.status, None if outcome.values is None else sprint[outcome.values > 0.5].astype(np.int64)
