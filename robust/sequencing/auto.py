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

_SHARES_IF_PROVABLE, _SHARES_OTHERWISE = (0.12, 0.02), (0.7, 0.3)
"""Local search's share of the time while better orders keep coming, and afterwards."""


def solve(instance: Sequencing, options: Options, limits: Limits, progress: Progress[Plan]) -> Result[Plan]:
    problem = build_problem(instance)
    if reason := obstacle(problem):
        return progress.infeasible(reason)
    incumbent = Incumbent(problem, limits, progress)
    exact = branch_bound.BranchAndBound(incumbent)
    # Shared prices leave so many near-ties that proofs end at about half the size.
    provable = problem.jobs <= (40 if problem.has_only(*OWN_RISKS) else 16)
    small = problem.jobs <= 12
    shares = _SHARES_IF_PROVABLE if provable else _SHARES_OTHERWISE

    def work(thread: int) -> Iterator[None]:
        # A small proof is over before a second thread could do more than compete for the interpreter.
        while thread > 0 and small and limits.elapsed < 0.03:
            time.sleep(0.0005)
            yield
        local = local_search.LocalSearch(incumbent, thread)
        first = local.restart(descend=not small)
        for _ in first:
            yield
            if progress.solution is not None and limits.elapsed > limits.time_limit / 10:
                break
        later = itertools.chain.from_iterable(local.restart() for _ in itertools.count())
        restarts = itertools.chain(first, later)
        if thread == 0:
            progress.phase("Improving and proving")
        lead = -0.003 * small  # seconds by which the exact search is ahead of its share
        began = time.monotonic()
        for busy in exact.work(thread):
            share = shares[limits.elapsed > 1 + 3 * incumbent.improved_at]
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
