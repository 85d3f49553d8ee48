"""Plain orders, and whether an order can run at all."""

import numpy as np

from core.arrays import Ints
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
