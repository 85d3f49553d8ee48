"""A committed order under a named scenario. Importing this loads no solver."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.arrays import Floats
from core.instances import Record
from core.solving import tolerance
from robust.sequencing.model import OWN_RISKS, RaisedRisk, RiskKind, Scenario, Sequencing
from robust.sequencing.orders import feasible_order
from robust.sequencing.problem import build_problem
from robust.sequencing.timing import cheapest_timing


class Retiming(Record):
    """The cheapest timing under a scenario. `kept_cost` is what the given start times cost under it."""

    cost: float
    starts: dict[str, int]
    kept_cost: float | None = None


def retime(
    instance: Sequencing, names: Sequence[str], scenario: Scenario, kept: Mapping[str, int] | None = None
) -> Retiming:
    """The best timing of an order. `kept`, a feasible timing of it, is the answer unless moving saves money."""
    if scenario.price is not None:
        instance = instance.model_copy(update={"price": scenario.price})
    problem = build_problem(instance)
    order = feasible_order(problem, names)
    given = {(raised.risk, raised.job, raised.slot): raised.share for raised in scenario.raised}
    shares = np.zeros(problem.risks)
    if given:
        shares[:] = [given.get((r.risk, r.job, r.slot), 0.0) for r in problem.scenario(shares + 1)]
    costs = problem.costs(shares)
    timing = cheapest_timing(costs, problem.arrays.duration, order)
    assert timing is not None
    starts = dict(zip(names, timing.starts[order].tolist(), strict=True))
    if kept is None:
        return Retiming(cost=timing.cost, starts=starts)
    kept_cost = float(costs[order, [kept[name] for name in names]].sum())
    if kept_cost - timing.cost <= tolerance(timing.cost) / 1000:
        return Retiming(cost=kept_cost, starts={name: kept[name] for name in names}, kept_cost=kept_cost)
    return Retiming(cost=timing.cost, starts=starts, kept_cost=kept_cost)


def rise(instance: Sequencing, raised: Sequence[RaisedRisk]) -> list[float]:
    """How far each of these risks lifts the price or cost that it belongs to."""
    jobs = {job.name: job for job in instance.jobs}
    series = [getattr(jobs[risk.job] if risk.job else instance, risk.risk.value) for risk in raised]
    return [
        risk.share * (values[risk.slot or 0] if isinstance(values, tuple) else values)
        for risk, values in zip(raised, series, strict=True)
    ]


def scenario_prices(instance: Sequencing, scenario: Scenario) -> Floats:
    """The price in each slot, with the price risks that come true."""
    prices = np.zeros(instance.horizon) + (instance.price if scenario.price is None else scenario.price)
    raised = [risk for risk in scenario.raised if risk.risk is RiskKind.PRICE]
    prices[[risk.slot or 0 for risk in raised]] += rise(instance, raised)
    return prices


def risks_between(instance: Sequencing, first: int, end: int, share: float) -> list[RaisedRisk]:
    """Every risk of the slots from `first` up to `end`, come true by `share`."""
    risks = []
    for kind in RiskKind:
        if kind is not RiskKind.JOB:
            for owner in instance.jobs if kind in OWN_RISKS else (instance,):
                series = np.broadcast_to(getattr(owner, kind.value), instance.horizon)
                job = owner.name if kind in OWN_RISKS else None
                slots = (np.flatnonzero(series[first:end]) + first).tolist()
                risks += [RaisedRisk(risk=kind, job=job, slot=slot, share=share) for slot in slots]
    return risks
