"""The one-stage robust plan of Bertsimas and Sim ("The Price of Robustness"): start times are fixed too.

Its order is judged like any other, by its worst case with flexible timing, and the run keeps the best of the
model's incumbents by that measure. `details["static_cost"]` is the model's own best value; the difference is
what flexible timing is worth.
"""

from dataclasses import replace

from core import milp
from core.arrays import Floats, Ints
from core.solving import Limits, Options, Progress, Result
from robust.sequencing.formulation import Formulation
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.model_run import Pricing, listen_for_orders, run_model
from robust.sequencing.problem import Problem


def solve(instance: Sequencing, options: Options, limits: Limits, progress: Progress[Plan]) -> Result[Plan]:
    return run_model(instance, limits, progress, _search)


def _search(problem: Problem, limits: Limits, progress: Progress[Plan]) -> milp.Outcome:
    form = Formulation(problem, limits)
    timing = form.add_schedule(problem.arrays.cost)
    form.add_protection(timing)
    pricing = Pricing(problem, limits, progress)

    def take_incumbent(values: Floats) -> Ints:
        # Its dual variables may overpay, so its value is worked out from the start times.
        cost = problem.fixed_worst_case(form.starts(values[timing]), problem.arrays.budget)
        progress.details["static_cost"] = min(cost, progress.details.get("static_cost", cost))
        return form.order_of_timing(values[timing])

    listeners = listen_for_orders(problem, progress, take_incumbent, pricing.offer_passing)
    # The model's bound holds for flexible timing only when the adversary has no choice to make.
    if 0 < problem.arrays.budget < problem.risks:
        listeners = replace(listeners, on_bound=None)
    progress.phase("Searching")
    outcome = milp.solve(form.model, limits, progress, listeners)
    if outcome.values is not None:
        pricing.offer_final(form.order_of_timing(outcome.values[timing]))
    return outcome
