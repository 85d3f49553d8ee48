"""What every method does first: turn the instance into a problem, without the modes that cannot run."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np

from core.errors import NoSolutionError
from core.project.model import Project, Schedule
from core.project.problem import Problem, build_problem
from core.solving import Limits, Progress, Result


def prepared(instance: Project) -> Problem:
    """Raises `NoSolutionError` with the reason if a quick test shows that there is no plan."""
    problem = build_problem(instance)
    runs = problem.earliest[problem.owner] <= problem.latest
    for resource in problem.limited:
        runs &= problem.use[:, resource] <= problem.capacity[resource].max()
    if not np.logical_or.reduceat(runs, problem.first_mode[:-1]).all():
        raise NoSolutionError("An activity has no mode that can run.")
    return problem.with_modes(runs)


def solving(
    search: Callable[[Problem, Any, Limits, Progress[Schedule]], Result[Schedule]],
) -> Callable[[Project, Any, Limits, Progress[Schedule]], Result[Schedule]]:
    """Make a method of a search on a prepared problem."""

    @wraps(search)
    def solve(
        instance: Project, options: Any, limits: Limits, progress: Progress[Schedule]
    ) -> Result[Schedule]:
        try:
            problem = prepared(instance)
        except NoSolutionError as error:
            return progress.infeasible(str(error))
        return search(problem, options, limits, progress)

    return solve
