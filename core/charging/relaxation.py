"""A bound from cutting time into slots and letting jobs pause.

A job that never exceeds its greatest rate ends at least half its shortest duration after the mean time of its
energy. Counting energy at the middle of its slot overstates that mean, but only in the slot where the job ends.
"""

import numpy as np

from core.arrays import Floats
from core.charging.model import ChargingPlan
from core.charging.problem import Problem
from core.milp import Model, Terms, solve
from core.solving import Limits, Progress

_CELLS = 30_000


def relax(problem: Problem, limits: Limits, progress: Progress[ChargingPlan]) -> Floats | None:
    """Raise the bound, and return the jobs' completion times in the relaxation unless a limit came first."""
    slots = min(max(_CELLS // problem.size, 50), 20 * problem.size)
    edges, width = np.linspace(problem.release.min(), problem.horizon, slots + 1, retstep=True)
    open_for = np.minimum(edges[1:], problem.deadline[:, None]) - np.maximum(
        edges[:-1], problem.release[:, None]
    )
    job, slot = np.nonzero(open_for > 0)
    model, jobs = Model(), np.arange(problem.size)
    energy = model.add_variables(len(job), upper=problem.high[job] * open_for[job, slot])
    ends = model.add_variables(problem.size, cost=problem.weight, lower=problem.earliest[problem.size + jobs])
    model.add_rows(problem.size, Terms(job, energy), lower=problem.energy, upper=problem.energy)
    model.add_rows(slots, Terms(slot, energy), upper=problem.supply(edges))
    model.add_rows(
        problem.size,
        Terms(jobs, ends),
        Terms(job, energy, -(edges[slot] + width / 2) / problem.energy[job]),
        lower=problem.shortest / 2 - np.minimum(width / 2, width**2 / (8 * problem.shortest)),
    )
    outcome = solve(model, limits, progress)
    progress.raise_bound(problem.objective(outcome.bound))
    return None if outcome.values is None else outcome.values[ends]
