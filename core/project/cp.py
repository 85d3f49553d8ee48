"""The `cp` method: constraint programming with CP-SAT."""

import math
from contextlib import suppress

from ortools.sat.python import cp_model

from core.arrays import Ints
from core.errors import SolverError
from core.project.bounds import least_cost
from core.project.conflict import explain
from core.project.first_plan import first_plan
from core.project.model import Project, Schedule
from core.project.preparation import solving, tightened
from core.project.problem import Problem
from core.project.sat.formulation import Formulation, is_feasible
from core.project.sat.running import new_solver, run
from core.project.sat.timing import Interrupted
from core.solving import Limits, Options, Progress, Result

_BOUNDING_SECONDS = 2.0


@solving
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    # CP-SAT can be slow to find any plan, and one in hand also shortens the horizon.
    if (plan := first_plan(problem, limits)) and is_feasible(problem, *plan):
        problem.offer(progress, *plan)
    return conclude(problem, limits, progress, _search(problem, limits, progress))


def prepare(instance: Project, options: object) -> None:
    """Importing this module has loaded CP-SAT, and nothing else is slow."""


def improve(problem: Problem, limits: Limits, progress: Progress[Schedule]) -> bool:
    """Look for better plans and bounds, and say whether the search was complete.

    If it was, the best plan is proved, or there is none. A model that is too large is not searched.
    """
    try:
        return _search(problem, limits, progress)
    except SolverError as error:
        progress.log(str(error))
        return False


def conclude(
    problem: Problem, limits: Limits, progress: Progress[Schedule], complete: bool
) -> Result[Schedule]:
    if complete and progress.solution is None:
        return progress.infeasible(explain(problem, limits))
    return progress.result()


def as_good_as(problem: Problem, objective: float) -> Problem:
    """The problem without the late starts that no plan as good as `objective` can have."""
    if not problem.makespan_weight or not math.isfinite(objective):
        return problem
    if problem.cost_weight:
        objective -= problem.cost_weight * least_cost(problem)
    return problem.finishing_by(math.floor(min(objective / problem.makespan_weight, problem.horizon)))


def _search(problem: Problem, limits: Limits, progress: Progress[Schedule]) -> bool:
    """The linear relaxation slows the search for a short plan, but gives the best first bound over modes."""
    linear = problem.cost_matters or bool(problem.windows)
    bounding = not linear and len(problem.owner) > problem.activities
    while not progress.proved and not limits.reached():
        allowed = limits.within(min(limits.remaining / 6, _BOUNDING_SECONDS)) if bounding else limits
        with suppress(Interrupted):
            attempt = _Attempt(problem, allowed, progress, linear or bounding)
            if attempt.search() == cp_model.INFEASIBLE:
                return True
            if not attempt.overtaken and not bounding:
                break
        bounding = False
    return progress.proved


class _Attempt:
    """One run of the solver, on the plans that can compete with the best one known when it began."""

    def __init__(self, problem: Problem, limits: Limits, progress: Progress[Schedule], linear: bool) -> None:
        self._problem, self._limits, self._progress, self._linear = problem, limits, progress, linear
        self.overtaken, began, known = False, limits.elapsed, progress.solution
        self._ceiling = self._own_best = target = math.inf if known is None else problem.objective(known)
        if known:
            # A second worker searches around the solver's own plans, so it must be allowed the known one.
            target += 1e-9 * max(1.0, abs(target)) * (1 if limits.threads > 1 else -1)
        rivals = tightened(as_good_as(problem, target))
        self._model = Formulation(rivals, limits) if rivals else None
        if known and self._model and self._model.possible:
            self._model.cut(target)
            self._model.hint(problem, *problem.arrays_of(known))
        self._began, self._setup = began, limits.elapsed - began

    def search(self) -> cp_model.CpSolverStatus:
        status = self._run(self._model) if self._model else cp_model.INFEASIBLE
        if status == cp_model.INFEASIBLE:
            self._progress.raise_bound(self._ceiling)
        return status

    def _run(self, model: Formulation) -> cp_model.CpSolverStatus:
        def bounded(steps: float) -> None:
            self._progress.raise_bound(min(steps * model.unit, self._ceiling))

        problem = self._problem
        solver = new_solver(self._limits, self._linear)
        solver.best_bound_callback = bounded
        status = run(solver, model.sat, self._limits, model.plans_to(problem, self._found), self._enough)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            bounded(solver.best_objective_bound)
        return status

    def _found(self, starts: Ints, modes: Ints) -> None:
        self._own_best = min(self._own_best, self._problem.objective(self._problem.schedule(starts, modes)))
        self._problem.offer(self._progress, starts, modes)

    def _enough(self) -> bool:
        """Starting again loses what was learnt, so it needs a better plan and the time to catch up."""
        spent = self._limits.elapsed - self._began
        if (
            self._progress.objective < self._own_best
            and 0.2 + 20 * self._setup < spent < self._limits.remaining
        ):
            self.overtaken = True
        return self.overtaken or self._progress.proved
