"""Plain orders, and whether an order can run at all."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from core.arrays import Ints
from core.errors import InputError, Mistake, NoSolutionError
from core.instances.record import shown
from robust.sequencing.problem import Problem
from robust.sequencing.timing import cheapest_timing


def deadline_order(problem: Problem) -> Ints:
    """An order that keeps the precedences and otherwise takes the most urgent job first."""
    arrays = problem.arrays
    latest = problem.horizon - np.isfinite(arrays.cost)[:, ::-1].argmax(axis=1) + arrays.duration
    urgency = np.minimum(latest, np.where(arrays.before, latest, np.inf).min(axis=1))
    return np.lexsort((arrays.before.sum(axis=0), urgency))


def is_feasible(problem: Problem, order: Ints) -> bool:
    arrays = problem.arrays
    if np.tril(arrays.before[np.ix_(order, order)]).any():
        return False
    return cheapest_timing(arrays.cost, arrays.duration, order) is not None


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
