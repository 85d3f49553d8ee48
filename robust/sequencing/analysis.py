"""What a given order costs."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from core.arrays import Ints
from core.errors import InputError, Mistake, NoSolutionError
from core.instances import Record
from core.instances.record import shown
from core.solving import Limits
from robust.sequencing.adversary import rehearsal, rehearse, worst_case
from robust.sequencing.check import check
from robust.sequencing.model import Plan, Sequencing, WorstCase
from robust.sequencing.plans import describe_attack, make_plan
from robust.sequencing.problem import Problem, build_problem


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


def feasible_order(problem: Problem, names: Sequence[str]) -> Ints:
    """The jobs' numbers. Raises `InputError` unless each is named once, `NoSolutionError` if they cannot run."""
    jobs = problem.instance.jobs
    number, times = {job.name: index for index, job in enumerate(jobs)}, Counter(names)
    causes = [f"there is no job named {shown(name)}" for name in times if name not in number]
    causes += [f"{shown(name)} stands {count} times" for name, count in times.items() if count > 1]
    causes += [f"{shown(name)} is missing" for name in number if name not in times]
    if causes:
        raise InputError([Mistake(cause, place="order") for cause in causes])

    done: set[str] = set()
    free = 0
    for name in names:
        job = jobs[number[name]]
        if waiting := [other for other in job.after if other not in done]:
            raise NoSolutionError(f"{shown(name)} must come after {shown(waiting[0])}.")
        allowed = np.flatnonzero(np.isfinite(problem.arrays.cost[number[name], free:]))
        if not len(allowed):
            why = "once the jobs before it are done" if done else "at all"
            raise NoSolutionError(f"In this order, {shown(name)} has no allowed start {why}.")
        free += int(allowed[0]) + job.duration
        done.add(name)
    return np.array([number[name] for name in names], dtype=np.int64)
