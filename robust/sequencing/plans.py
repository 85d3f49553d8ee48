"""From the solvers' arrays to the plans that users see."""

from typing import NamedTuple

from core.arrays import Floats, Ints
from core.solving import tolerance
from robust.sequencing.model import Measure, Plan, WorstCase
from robust.sequencing.problem import Problem
from robust.sequencing.timing import Timing, cheapest_timing


class Attack(NamedTuple):
    """An adversary's answer to an order: a share per risk that forces `cost`, and a limit on any other."""

    cost: float
    at_most: float
    shares: Floats

    @property
    def exact(self) -> bool:
        return self.at_most - self.cost <= tolerance(self.cost) / 2

    @property
    def guarantee(self) -> float:
        return self.cost if self.exact else self.at_most


def make_plan(
    problem: Problem, order: Ints, attack: Attack | None, measure: Measure = Measure.WORST_CASE
) -> Plan:
    """The plan of a feasible order. With an attack, its objective is `attack.guarantee`."""
    nominal = _timing(problem, problem.arrays.cost, order)
    return Plan(
        order=problem.names(order),
        starts=_by_name(problem, order, nominal),
        nominal_cost=nominal.cost,
        measure=measure,
        worst_case=None if attack is None else describe_attack(problem, order, attack),
    )


def describe_attack(problem: Problem, order: Ints, attack: Attack) -> WorstCase:
    answer = _timing(problem, problem.costs(attack.shares), order)
    return WorstCase(
        cost=attack.cost,
        scenario=problem.scenario(attack.shares),
        starts=_by_name(problem, order, answer),
        at_most=None if attack.exact else attack.at_most,
    )


def _timing(problem: Problem, costs: Floats, order: Ints) -> Timing:
    timing = cheapest_timing(costs, problem.arrays.duration, order)
    if timing is None:
        raise ValueError("the order has no feasible timing")
    return timing


def _by_name(problem: Problem, order: Ints, timing: Timing) -> dict[str, int]:
    return dict(zip(problem.names(order), timing.starts[order].tolist(), strict=True))
