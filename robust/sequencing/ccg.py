"""Column-and-constraint generation (Zeng and Zhao): the thesis' methods IC and ID, (5.36)-(5.43).

The master finds the best order against the scenarios met so far, which is a bound. The adversary answers that
order, which is a plan and the next scenario.
"""

from dataclasses import replace
from itertools import count

from core import milp
from core.arrays import Floats, Ints
from core.solving import Limits, Options, Progress, Result
from robust.sequencing.formulation import Formulation
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.model_run import Pricing, run_model
from robust.sequencing.nominal import cheapest_order
from robust.sequencing.problem import Problem


def solve(instance: Sequencing, options: Options, limits: Limits, progress: Progress[Plan]) -> Result[Plan]:
    return run_model(instance, limits, progress, _search)


def _search(problem: Problem, limits: Limits, progress: Progress[Plan]) -> milp.Outcome:
    pricing = Pricing(problem, limits, progress)
    until_proved = replace(limits, stop=lambda: progress.proved or limits.stop())
    # Against one scenario the master is the nominal problem, which needs no ordering variables.
    outcome, order = cheapest_order(problem, problem.arrays.cost, limits, progress, pricing.offer_passing)
    form, master = Formulation(problem, limits), None
    answered: set[bytes] = set()
    for rounds in count(1):
        attack = None if order is None or progress.proved else pricing.offer_final(order)
        progress.details["rounds"] = rounds
        if progress.solution is not None:
            progress.log(f"Round {rounds}: best worst case {progress.objective:g}, bound {progress.bound:g}.")
        # A scenario that comes back is already in the master, so only rounding can be left of the gap.
        if attack is None or until_proved.reached() or attack.shares.tobytes() in answered:
            break
        answered.add(attack.shares.tobytes())
        progress.phase(f"Round {rounds + 1}")
        form.reserve(sequenced=True)
        master = master or _Master(form, progress.bound)
        master.add_scenario(attack.shares)
        outcome, order = master.solve(until_proved, progress, pricing)
    return outcome


class _Master:
    """The timings are continuous: once the ordering is whole, so is every corner of their polytope."""

    def __init__(self, form: Formulation, bound: float) -> None:
        self._form = form
        self._ordering = self._form.add_ordering()
        self._worst = self._form.model.add_variables(cost=1.0, lower=bound)

    def add_scenario(self, shares: Floats) -> None:
        form = self._form
        timing = form.add_timing()
        form.add_sequencing(timing, self._ordering)
        form.add_one_job_per_slot(timing)
        costs = form.problem.costs(shares).ravel()[form.cells]
        form.model.add_rows(1, milp.Terms(0, self._worst), milp.Terms(0, timing, -costs), lower=0.0)

    def solve(
        self, limits: Limits, progress: Progress[Plan], pricing: Pricing
    ) -> tuple[milp.Outcome, Ints | None]:
        listeners = milp.Listeners(
            lambda _, values: pricing.offer_passing(self._order(values)), progress.raise_bound
        )
        outcome = milp.solve(self._form.model, limits, progress, listeners)
        return outcome, None if outcome.values is None else self._order(outcome.values)

    def _order(self, values: Floats) -> Ints:
        return self._form.order_of_ordering(values[self._ordering])
