"""The `auto` method: genetic search on every core, while the first also gives time to CP-SAT.

CP-SAT brings the bound and the proof. Its rounds double in length, and after the first it also searches
large neighbourhoods of the best plan. Its bounds on cost are weak, so where cost counts and the model is small,
every other round goes to the MILP instead.
"""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.project import cp, genetic, milp, neighbourhoods
from core.project.model import Project, Schedule
from core.project.preparation import solving
from core.project.problem import Problem
from core.solving import Backend, Limits, Options, Progress, Result
from core.solving.threads import run_sliced

_QUICK_EPOCHS = 3


@solving
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    ground, exhausted = genetic.Ground(problem), []
    alone = replace(limits, threads=1, backend=Backend.HIGHS, stop=lambda: limits.stop() or progress.proved)

    def work(thread: int) -> Iterator[None]:
        search = genetic.Genetic(ground, limits, progress, thread)
        for _ in range(_QUICK_EPOCHS):
            yield from search.epoch()
            if thread == 0 and limits.elapsed > limits.time_limit / 10:
                break
        if thread == 0:
            progress.phase("Improving and proving")
        # Proofs are common up to about sixty activities, and rare beyond.
        seconds = min(limits.remaining, 20.0) * float(np.clip(15 / problem.activities, 0.1, 0.6))
        parts = neighbourhoods.steps(problem, alone, progress, np.random.default_rng(limits.seed))
        for round_number in itertools.count():
            if thread == 0:
                by_cost = problem.cost_weight > 0 and round_number % 2 == 0
                prover = milp if by_cost and milp.is_quick(problem, progress.objective) else cp
                if prover.improve(problem, alone.within(seconds), progress):
                    exhausted.append(True)
                yield
                until = limits.elapsed + seconds * min(round_number, 0.5)
                while limits.elapsed < until and progress.solution:
                    yield next(parts)
                seconds *= 2
            until = limits.elapsed + seconds * (not search.finished)
            yield from search.epoch()
            while limits.elapsed < until:
                yield from search.epoch()

    progress.phase("Finding a first plan")
    run_sliced(work, limits, lambda: progress.proved or bool(exhausted))
    return cp.conclude(problem, limits, progress, bool(exhausted))


def prepare(instance: Project, options: object) -> None:
    genetic.prepare(instance, options)
