"""The `auto` method: local search first, then the exact search, with local search on the side while it pays."""

import itertools
import time
from collections.abc import Iterator

from core.solving import Limits, Options, Progress, Result
from core.solving.threads import run_sliced
from robust.sequencing import branch_bound, local_search
from robust.sequencing.incumbent import Incumbent
from robust.sequencing.infeasibility import obstacle
from robust.sequencing.model import OWN_RISKS, Plan, Sequencing
from robust.sequencing.problem import build_problem

_PAYING_RESTARTS = 6
"""Local search counts as paying until this many restarts in a row have found nothing."""

_SHARES_IF_PROVABLE, _SHARES_OTHERWISE = (0.15, 0.04), (0.7, 0.25)
"""Local search's share of the time while it pays, and afterwards."""


def solve(instance: Sequencing, options: Options, limits: Limits, progress: Progress[Plan]) -> Result[Plan]:
    problem = build_problem(instance)
    if reason := obstacle(problem):
        return progress.infeasible(reason)
    incumbent = Incumbent(problem, limits, progress)
    exact = branch_bound.BranchAndBound(incumbent)
    # Shared prices leave so many near-ties that proofs end at about half the size.
    provable = problem.jobs <= (40 if problem.has_only(*OWN_RISKS) else 16)
    shares = _SHARES_IF_PROVABLE if provable else _SHARES_OTHERWISE

    def work(thread: int) -> Iterator[None]:
        local = local_search.LocalSearch(incumbent, thread)
        restarts = itertools.chain.from_iterable(local.restart() for _ in itertools.count())
        while local.restarts < 2 and (progress.solution is None or limits.elapsed < limits.time_limit / 10):
            yield next(restarts)
        if thread == 0:
            progress.phase("Improving and proving")
        lead = 0.0  # seconds by which the exact search is ahead of its share
        began = time.monotonic()
        for busy in exact.work(thread):
            share = shares[local.fruitless > _PAYING_RESTARTS]
            lead += (time.monotonic() - began) * share / (1 - share)
            yield
            while lead > 0 or not busy:
                began, busy = time.monotonic(), True
                yield next(restarts)
                lead -= time.monotonic() - began
            began = time.monotonic()

    progress.phase("Finding a first plan")
    run_sliced(work, limits, lambda: exact.finished)
    return exact.result()


def prepare(instance: Sequencing, options: object) -> None:
    branch_bound.prepare(instance, options, descend=True)
