"""The `gans` method: Macháček's genetic algorithm with neighbourhood search (chapter 5), on one thread.

The thesis has only finish-to-start links and no consumables or dates, so a feasible start is always at hand.
Here a population may begin infeasible, and the neighbourhood search then reduces its violations first.
"""

import numpy as np

from core.project.gans.evolution import Evolution
from core.project.methods import GansOptions
from core.project.model import Project, Schedule
from core.project.preparation import solving
from core.project.problem import Problem, build_problem
from core.solving import Limits, Progress, Result

__all__ = ["prepare", "search", "solve"]


def search(
    problem: Problem, options: GansOptions, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    evolution, best = Evolution(problem, options, np.random.default_rng(limits.seed)), np.inf
    progress.phase("Searching")
    for pool in evolution.run():
        objective = np.where(pool.violation == 0, pool.objective, np.inf)
        if objective[row := objective.argmin()] < best:
            best = objective[row]
            problem.offer(progress, pool.event[row, ::2].astype(np.int64), pool.mode[row].astype(np.int64))
        if progress.proved or limits.reached():
            break
    progress.details["schedules"] = evolution.schedules
    return progress.result()


solve = solving(search)


def prepare(instance: Project, options: object) -> None:
    activities = [{"name": name, "modes": [{"duration": 1}]} for name in "AB"]
    problem = build_problem(Project.parse({"name": "Rehearsal", "horizon": 3, "activities": activities}))
    for _ in Evolution(problem, GansOptions(schedules=4, population=2), np.random.default_rng(0)).run():
        pass
