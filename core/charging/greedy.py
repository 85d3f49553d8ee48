"""The `greedy` method: the published first order of events, which ignores weights and least rates."""

from itertools import pairwise

import numpy as np

from core.arrays import Ints
from core.charging.model import Charging, ChargingPlan
from core.charging.overload import unless_overloaded
from core.charging.problem import TIE, Problem
from core.charging.timing import Timing
from core.solving import Limits, Options, Progress, Result


@unless_overloaded
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[ChargingPlan]
) -> Result[ChargingPlan]:
    with Timing(problem, limits, progress) as timing:
        timing.settle(greedy_order(problem))
    if progress.solution is None and not limits.reached():
        progress.log("No plan has the greedy order of events. The method auto tries others.")
    return progress.result()


def prepare(instance: Charging, options: object) -> None:
    """Importing this module is all there is to do."""


def greedy_order(problem: Problem) -> Ints:
    """Period by period, jobs get what their deadlines force, and the rest goes to the earliest deadlines."""
    needed, by_deadline = problem.energy.copy(), np.argsort(problem.deadline, kind="stable")
    starts, ends = np.full((2, problem.size), np.inf)
    times = np.unique(np.concatenate([problem.release, problem.deadline, problem.step_times]))
    for (start, end), supply in zip(pairwise(times), problem.supply(times), strict=True):
        jobs = by_deadline[((problem.release <= start) & np.isinf(ends))[by_deadline]]
        high = problem.high[jobs]
        forced = np.maximum(0, needed[jobs] - (problem.deadline[jobs] - end) * high)
        wanted = np.maximum(0, np.minimum(needed[jobs], high * (end - start)) - forced)
        given = forced + np.diff(np.minimum(np.cumsum(wanted), max(0, supply - forced.sum())), prepend=0)
        needed[jobs] -= given
        # Within a period the jobs are taken to follow one another as closely as their rates allow.
        finish = start + (end - start) * np.cumsum(given) / max(supply, given.sum(), TIE)
        finish = np.maximum(finish, start + given / high)
        served, done = given > 0, needed[jobs] <= TIE
        starts[jobs[served]] = np.minimum(starts[jobs], start)[served]
        ends[jobs[done]] = finish[done]
    return problem.order_at(np.append(starts, ends))
