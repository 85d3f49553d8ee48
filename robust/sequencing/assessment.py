"""Prices several plans on the same data, as tables 5.1 and 5.2 of Rodríguez-Ballesteros' thesis do."""

from collections.abc import Sequence

from core.comparing import Assessment, Value
from core.errors import InputError, NoSolutionError
from core.solving import Limits
from robust.sequencing.adversary import worst_case
from robust.sequencing.comparison import CONTINUOUS, DISCRETE, NOMINAL, scenario_key
from robust.sequencing.model import Measure, Plan, Sequencing
from robust.sequencing.orders import feasible_order
from robust.sequencing.plans import make_plan
from robust.sequencing.problem import Problem, build_problem
from robust.sequencing.what_if import retime

_MISFIT = "Does not fit this data"


def assess(instance: Sequencing, plans: Sequence[Plan], seconds: float) -> list[Assessment]:
    problem = build_problem(instance)
    by_order = {order: _assess(problem, order, seconds) for order in {plan.order for plan in plans}}
    return [by_order[plan.order] for plan in plans]


def _assess(problem: Problem, names: Sequence[str], seconds: float) -> Assessment:
    try:
        order = feasible_order(problem, names)
    except InputError as error:
        return Assessment(problem=f"{_MISFIT}: {error.mistakes[0].cause}.")
    except NoSolutionError as error:
        return Assessment(problem=f"{_MISFIT}. {error}")
    plan = make_plan(problem, order, None, Measure.NOMINAL_LOW)
    values = {NOMINAL: Value(plan.nominal_cost, plan.nominal_cost)}
    for key, whole in ((CONTINUOUS, False), (DISCRETE, True)):
        attack = worst_case(problem, order, Limits(seconds), whole)
        values[key] = Value(attack.cost, attack.guarantee)
    for scenario in problem.instance.scenarios:
        cost = retime(problem.instance, names, scenario).cost
        values[scenario_key(scenario.name)] = Value(cost, cost)
    return Assessment(values, plan)
