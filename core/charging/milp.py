"""The `milp` method: the event model on Gurobi or HiGHS, looking only for plans that beat a first one."""

import numpy as np

from core.charging.formulation import Formulation
from core.charging.greedy import greedy_order
from core.charging.model import Charging, ChargingPlan
from core.charging.overload import unless_overloaded
from core.charging.polishing import Polisher
from core.charging.problem import Problem
from core.charging.timing import Timing
from core.milp import Listeners, Solver
from core.solving import Limits, Options, Progress, Result, Status, tolerance

_NO_PLAN_FITS = (
    "There is enough energy, but the jobs cannot all keep their least rates without a pause and end in time."
)


@unless_overloaded
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[ChargingPlan]
) -> Result[ChargingPlan]:
    progress.phase("Finding a first plan")
    with Timing(problem, limits.within(limits.remaining / 4), progress) as timing:
        Polisher(problem, timing, np.random.default_rng(abs(limits.seed))).descend(greedy_order(problem))
    progress.phase("Solving")
    return conclusion(progress) if exhaust(problem, limits, progress) else progress.result()


def prepare(instance: Charging, options: object) -> None:
    """Importing this module is all there is to do."""


def exhaust(problem: Problem, limits: Limits, progress: Progress[ChargingPlan]) -> bool:
    """Look for better plans and bounds, and say whether the best plan is now proved, or that there is none."""
    if progress.proved:
        return True
    formulation = Formulation(problem)
    if progress.solution is not None:
        better = progress.objective - tolerance(progress.objective) / 2
        formulation.cap((better - problem.constant) / problem.cost_unit)
    # The back end's tolerances are wider than the check's, so only the order is taken from its solutions.
    with (
        Timing(problem, limits.grace(limits.remaining + 1), progress) as timing,
        Solver(formulation.model, limits, progress) as solver,
    ):
        listeners = Listeners(
            lambda _, values: timing.settle(formulation.order(values)),
            lambda bound: progress.raise_bound(problem.objective(bound)),
            progress.log,
        )
        while (outcome := solver.solve(listeners)).status is Status.OPTIMAL and not progress.proved:
            assert outcome.values is not None
            timing.settle(formulation.order(outcome.values))
            formulation.exclude(outcome.values)
    return progress.proved or outcome.status is Status.INFEASIBLE


def conclusion(progress: Progress[ChargingPlan]) -> Result[ChargingPlan]:
    """The result once `exhaust` has succeeded."""
    if progress.solution is None:
        return progress.infeasible(_NO_PLAN_FITS)
    progress.raise_bound(progress.objective)
    return progress.result()
