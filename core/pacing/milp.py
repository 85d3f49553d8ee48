"""The `milp` method: the model by positions on Gurobi or HiGHS."""

from core.milp import Listeners
from core.milp import solve as minimise
from core.pacing.formulation import Formulation
from core.pacing.model import Pace, Pacing
from core.pacing.problem import NO_ORDER_FITS, Problem, solving
from core.pacing.search import Search, rehearse
from core.solving import Limits, Options, Progress, Result, Status, tolerance


@solving
def solve(
    instance: Pacing, problem: Problem, options: Options, limits: Limits, progress: Progress[Pace]
) -> Result[Pace]:
    return prove(problem, Search(instance, problem, limits, progress), limits, progress)


def prove(problem: Problem, search: Search, limits: Limits, progress: Progress[Pace]) -> Result[Pace]:
    """Orders are timed afresh, because a solver's tolerance is wider than the check's."""
    progress.phase("Solving the model")
    formulation = Formulation(problem)
    if progress.solution:
        formulation.demand(progress.objective - tolerance(progress.objective) / 2)
    listeners = Listeners(
        lambda _, values: search.offer(formulation.order(values)), progress.raise_bound, progress.log
    )
    outcome = minimise(formulation.model, limits, progress, listeners)
    if outcome.status is Status.INFEASIBLE:
        if progress.solution is None:
            return progress.infeasible(NO_ORDER_FITS)
        progress.raise_bound(progress.objective)
    return progress.result()


def prepare(instance: Pacing, options: object) -> None:
    rehearse(instance, annealing=False)
