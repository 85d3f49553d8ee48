"""The `branch-and-bound` method: an exact search over orders, shared among threads.

A thread takes the open node with the least bound, searches below it depth first for one slice, and hands back
what is left. Once the open nodes fill their memory, threads finish theirs. A long search's least open bound
hardly moves, so a small share of the time goes to complete searches for lower, and rising, targets.
"""

import heapq
import itertools
import math
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from core.solving import Limits, Options, Progress, Result
from core.solving.compiled import compile_both
from core.solving.threads import run_sliced
from robust.sequencing import adversary, local_search
from robust.sequencing.incumbent import Incumbent
from robust.sequencing.infeasibility import NO_ORDER_FITS, obstacle
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.kernels.stack import EXHAUSTED, FOUND
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.problem import Problem, build_problem
from robust.sequencing.searches import Frame, Search, best_search, is_whole

_MOST_BYTES = 60_000_000
_PROBE_AFTER, _PROBE_EVERY = 40, 9  # slices of the first thread


class BranchAndBound:
    def __init__(self, incumbent: Incumbent, kind: type[Search] | None = None) -> None:
        self._incumbent, problem = incumbent, incumbent.problem
        self._kind = kind or best_search(problem)
        self._arrays, self._shared = _narrowed(problem), dict[str, Any]()
        self._lock = threading.Lock()
        self._open: list[tuple[float, int, Frame]] = []
        self._bytes, self._ticket = 0, itertools.count()
        self._floors: dict[int, float] = {0: -math.inf}  # of each busy thread; the first one has the root
        self._unsettled = math.inf  # the least cost of an order whose worst case time ran out on
        self._searches: list[Search] = []
        incumbent.raise_bound(float(self._arrays.cost.min(axis=1).sum()))

    @property
    def finished(self) -> bool:
        with self._lock:
            return self._incumbent.progress.proved or not (self._open or self._floors)

    def work(self, thread: int) -> Iterator[bool]:
        """One thread's part, in slices. Yields False while it has nothing to do."""
        search, probe = self._new_search(), None
        if thread == 0:
            for _ in search.begin(self._incumbent):
                yield True
            probe = self._probe(roots := search.unload(self._incumbent.cut))
            self._hand_back(thread, roots)
        for count in itertools.count(-_PROBE_AFTER):
            if self.finished:
                return
            if probe and count >= 0 and count % _PROBE_EVERY == 0:
                next(probe)
            if thread not in self._floors and not self._take(thread, search):
                yield False
                continue
            outcome = search.explore(self._incumbent.cut)
            if outcome == FOUND:
                self._settle(search)
            if outcome == EXHAUSTED:
                self._hand_back(thread, [])
            elif outcome != FOUND and (self._bytes < _MOST_BYTES or not self._open):
                self._hand_back(thread, search.unload(self._incumbent.cut))
            else:
                with self._lock:
                    self._floors[thread] = search.floor()
                    self._report()
            yield True

    def result(self) -> Result[Plan]:
        progress = self._incumbent.progress
        progress.details["nodes"] = sum(search.nodes for search in self._searches)
        if self.finished and progress.solution is None:
            return progress.infeasible(NO_ORDER_FITS)
        return progress.result()

    def _new_search(self) -> Search:
        search = self._kind(self._arrays, is_whole(self._incumbent.problem), self._shared)
        self._searches.append(search)
        return search

    def _probe(self, roots: list[Frame]) -> Iterator[None]:
        """Prove ever higher bounds, spaced so that each takes a few times the slices of the one before."""
        incumbent, progress = self._incumbent, self._incumbent.progress
        while not math.isfinite(progress.objective - progress.bound):
            yield
        search, step, previous = self._new_search(), (progress.objective - progress.bound) / 8, 1
        while True:
            target, slices = progress.bound + step, 1
            for root in roots:
                search.load(root)
                while (outcome := search.explore(min(target, incumbent.cut))) != EXHAUSTED:
                    if outcome == FOUND:
                        self._settle(search)
                    slices += 1
                    yield
            incumbent.raise_bound(min(target, self._unsettled))
            step *= 1.5 if slices < 2 * previous else 0.6 if slices > 4 * previous else 1.0
            previous = slices
            yield

    def _settle(self, search: Search) -> None:
        attack = self._incumbent.consider(search.order)
        if not attack.exact:
            with self._lock:
                self._unsettled = min(self._unsettled, attack.cost)

    def _take(self, thread: int, search: Search) -> bool:
        with self._lock:
            if not self._open:
                return False
            frame = heapq.heappop(self._open)[-1]
            self._bytes -= frame.bytes
            self._floors[thread] = frame.bound
        search.load(frame)
        return True

    def _hand_back(self, thread: int, frames: list[Frame]) -> None:
        with self._lock:
            for frame in frames:
                heapq.heappush(self._open, (frame.bound, -next(self._ticket), frame))
                self._bytes += frame.bytes
            if self._open and self._open[0][0] >= self._incumbent.cut:
                self._open, self._bytes = [], 0
            del self._floors[thread]
            self._report()

    def _report(self) -> None:
        least = self._open[0][0] if self._open else math.inf
        self._incumbent.raise_bound(min(least, self._unsettled, *self._floors.values()))


def _narrowed(problem: Problem) -> Arrays:
    """The arrays with identical jobs in a fixed order, and without starts that leave no room for precedences."""
    arrays, before = problem.arrays, problem.arrays.before.copy()
    twins = defaultdict(list)
    for index, job in enumerate(problem.instance.jobs):
        traits = tuple(value for key, value in job if key not in ("name", "after"))
        twins[traits, before[index].tobytes(), before[:, index].tobytes()].append(index)
    for group in twins.values():
        before[np.ix_(group, group)] = np.triu(np.ones((len(group), len(group)), np.bool_), 1)
    slots, duration = np.arange(problem.horizon), arrays.duration
    latest = problem.horizon - before @ duration - duration
    fits = (slots >= (duration @ before)[:, None]) & (slots <= latest[:, None])
    cost = np.where(fits, arrays.cost, np.inf)
    # A job left without a start is for the search to discover: its multiplier must start out finite.
    return arrays._replace(
        before=before, cost=np.where(np.isfinite(cost).any(axis=1, keepdims=True), cost, arrays.cost)
    )


def solve(instance: Sequencing, options: Options, limits: Limits, progress: Progress[Plan]) -> Result[Plan]:
    problem = build_problem(instance)
    if reason := obstacle(problem):
        return progress.infeasible(reason)
    incumbent = Incumbent(problem, limits, progress)
    search = BranchAndBound(incumbent)

    def work(thread: int) -> Iterator[None]:
        # Steps toward the bound are sized by a known cost, so one quick order comes first.
        yield from local_search.LocalSearch(incumbent, thread).restart(descend=False)
        if thread == 0:
            progress.phase("Proving")
        for busy in search.work(thread):
            if not busy:
                time.sleep(0.001)
            yield

    progress.phase("Finding a first plan")
    run_sliced(work, limits, lambda: search.finished)
    return search.result()


def _rehearse(problem: Problem) -> None:
    """Run the search that a problem needs on a tiny one."""
    limits = Limits()
    incumbent = Incumbent(adversary.rehearsal(problem.discrete), limits, Progress(limits))
    for _ in BranchAndBound(incumbent, best_search(problem)).work(0):
        pass


def prepare(instance: Sequencing, options: object, descend: bool = False) -> None:
    problem = build_problem(instance)
    compile_both(partial(_rehearse, problem), partial(local_search.rehearse, problem.discrete, descend))
