"""A first plan that fits, or the reason why there is none."""

from itertools import islice

import numpy as np

from core.solving import Limits, Status
from core.sprints.archive import Archive, scored
from core.sprints.bounds import why_impossible
from core.sprints.exact import any_plan
from core.sprints.model import Sprints
from core.sprints.packing import first_fit, placed, unloaded
from core.sprints.problem import Problem, build_problem

NO_DIVISION = "However the activities are divided, some sprint is overfull or some deadline is missed."
_ATTEMPTS = 40


def find_start(instance: Sprints, problem: Problem, archive: Archive, limits: Limits) -> str | None:
    """Put a plan into the archive, unless a limit comes first or the returned reason rules all out."""
    if reason := why_impossible(instance, problem):
        return reason
    urgent, packed = (
        first_fit(problem, by_deadline=True),
        placed(problem, first_fit(problem, by_deadline=False)),
    )
    archive.add(np.array([urgent] if packed is None else [urgent, packed]))
    for trail in islice(unloaded(problem, urgent, np.random.default_rng(limits.seed)), _ATTEMPTS):
        if len(archive) or limits.reached():
            return None
        archive.add(trail)
    if not len(archive):
        status, row = any_plan(problem, limits)
        if status is Status.INFEASIBLE:
            return NO_DIVISION
        if row is not None:
            archive.add(row[None])
    return None


def rehearse() -> Problem:
    """Compile or load the kernels for scoring and annealing, on the problem that is returned."""
    instance = Sprints.parse(
        {"name": "A", "sprints": 1, "capacity": 1, "activities": [{"name": "A", "duration": 1}]}
    )
    problem = build_problem(instance)
    scored(problem, next(unloaded(problem, problem.last, np.random.default_rng(0))))
    return problem
