"""A committed order under a named scenario. Importing this loads no solver."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.arrays import Ints
from core.errors import NoSolutionError
from core.instances import Record
from core.solving import tolerance
from robust.sequencing.model import Scenario, Sequencing
from robust.sequencing.orders import is_feasible
from robust.sequencing.problem import Problem, build_problem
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
    order = numbered(problem, names)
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


def numbered(problem: Problem, names: Sequence[str]) -> Ints:
    """A plan's order as job numbers. It may no longer run if the data has changed since."""
    number = {job.name: index for index, job in enumerate(problem.instance.jobs)}
    if sorted(names) != sorted(number):
        raise NoSolutionError("This order is for other jobs than the instance has.")
    order = np.array([number[name] for name in names], dtype=np.int64)
    if not is_feasible(problem, order):
        raise NoSolutionError("The jobs cannot run in this order.")
    return order
