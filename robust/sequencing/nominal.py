"""The best order when no risk comes true, or all do: the thesis' models LB and UB (section 5.2.1)."""

from collections.abc import Callable
from functools import partial

import numpy as np

from core import milp
from core.arrays import Floats, Ints
from core.solving import Limits, Options, Progress, Result
from robust.sequencing.formulation import Formulation
from robust.sequencing.model import Measure, Plan, Sequencing
from robust.sequencing.model_run import listen_for_orders, run_model
from robust.sequencing.plans import make_plan
from robust.sequencing.problem import Problem
from robust.sequencing.timing import cheapest_timing


def prepare(instance: Sequencing, options: Options) -> None:
    """Nothing is compiled: calling this has imported the module, outside the time limit."""


def solve_low(
    instance: Sequencing, options: Options, limits: Limits, progress: Progress[Plan]
) -> Result[Plan]:
    return run_model(instance, limits, progress, partial(_search, Measure.NOMINAL_LOW))


def solve_high(
    instance: Sequencing, options: Options, limits: Limits, progress: Progress[Plan]
) -> Result[Plan]:
    return run_model(instance, limits, progress, partial(_search, Measure.NOMINAL_HIGH))


def cheapest_order(
    problem: Problem,
    costs: Floats,
    limits: Limits,
    progress: Progress[Plan],
    on_order: Callable[[Ints], object],
) -> tuple[milp.Outcome, Ints | None]:
    """The best order under known costs. Passes on each incumbent's order, and its bounds to `progress`."""
    form = Formulation(problem, limits)
    timing = form.add_schedule(costs)
    progress.phase("Searching")
    listeners = listen_for_orders(
        problem, progress, lambda values: form.order_of_timing(values[timing]), on_order
    )
    outcome = milp.solve(form.model, limits, progress, listeners)
    return outcome, None if outcome.values is None else form.order_of_timing(outcome.values[timing])


def _search(measure: Measure, problem: Problem, limits: Limits, progress: Progress[Plan]) -> milp.Outcome:
    costs = problem.costs(np.full(problem.risks, float(measure is Measure.NOMINAL_HIGH)))

    def offer(order: Ints) -> None:
        if timing := cheapest_timing(costs, problem.arrays.duration, order):
            progress.offer(timing.cost, make_plan(problem, order, None, measure))

    return cheapest_order(problem, costs, limits, progress, offer)[0]
