"""Dropping modes, after Sprecher, Hartmann and Drexl, "An exact algorithm for project scheduling with multiple
modes". Every pair of makespan and cost that could be reached is still reached or beaten."""

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.errors import NoSolutionError
from core.phrases import amount
from core.project.bounds import cheapest
from core.project.problem import Problem
from core.project.propagation import least, most, stranded
from core.project.supply import lenient, supplies


def affordable(problem: Problem, budget: float = np.inf) -> Problem:
    """Without the modes that leave the others too little of a consumable or the budget.

    Raises `NoSolutionError` if there is too little anyway.
    """
    instance, kept = problem.instance, np.ones(len(problem.owner), np.bool_)
    passed: list[tuple[str, Flags]] = []

    def keep_within(need: Floats, limit: float, name: str, shortage: str) -> None:
        floor = least(problem, need)
        if floor.sum() > lenient(limit):
            raise NoSolutionError(shortage.format(amount(floor.sum()), name, amount(limit)))
        over = need - floor[problem.owner] + floor.sum() > lenient(limit)
        passed.append((name, over))
        kept[over] = False

    for resource in np.flatnonzero(np.isfinite(problem.total)).tolist():
        shortage = "The activities need at least {} of {} in all, but there is only {}."
        name = f'"{instance.resources[resource].name}"'
        keep_within(problem.use[:, resource], problem.total[resource], name, shortage)
    if np.isfinite(budget):
        shortage = "Even in their cheapest modes and at their cheapest times the activities cost at least {}"
        shortage += " in the worst case" * bool(problem.gamma) + ", but {} is {}."
        keep_within(cheapest(problem), budget, "the budget", shortage)
    if (activity := stranded(problem, kept)) is not None:
        names = " or ".join(name for name, over in passed if over[problem.owner == activity].any())
        raise NoSolutionError(
            f'Each mode of "{instance.activities[activity].name}" that could run leaves too little of {names} '
            "for the other activities."
        )
    return problem if kept.all() else problem.with_modes(kept)


def efficient(problem: Problem) -> Problem:
    """Without the modes that another can replace at the same start, in any plan, at no loss.

    A shorter mode cannot do so where a link holds the finish back, nor can a thriftier one where use may pay.
    """
    owner, duration, use = problem.owner, problem.duration, problem.use
    pays = np.array([price.min() < 0 for price in problem.price], np.bool_)
    counts = np.array(
        [p.any() or d.any() for p, d in zip(problem.price, problem.deviation, strict=True)], np.bool_
    )
    counts |= most(problem, use).sum(axis=0) > problem.total
    counts[[supply.resource for supply in supplies(problem)]] = True
    may_shorten = ~np.isin(owner, problem.links.after[problem.links.to_finish == 1])
    may_shorten &= ~use[:, pays & ~problem.consumable].any(axis=1)

    def replaces(new: Ints, old: Ints) -> Flags:
        in_time = np.where(may_shorten[old], duration[new] <= duration[old], duration[new] == duration[old])
        in_use = np.where(pays, use[new] == use[old], (use[new] <= use[old]) | ~counts)
        return in_time & in_use.all(axis=1)

    kept = np.ones(len(owner), np.bool_)
    for distance in range(1, int(np.diff(problem.first_mode).max())):
        first = np.flatnonzero(owner[:-distance] == owner[distance:])
        second = first + distance
        forward = replaces(first, second)
        kept[second[forward]] = False
        kept[first[replaces(second, first) & ~forward]] = False
    return problem if kept.all() else problem.with_modes(kept)
