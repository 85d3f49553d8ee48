"""The `milp` method: the time-indexed model on Gurobi or HiGHS, over the slots that could beat a first plan."""

import math
from contextlib import suppress

from core.arrays import Ints
from core.milp import Listeners, Solver
from core.project.bounds import least_cost
from core.project.check import faults
from core.project.first_plan import first_plan
from core.project.formulation import Formulation
from core.project.model import Project, Schedule
from core.project.preparation import NO_PLAN_FITS, solving, tightened
from core.project.problem import Problem
from core.solving import Limits, Options, Progress, Result, Status


@solving
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    progress.phase("Building the model")
    if plan := first_plan(problem, limits):
        _offer(problem, progress, *plan)
    with suppress(TimeoutError):
        if not progress.proved and _exhausts(_promising(problem, progress.objective), limits, progress):
            if progress.solution is None:
                return progress.infeasible(NO_PLAN_FITS)
            progress.raise_bound(progress.objective)
    return progress.result()


def prepare(instance: Project, options: object) -> None:
    """Importing this module is all there is to do."""


def _promising(problem: Problem, objective: float) -> Problem | None:
    """Without the makespans at which even the least cost would not beat this objective."""
    if math.isinf(objective) or not problem.makespan_weight:
        return problem
    cost = problem.cost_weight * least_cost(problem) if problem.cost_weight else 0.0
    makespan = min((objective - cost) / problem.makespan_weight, problem.horizon + 1)
    return tightened(problem.finishing_by(math.ceil(makespan - 1e-9) - 1))


def _exhausts(problem: Problem | None, limits: Limits, progress: Progress[Schedule]) -> bool:
    """Solve, and say whether the problem turned out to hold no plan better than the best one reported."""
    if problem is None:
        return True
    formulation = Formulation(problem, limits)
    listeners = Listeners(
        lambda _, values: _offer(problem, progress, *formulation.plan(values)),
        progress.raise_bound,
        progress.log,
    )
    progress.phase("Solving")
    with Solver(formulation.model, limits, progress) as solver:
        while (outcome := solver.solve(listeners)).status is Status.OPTIMAL:
            assert outcome.values is not None
            if _offer(problem, progress, *(plan := formulation.plan(outcome.values))):
                return True
            formulation.exclude(*plan)
    return outcome.status is Status.INFEASIBLE


def _offer(problem: Problem, progress: Progress[Schedule], starts: Ints, modes: Ints) -> bool:
    """Report a plan if it is feasible, and say whether it is. A solver's tolerance is wider than the check's."""
    schedule = problem.schedule(starts, modes)
    if faults(problem.instance, schedule.starts, schedule.modes):
        return False
    problem.offer(progress, starts, modes)
    return True
