"""What a given order costs."""

from collections.abc import Sequence

from core.instances import Record
from core.solving import Limits
from robust.sequencing.adversary import rehearsal, rehearse, worst_case
from robust.sequencing.check import check
from robust.sequencing.model import Plan, Sequencing, WorstCase
from robust.sequencing.orders import feasible_order
from robust.sequencing.plans import describe_attack, make_plan
from robust.sequencing.problem import build_problem


class Evaluation(Record):
    """`starts` is the cheapest timing at nominal costs."""

    order: tuple[str, ...]
    starts: dict[str, int]
    nominal: float
    worst_continuous: float
    worst_discrete: float
    continuous: WorstCase
    discrete: WorstCase


def evaluate(instance: Sequencing, names: Sequence[str], seconds: float = 30.0) -> Evaluation:
    """Price an order. An adversary that needs more than `seconds` reports a range; see `WorstCase`."""
    problem = build_problem(instance)
    order = feasible_order(problem, names)
    continuous, discrete = (
        describe_attack(problem, order, worst_case(problem, order, Limits(seconds), whole))
        for whole in (False, True)
    )
    plan = make_plan(problem, order, None)
    return Evaluation(
        order=plan.order,
        starts=plan.starts,
        nominal=plan.nominal_cost,
        worst_continuous=continuous.guarantee,
        worst_discrete=discrete.guarantee,
        continuous=continuous,
        discrete=discrete,
    )


def price_order(instance: Sequencing, names: Sequence[str], seconds: float = 3.0) -> Plan:
    """The checked plan of an order that was made by hand. Raises what `feasible_order` does."""
    problem = build_problem(instance)
    order = feasible_order(problem, names)
    attack = worst_case(problem, order, Limits(seconds))
    plan = make_plan(problem, order, attack)
    check(instance, plan, attack.guarantee, allowance=0.05)
    return plan


def warm_up(whole: bool) -> None:
    """Load or compile what `price_order` needs, so that its first answer is as quick as the others."""
    rehearse(whole)
    tiny = rehearsal(whole).instance
    price_order(tiny, [job.name for job in tiny.jobs])
