"""Quick lower bounds. They hold for any problem that has a plan, and are best on a prepared one."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.project.problem import Problem
from core.project.propagation import earliest_finishes, least
from core.project.supply import least_work, supplied, supplies

_QUICK_CELLS = 5_000_000


def lower_bound(problem: Problem) -> float:
    """On the weighted objective."""
    makespan = least_makespan(problem) if problem.makespan_weight else 0
    cost = least_cost(problem) if problem.cost_weight else 0.0
    return problem.makespan_weight * makespan + problem.cost_weight * cost


def least_makespan(problem: Problem) -> int:
    """The critical path, or the time that a resource takes to supply the work that cannot start sooner."""
    bound = int(earliest_finishes(problem).max())
    last_first = np.argsort(-problem.earliest, kind="stable")
    for supply in supplies(problem):
        work = least_work(problem, supply)
        users, before = last_first[work[last_first] > 0], supplied(supply, work)
        needed = before[problem.earliest[users] // supply.slots] + np.cumsum(work[users])
        blocks = int(np.searchsorted(before, needed.max(initial=0)))
        bound = max(bound, (blocks - 1) * supply.slots + 1)
    return bound


def least_cost(problem: Problem) -> float:
    """On the worst-case cost: every activity in its cheapest mode at its cheapest start."""
    return float(least(problem, cheapest(problem)).sum())


def cheapest(problem: Problem) -> Floats:
    """By mode, the least that it adds to the worst-case cost from any start in its time window."""
    table = with_even_risks(problem).start_cost
    if table.shape[1] == 1:
        return table[:, 0]
    windows = zip(table, problem.earliest[problem.owner].tolist(), problem.latest.tolist(), strict=True)
    return np.array([row[first : max(0, last + 1)].min(initial=np.inf) for row, first, last in windows])


def with_even_risks(problem: Problem) -> Problem:
    """At the prices of one scenario, in which gamma is spread evenly. The worst case costs no less."""
    if not problem.gamma:
        return problem
    share = min(1.0, problem.gamma / sum(np.count_nonzero(row) for row in problem.deviation))
    quick = len(problem.owner) * problem.horizon <= _QUICK_CELLS
    rises = (row if quick else row.min() for row in problem.deviation)
    return replace(
        problem, price=tuple(p + share * rise for p, rise in zip(problem.price, rises, strict=True))
    )
