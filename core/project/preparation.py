"""What every method does first: turn the instance into a problem with few modes and narrow time windows."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np

from core.errors import NoSolutionError
from core.project.bounds import lower_bound
from core.project.model import Project, Schedule
from core.project.problem import Problem, build_problem
from core.project.propagation import narrowed
from core.project.reduction import affordable, efficient
from core.project.supply import fitted, require_room
from core.solving import Limits, Progress, Result

NO_PLAN_FITS = (
    "No plan keeps all links, dates, resource limits and the budget at once. Relax one of them, or lengthen "
    "the horizon."
)

_MOST_ROUNDS = 4
"""Each step can give the others more to do, but little is left after a few rounds."""


def prepared(instance: Project) -> Problem:
    """Raises `NoSolutionError` with the reason if a quick test shows that there is no plan.

    Whatever the weights, no makespan or cost that could be reached is lost, so fronts can use it too.
    """
    return _settled(build_problem(instance), efficient)


def tightened(problem: Problem) -> Problem | None:
    """After `finishing_by`: with narrower time windows and perhaps fewer modes, or None if there is no plan.

    It keeps every plan of `problem`.
    """
    try:
        return _settled(problem, lambda same: same)
    except NoSolutionError:
        return None


def _settled(problem: Problem, reduced: Callable[[Problem], Problem]) -> Problem:
    problem = fitted(problem)
    for _ in range(_MOST_ROUNDS):
        linked = narrowed(problem)
        modes, problem = len(problem.owner), reduced(affordable(fitted(linked)))
        if (
            len(problem.owner) == modes
            and np.array_equal(problem.earliest, linked.earliest)
            and np.array_equal(problem.latest, linked.latest)
        ):
            break
    problem = affordable(problem, problem.budget)  # Only once, since it prices every start.
    require_room(problem)
    return problem


def solving(
    search: Callable[[Problem, Any, Limits, Progress[Schedule]], Result[Schedule]],
) -> Callable[[Project, Any, Limits, Progress[Schedule]], Result[Schedule]]:
    """Make a method of a search on a prepared problem. It begins with a first bound."""

    @wraps(search)
    def solve(
        instance: Project, options: Any, limits: Limits, progress: Progress[Schedule]
    ) -> Result[Schedule]:
        try:
            problem = prepared(instance)
            progress.raise_bound(lower_bound(problem))
        except NoSolutionError as error:
            return progress.infeasible(str(error))
        return search(problem, options, limits, progress)

    return solve
