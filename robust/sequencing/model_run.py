"""What the MILP methods do alike: look for obstacles, price the solver's orders and say how the run ended."""

from collections.abc import Callable

from core.arrays import Floats, Ints
from core.milp import Listeners, Outcome
from core.solving import Limits, Progress, Result, Status
from robust.sequencing.adversary import worst_case
from robust.sequencing.formulation import Interrupted
from robust.sequencing.infeasibility import NO_ORDER_FITS, obstacle
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.orders import deadline_order, is_feasible
from robust.sequencing.plans import Attack, make_plan
from robust.sequencing.problem import Problem, build_problem

_GRACE_SECONDS = 0.3


def run_model(
    instance: Sequencing,
    limits: Limits,
    progress: Progress[Plan],
    search: Callable[[Problem, Limits, Progress[Plan]], Outcome],
) -> Result[Plan]:
    """`search` streams into `progress`, and returns the outcome of the last model that it solved."""
    problem = build_problem(instance)
    if reason := obstacle(problem):
        return progress.infeasible(reason)
    progress.phase("Building the model")
    try:
        outcome = search(problem, limits, progress)
    except Interrupted:
        return progress.result()
    if outcome.status is Status.INFEASIBLE and progress.solution is None:
        return progress.infeasible(NO_ORDER_FITS)
    return progress.result()


def listen_for_orders(
    problem: Problem,
    progress: Progress[Plan],
    order_of: Callable[[Floats], Ints],
    on_order: Callable[[Ints], object],
) -> Listeners:
    """Pass on each incumbent's order and every bound. A slow solver's user gets a plain order meanwhile."""

    def stand_in() -> None:
        order = deadline_order(problem)
        if is_feasible(problem, order):
            progress.log("The solver has no plan yet, so the jobs are ordered by deadline meanwhile.")
            on_order(order)

    return Listeners(
        lambda _, values: on_order(order_of(values)), progress.raise_bound, progress.log, stand_in
    )


class Pricing:
    """Offers orders at their true worst case, which may be below what a model's solution pays for them."""

    def __init__(self, problem: Problem, limits: Limits, progress: Progress[Plan]) -> None:
        self._problem, self._limits, self._progress = problem, limits, progress
        self._latest: tuple[bytes, Attack] | None = None

    def offer_passing(self, order: Ints) -> None:
        """For an incumbent. One that is hard to price must not keep better ones waiting."""
        self._offer(order, self._limits.within(self._limits.elapsed / 2 + _GRACE_SECONDS))

    def offer_final(self, order: Ints) -> Attack:
        """For a model's optimum, which may take all the time that is left."""
        return self._offer(order, self._limits)

    def _offer(self, order: Ints, limits: Limits) -> Attack:
        late = limits.reached()
        if self._latest and self._latest[0] == order.tobytes() and (late or self._latest[1].exact):
            return self._latest[1]
        attack = worst_case(self._problem, order, limits.grace(_GRACE_SECONDS) if late else limits)
        self._latest = order.tobytes(), attack
        if attack.guarantee < self._progress.objective:
            self._progress.offer(attack.guarantee, make_plan(self._problem, order, attack))
        return attack
