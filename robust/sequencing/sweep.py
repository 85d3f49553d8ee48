"""The sweep over Γ for sequencing: figures 5.3 and 5.4 of the thesis, for one instance."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from core.errors import InputError, NoSolutionError
from core.instances.uncertainty import Uncertainty
from core.solving import Limits, Options, Progress, Result
from robust.sequencing import auto
from robust.sequencing.adversary import Adversary
from robust.sequencing.check import check
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.orders import feasible_order
from robust.sequencing.plans import make_plan
from robust.sequencing.problem import build_problem
from robust.sweep import Costs, Sweep, SweepSettings, run_sweep

_CHECK_SECONDS = 0.05


def sweep(
    instance: Sequencing,
    settings: SweepSettings,
    given: Mapping[str, Sequence[str]] | None = None,
    report: Callable[[Sweep], object] = lambda sweep: None,
) -> Sweep:
    """`given` names more orders to price at each Γ. Those that cannot run are left out."""
    discrete = instance.uncertainty.discrete if settings.discrete is None else settings.discrete
    planner, orders = _Planner(instance, discrete), {}
    for name, order in (given or {}).items():
        with suppress(InputError, NoSolutionError):
            feasible_order(planner.problem, order)
            orders[name] = tuple(order)
    return run_sweep(planner, settings, orders, report)


def priced_plan(instance: Sequencing, names: Sequence[str], seconds: float = 10.0) -> Plan:
    """An order with its worst case under the instance's own uncertainty."""
    planner = _Planner(instance, instance.uncertainty.discrete)
    return planner.price(names, instance.uncertainty.gamma, Limits(seconds), math.inf)[1]


class _Planner:
    def __init__(self, instance: Sequencing, discrete: bool) -> None:
        self.problem, self.discrete = build_problem(instance), discrete

    def solve(self, gamma: float, limits: Limits) -> Result[Plan]:
        return solve_quietly(self._at(gamma), limits)

    def solve_nominal(self, raised: bool, limits: Limits) -> Result[Plan]:
        return solve_quietly(certain_version(self.problem.instance, float(raised)), limits)

    def commitment(self, solution: Plan) -> tuple[str, ...]:
        return solution.order

    def costs(self, solution: Plan) -> Costs:
        worst = solution.worst_case
        assert worst
        return Costs(
            worst_case=worst.guarantee, nominal_cost=solution.nominal_cost, exact=worst.at_most is None
        )

    def price(self, commitment: Any, gamma: float, limits: Limits, enough: float) -> tuple[Costs, Plan]:
        problem = replace(self.problem, instance=self._at(gamma))
        order, adversary = feasible_order(problem, commitment), Adversary(problem)
        attack = adversary.finish(order, adversary.quick_attack(order, enough), limits, enough)
        if math.isinf(attack.at_most):  # The search ended at `enough`, before it had any upper limit.
            attack = attack._replace(at_most=adversary.quick_attack(order).at_most)
        plan = make_plan(problem, order, attack)
        return self.costs(plan), plan

    def check(self, gamma: float, solution: Plan, objective: float) -> None:
        check(self._at(gamma), solution, objective, _CHECK_SECONDS)

    def _at(self, gamma: float) -> Sequencing:
        uncertainty = Uncertainty(gamma=gamma, discrete=self.discrete)
        return self.problem.instance.model_copy(update={"uncertainty": uncertainty})


def solve_quietly(instance: Sequencing, limits: Limits) -> Result[Plan]:
    auto.prepare(instance, Options())
    limits = replace(limits, started=time.monotonic())  # Compiling does not count.
    return auto.solve(instance, Options(), limits, Progress(limits))


def certain_version(instance: Sequencing, share: float) -> Sequencing:
    """The instance without risks in which every deviation has come true by `share`."""

    def raised(cost: Any, *deviations: Any) -> Any:
        total = np.array(cost, float) + share * sum(np.array(series, float) for series in deviations)
        return tuple(None if math.isnan(v) else v for v in total.tolist()) if total.ndim else float(total)

    jobs = tuple(
        job.model_copy(
            update={
                "start_costs": raised(
                    job.start_costs, job.start_deviations, job.deviation, instance.start_deviation
                ),
                "running_costs": raised(job.running_costs, job.running_deviations),
                **dict.fromkeys(("start_deviations", "running_deviations", "deviation"), 0.0),
            }
        )
        for job in instance.jobs
    )
    return instance.model_copy(
        update={
            "jobs": jobs,
            "price": raised(instance.price, instance.price_deviation),
            "uncertainty": Uncertainty(),
            **dict.fromkeys(("price_deviation", "start_deviation"), 0.0),
        }
    )
