"""What a project's plan risks: its worst case with fixed and with flexible starts, and random scenarios."""

import numpy as np

from core.arrays import Floats
from core.errors import SolverError
from core.project.model import Flexible, Project, Schedule
from core.project.problem import Problem, build_problem
from core.solving import Limits
from robust.project.commitment import Commitment, exposure, rises, worst_shares
from robust.project.findings import Hit, Risk
from robust.project.methods import obstacle
from robust.sampling import Assumption, Distribution, draw_shares

_BATCH_ENTRIES = 4_000_000


def risk(
    instance: Project,
    schedule: Schedule,
    assumption: Assumption = Assumption.PLANNED_RISKS,
    count: int = 2000,
    seed: int = 0,
    seconds: float = 10.0,
) -> Risk:
    """Under the instance's own uncertainty. `seconds` limits the search for the flexible worst case."""
    problem = build_problem(instance)
    starts, modes = problem.arrays_of(schedule)
    schedule, amounts = problem.schedule(starts, modes), exposure(problem, starts, modes).sum(axis=0)
    shares = worst_shares(amounts, problem.gamma)
    hits = [
        Hit(rise.resource, rise.slot, rise.share, rise.share * amount)
        for rise, amount in zip(rises(problem, shares), amounts[shares > 0].tolist(), strict=True)
    ]
    extra = _sample(problem, amounts, assumption, count, seed)
    return Risk(
        schedule.nominal_cost,
        schedule.cost,
        tuple(sorted(hits, key=lambda hit: -hit.amount)),
        *_flexible(problem, schedule, seconds),
        extra._replace(costs=schedule.nominal_cost + extra.costs),
    )


def _flexible(problem: Problem, schedule: Schedule, seconds: float) -> tuple[Flexible | None, str | None]:
    if reason := obstacle(problem.instance):
        return None, reason
    try:
        return Commitment(problem, schedule).worst_case(Limits(seconds)), None
    except SolverError as error:
        return None, str(error)


def _sample(problem: Problem, amounts: Floats, assumption: Assumption, count: int, seed: int) -> Distribution:
    """What random scenarios add to the nominal cost."""
    planned = assumption is Assumption.PLANNED_RISKS
    amounts = amounts[(amounts if planned else np.ravel(problem.deviation)) > 0]
    risks, rng = len(amounts), np.random.default_rng(seed)
    batch = max(1, _BATCH_ENTRIES // max(1, risks))
    costs = [
        draw_shares(rng, assumption, min(batch, count - done), risks, np.arange(risks), problem.gamma)
        @ amounts
        for done in range(0, count, batch)
    ]
    return Distribution(np.sort(np.concatenate(costs)), risks)
