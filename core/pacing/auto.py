"""The `auto` method: annealing over blocks, a bound from totals, and the MILP where it has a chance."""

from core.milp import Listeners
from core.milp import solve as minimise
from core.pacing.formulation import Totals, entries
from core.pacing.milp import prove
from core.pacing.model import Pace, Pacing
from core.pacing.problem import NO_ORDER_FITS, Problem, solving
from core.pacing.search import Search, rehearse
from core.solving import Limits, Options, Progress, Result, Status

_FIRST_STEPS, _STEPS_BEFORE_PROOF, _MOST_STEPS = 50, 800, 3200
_IDLE_ROUNDS = 4
_BOUND_SECONDS = 5
_PROVABLE_REPETITIONS, _SMALL_MODEL = 60, 200_000


@solving
def solve(
    instance: Pacing, problem: Problem, options: Options, limits: Limits, progress: Progress[Pace]
) -> Result[Pace]:
    search = Search(instance, problem, limits, progress)
    changes = (instance.repetitions - 1) * problem.transitions.min()
    progress.raise_bound(problem.counts @ problem.shortest + changes)
    progress.phase("Bounding the time")
    brief = limits.within(min(_BOUND_SECONDS, limits.remaining / 4))
    totals = minimise(Totals(problem).model, brief, progress, Listeners(on_bound=progress.raise_bound))
    if totals.status is Status.INFEASIBLE and progress.solution is None:
        return progress.infeasible(NO_ORDER_FITS)

    progress.phase("Searching over blocks")
    provable = instance.repetitions <= _PROVABLE_REPETITIONS
    steps, most, idle = _FIRST_STEPS, _STEPS_BEFORE_PROOF if provable else _MOST_STEPS, 0
    while idle < _IDLE_ROUNDS and not progress.proved and not limits.reached():
        idle = 0 if search.cool(steps) or steps < most else idle + 1
        steps = min(2 * steps, most)
    promising = provable or progress.solution is None
    if promising and entries(problem) <= _SMALL_MODEL and not progress.proved and not limits.reached():
        return prove(problem, search, limits, progress)
    return progress.result()


def prepare(instance: Pacing, options: object) -> None:
    rehearse(instance, annealing=True)
