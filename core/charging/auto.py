"""The `auto` method: a bound, a search on every thread, and the event model to prove small instances.

Each round of a search anneals a dispatching policy, which settles roughly who goes first, and then polishes the
order of its events with linear programs. Rounds grow longer, so that a first plan comes early.
"""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from core.arrays import Ints
from core.charging import milp
from core.charging.dispatching import Dispatcher
from core.charging.model import Charging, ChargingPlan
from core.charging.overload import unless_overloaded
from core.charging.polishing import Polisher, is_better
from core.charging.problem import Problem
from core.charging.relaxation import relax
from core.charging.timing import Timed, Timing
from core.solving import Limits, Options, Progress, Result
from core.solving.threads import run_sliced

_PROVED_AT_ONCE = 6
_PROVABLE_EVENTS = 25
_SEARCHABLE_EVENTS = 120
_PROOF_SECONDS = 60
_MOVES_PER_JOB = 3000


@unless_overloaded
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[ChargingPlan]
) -> Result[ChargingPlan]:
    progress.phase("Bounding")
    ends = relax(problem, limits.within(limits.remaining / 4), progress)
    search = _Search(problem, np.argsort(problem.deadline if ends is None else ends), limits, progress)
    progress.phase("Searching")
    if problem.size <= _PROVED_AT_ONCE and problem.events <= _PROVABLE_EVENTS:
        search.run(patience=1)
    else:
        search.run(patience=problem.size * limits.threads)
    unsolved = progress.solution is None
    if problem.events <= (_SEARCHABLE_EVENTS if unsolved else _PROVABLE_EVENTS) and not limits.reached():
        progress.phase("Proving")
        brief = math.isinf(limits.time_limit) and not unsolved
        if milp.exhaust(problem, limits.within(_PROOF_SECONDS) if brief else limits, progress):
            return milp.conclusion(progress)
    return progress.result()


def prepare(instance: Charging, options: object) -> None:
    one = Charging.parse({"name": "-", "capacity": 1, "jobs": [_ONE_JOB]})
    next(Dispatcher(Problem(one), np.random.default_rng(0)).cool(0, 1.0))


_ONE_JOB = {"name": "-", "energy": 1, "max_rate": 1, "deadline": 1}


class _Search:
    """The threads share the best order, and the number of rounds since it was found."""

    def __init__(
        self, problem: Problem, ranking: Ints, limits: Limits, progress: Progress[ChargingPlan]
    ) -> None:
        self._problem, self._ranking, self._limits, self._progress = problem, ranking, limits, progress
        self._best = Timed(ranking, math.inf)
        self._idle_rounds = 0

    def run(self, patience: int) -> None:
        run_sliced(self._work, self._limits, lambda: self._progress.proved or self._idle_rounds >= patience)

    def _work(self, thread: int) -> Iterator[None]:
        problem, random = self._problem, np.random.default_rng([abs(self._limits.seed), thread])
        dispatcher = Dispatcher(problem, random)
        with Timing(problem, self._limits, self._progress) as timing:
            polisher = Polisher(problem, timing, random)
            for plan in self._progress.inherited:
                self._keep(polisher.descend(problem.order_of(plan)))
            for number in count():
                effort = min(_MOVES_PER_JOB, 4 * 4**number)
                if number == 0 or (effort == _MOVES_PER_JOB and number % 2):
                    dispatcher.rank(self._ranking)
                heat = random.uniform(0.1, 1.0) if number > 1 else 0.1
                yield from dispatcher.cool(effort * problem.size, heat)
                self._keep(timed := polisher.descend(dispatcher.order))
                yield
                if effort < 200 or math.isinf(timed.score):
                    self._idle_rounds += number > 2
                    continue
                if number % 3 == 0 and effort == _MOVES_PER_JOB:
                    timed = self._best
                patience = 3 * problem.size * effort // _MOVES_PER_JOB + 5
                for found in polisher.wander(timed, patience):
                    self._keep(found)
                    yield
                self._idle_rounds += 1

    def _keep(self, timed: Timed) -> None:
        if is_better(timed, self._best):
            self._best, self._idle_rounds = timed, 0
