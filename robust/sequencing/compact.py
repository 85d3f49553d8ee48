"""The thesis' single MILP for a continuous budget, (5.20)-(5.29)."""

from functools import partial

from core import milp
from core.arrays import Floats, Ints
from core.errors import InputError
from core.solving import Limits, Progress, Result
from robust.sequencing.formulation import Formulation
from robust.sequencing.methods import CompactOptions
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.model_run import Pricing, listen_for_orders, run_model
from robust.sequencing.problem import Problem


def solve(
    instance: Sequencing, options: CompactOptions, limits: Limits, progress: Progress[Plan]
) -> Result[Plan]:
    if instance.uncertainty.discrete:
        raise InputError("compact needs a continuous budget, but this one is discrete; use ccg or auto")
    return run_model(instance, limits, progress, partial(_search, options))


def _search(
    options: CompactOptions, problem: Problem, limits: Limits, progress: Progress[Plan]
) -> milp.Outcome:
    form = Formulation(problem, limits)
    form.reserve(sequenced=True)
    timing, ordering = form.add_timing(problem.arrays.cost), form.add_ordering()
    form.add_sequencing(timing, ordering)
    form.add_protection(timing)
    if not options.published:
        form.add_one_job_per_slot(timing)

    def order_of(values: Floats) -> Ints:
        return form.order_of_ordering(values[ordering])

    progress.phase("Searching")
    pricing = Pricing(problem, limits, progress)
    listeners = listen_for_orders(problem, progress, order_of, pricing.offer_passing)
    outcome = milp.solve(form.model, limits, progress, listeners)
    if outcome.values is not None:
        pricing.offer_final(order_of(outcome.values))
    return outcome
