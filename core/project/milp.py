"""The `milp` method: the time-indexed model on Gurobi or HiGHS, over the slots that could beat a first plan."""

import math
from contextlib import suppress

from core.arrays import Ints
from core.milp import Listeners, Solver
from core.project.bounds import least_cost
from core.project.check import faults
from core.project.first_plan import first_plan
from core.project.formulation import Formulation, entries
from core.project.model import Project, Schedule
from core.project.preparation import NO_PLAN_FITS, solving, tightened
from core.project.problem import Problem
from core.solving import Limits, Options, Progress, Result, Status

_QUICK_ENTRIES = 600_000


@solving
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    progress.phase("Building the model")
    if plan := first_plan(problem, limits):
        _offer(problem, progress, *plan)
    if improve(problem, limits, progress, announce=True) and progress.solution is None:
        return progress.infeasible(NO_PLAN_FITS)
    return progress.result()


def improve(problem: Problem, limits: Limits, progress: Progress[Schedule], announce: bool = False) -> bool:
    """Look for better plans and bounds, and say whether the best plan is now proved, or that there is none."""
    with suppress(TimeoutError):
        if progress.proved or _exhausts(_promising(problem, progress.objective), limits, progress, announce):
            progress.raise_bound(progress.objective)
            return True
    return False


def is_quick(problem: Problem, objective: float) -> bool:
    """Whether the model is small enough to give a bound within seconds."""
    promising = _promising(problem, objective)
    return promising is None or entries(promising) <= _QUICK_ENTRIES


def prepare(instance: Project, options: object) -> None:
    """Importing this module is all there is to do."""


def _promising(problem: Problem, objective: float) -> Problem | None:
    """Without the makespans at which even the least cost would not beat this objective."""
    if math.isinf(objective) or not problem.makespan_weight:
        return problem
    cost = problem.cost_weight * least_cost(problem) if problem.cost_weight else 0.0
    makespan = min((objective - cost) / problem.makespan_weight, problem.horizon + 1)
    return tightened(problem.finishing_by(math.ceil(makespan - 1e-9) - 1))


def _exhausts(problem: Problem | None, limits: Limits, progress: Progress[Schedule], announce: bool) -> bool:
    """Solve, and say whether the problem turned out to hold no plan better than the best one reported."""
    if problem is None:
        return True
    formulation = Formulation(problem, limits)
    listeners = Listeners(
        lambda _, values: _offer(problem, progress, *formulation.plan(values)),
        progress.raise_bound,
        progress.log,
    )
    if announce:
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
