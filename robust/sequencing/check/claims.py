"""What a plan says about itself, verified claim by claim."""

import math
import time
from collections import Counter

import numpy as np

from core.arrays import Floats
from core.errors import CheckError
from robust.sequencing.check.challenge import worse_scenario_cost
from robust.sequencing.check.order_costs import OrderCosts, cheapest
from robust.sequencing.model import Job, Measure, Plan, Sequencing, WorstCase

ALLOWANCE = 0.25
_BUDGET_ROUNDING = 1e-6


def check(instance: Sequencing, plan: Plan, objective: float, allowance: float = ALLOWANCE) -> None:
    """Raise `CheckError` unless the plan is feasible and costs what it and `objective` say.

    The search for a scenario worse than the plan's guarantee ends after `allowance` seconds. Everything else
    is always verified in full.
    """
    deadline = time.monotonic() + allowance
    costs = OrderCosts(instance, _ordered_jobs(instance, plan.order))
    _check_timing(costs, costs.nominal, plan.starts, plan.nominal_cost, "nominal")
    if plan.measure is Measure.NOMINAL_LOW:
        value, meaning = plan.nominal_cost, "nominal cost"
    elif plan.measure is Measure.NOMINAL_HIGH:
        value, meaning = cheapest(costs.under(np.ones(costs.risks))), "cost when every risk comes true"
    elif plan.worst_case is None:
        raise CheckError("the plan has no worst case")
    else:
        value, meaning = plan.worst_case.guarantee, "worst case"
    if not abs(objective - value) <= costs.tolerance(value):
        raise CheckError(f"the objective is {objective:.10g}, but the plan's {meaning} is {value:.10g}")
    if plan.worst_case is not None:
        _check_worst_case(costs, plan.worst_case, deadline)


def _ordered_jobs(instance: Sequencing, order: tuple[str, ...]) -> list[Job]:
    jobs = {job.name: job for job in instance.jobs}
    counts = Counter(order)
    for name in [*order, *jobs]:
        if name not in jobs:
            raise CheckError(f'the order names "{name}", which is not a job')
        if counts[name] != 1:
            raise CheckError(f'the order has "{name}" {counts[name]} times')
    done: set[str] = set()
    for name in order:
        if waiting := [earlier for earlier in jobs[name].after if earlier not in done]:
            raise CheckError(f'"{name}" must come after "{waiting[0]}"')
        done.add(name)
    return [jobs[name] for name in order]


def _check_timing(costs: OrderCosts, table: Floats, starts: dict[str, int], claim: float, label: str) -> None:
    """The starts are feasible, cost `claim` in the table, and no other timing of the order costs less."""
    if starts.keys() != {job.name for job in costs.jobs}:
        raise CheckError(f"the {label} timing does not give exactly one start to each job")
    closed, free_from = set(costs.instance.closed), 0
    for job in costs.jobs:
        start = starts[job.name]
        if fault := _start_fault(costs.instance, job, start, free_from, closed):
            raise CheckError(f'in the {label} timing, "{job.name}" starts at slot {start} and so {fault}')
        free_from = start + job.duration
    offsets = np.array([starts[job.name] for job in costs.jobs]) - costs.packed
    cost = math.fsum(table[np.arange(len(offsets)), offsets])
    if not abs(cost - claim) <= costs.tolerance(claim):
        raise CheckError(f"the {label} timing costs {cost:.10g}, not {claim:.10g}")
    if (least := cheapest(table)) < claim - costs.tolerance(claim):
        raise CheckError(f"the {label} timing costs {claim:.10g}, but a cheaper one costs {least:.10g}")


def _start_fault(instance: Sequencing, job: Job, start: int, free_from: int, closed: set[int]) -> str | None:
    end = start + job.duration
    if start < 0 or end > instance.horizon:
        return "leaves the horizon"
    if start < free_from:
        return "does not wait for the job before it"
    if start < job.release:
        return "does not wait for its release"
    if job.deadline is not None and end > job.deadline:
        return "misses its deadline"
    if not closed.isdisjoint(range(start, end)):
        return "runs in a closed slot"
    if isinstance(job.start_costs, tuple) and job.start_costs[start] is None:
        return "takes a forbidden start"
    return None


def _check_worst_case(costs: OrderCosts, worst: WorstCase, deadline: float) -> None:
    table = costs.under(_shares(costs, worst))
    _check_timing(costs, table, worst.starts, worst.cost, "worst-case")
    if worst.guarantee < worst.cost - costs.tolerance(worst.cost):
        raise CheckError(f"the guarantee is {worst.guarantee:.10g}, but its scenario costs {worst.cost:.10g}")
    if (worse := worse_scenario_cost(costs, table, worst.guarantee, deadline)) is not None:
        raise CheckError(
            f"the worst case is understated: it is given as {worst.guarantee:.10g}, but a scenario within "
            f"the budget costs {worse:.10g}"
        )


def _shares(costs: OrderCosts, worst: WorstCase) -> Floats:
    uncertainty = costs.instance.uncertainty
    shares, seen = np.zeros(costs.risks), set()
    for raised in worst.scenario:
        what = f"the risk {raised.risk} (job {raised.job}, slot {raised.slot})"
        if (risk := costs.number(raised)) is None:
            raise CheckError(f"the scenario raises {what}, which does not exist")
        if risk in seen:
            raise CheckError(f"the scenario raises {what} twice")
        if not 0 <= raised.share <= 1 + _BUDGET_ROUNDING:
            raise CheckError(f"the scenario gives {what} the share {raised.share:g}, outside 0 to 1")
        if uncertainty.discrete and abs(raised.share - round(raised.share)) > _BUDGET_ROUNDING:
            raise CheckError(f"the scenario raises {what} partly, but the budget is discrete")
        seen.add(risk)
        shares[risk] = raised.share
    if (spent := shares.sum()) > costs.budget + _BUDGET_ROUNDING * max(1.0, costs.budget):
        raise CheckError(f"the scenario spends {spent:.10g} of a budget of {costs.budget:g}")
    return shares
