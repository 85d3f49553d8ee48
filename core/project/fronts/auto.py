"""The `auto` method for fronts: the least cost for each deadline, annealed from the neighbouring points.

The genetic search supplies the short end. After a few spread-out deadlines, effort goes where the front has its
largest steps, and back to points that stand, with ever longer annealing.
"""

import itertools
import math
import threading
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.project import genetic
from core.project.bounds import least_makespan
from core.project.fronts.floor import floor_steps
from core.project.model import Project, Schedule
from core.project.network import latest_starts
from core.project.preparation import solving
from core.project.problem import Problem
from core.project.shifter import Shifter
from core.solving import Improved, Limits, Options, Progress, Result
from core.solving.compiled import compile_both
from core.solving.threads import run_sliced

_SHORT_END_SHARE = 0.3
_FIRST_DEADLINES = 8


class _Point(NamedTuple):
    makespan: int
    cost: float
    starts: Ints
    modes: Ints


class FrontSearch:
    def __init__(self, problem: Problem, limits: Limits, progress: Progress[Schedule]) -> None:
        self._by_cost = replace(problem, makespan_weight=0.0, cost_weight=1.0)
        self._limits, self._progress = limits, progress
        self._ground = genetic.Ground(replace(problem, makespan_weight=1.0, cost_weight=0.0))
        self._shortest: Progress[Schedule] = Progress(limits, self._take_short_plan)
        self._shortest.raise_bound(least_makespan(problem))
        self._lock = threading.Lock()
        self._points: list[_Point] = []  # by makespan
        self._tries: Counter[int] = Counter()
        self._fruitless = 0
        for schedule in progress.inherited:
            self._offer(*self._by_cost.arrays_of(schedule))

    def _take_short_plan(self, event: object) -> None:
        if isinstance(event, Improved):
            self._offer(*self._by_cost.arrays_of(event.solution))

    def _offer(self, starts: Ints, modes: Ints) -> None:
        schedule = self._by_cost.schedule(starts, modes)
        new, margin = (
            _Point(schedule.makespan, schedule.cost, starts, modes),
            1e-10 * (1 + abs(schedule.cost)),
        )
        with self._lock:
            if any(old.makespan <= new.makespan and old.cost <= new.cost + margin for old in self._points):
                return
            kept = [
                old for old in self._points if old.makespan < new.makespan or old.cost < new.cost - margin
            ]
            self._points, self._fruitless = sorted([*kept, new], key=lambda point: point.makespan), 0
            self._progress.offer_point((schedule.makespan, schedule.cost), schedule)

    def work(self, thread: int) -> Iterator[None]:
        """Ends by itself once the short end has settled and every deadline has been tried several times in vain."""
        limits, random = self._limits, np.random.default_rng([self._limits.seed, thread, 1])
        early = limits.within(_SHORT_END_SHARE * limits.remaining)
        short_end = genetic.Genetic(self._ground, early, self._shortest, thread)
        shifter, count = Shifter(self._by_cost, random), self._by_cost.activities
        while not short_end.finished and not (
            self._points and (early.remaining <= 0.05 * early.time_limit < math.inf or self._shortest.proved)
        ):
            yield from short_end.epoch()
        if not self._points:
            return
        shortest, horizon = self._points[0].makespan, self._by_cost.horizon
        first = np.geomspace(shortest + 1, horizon + 1, _FIRST_DEADLINES).round().astype(int) - 1
        if thread == limits.threads - 1:
            yield from self._draw_floor(limits.within(min(2.0, limits.remaining / 12)))
        for deadline in first[thread :: limits.threads].tolist():
            yield from self._anneal(shifter, random, deadline, 2500 * count, heat=0.6)
        for _ in itertools.takewhile(
            lambda _: self._fruitless < 100 + 12 * (horizon - shortest), itertools.count()
        ):
            deadline = self._next_deadline(random)
            self._tries[deadline] += 1
            self._fruitless += 1
            heat, effort = ((0.6, 2000), (0.2, 600), (0.06, 200))[random.choice(3, p=[0.15, 0.35, 0.5])]
            moves = effort * count * min(self._tries[deadline], max(1, count // 4))
            yield from self._anneal(shifter, random, deadline, moves, heat)

    def _draw_floor(self, limits: Limits) -> Iterator[None]:
        for curve in floor_steps(self._by_cost):
            self._progress.details["floor"] = curve
            yield
            if limits.reached():
                return

    def _next_deadline(self, random: np.random.Generator) -> int:
        points, horizon = self._points, self._by_cost.horizon
        makespans = np.array([*(point.makespan for point in points), horizon + 1])
        if random.random() < 0.35:
            return int(random.integers(max(0, makespans[0] - 1), horizon + 1))
        drops = -np.diff([point.cost for point in points])
        drops = np.append(drops, drops.mean() / 10 if len(drops) else 1.0)
        tries = np.array([self._tries[point.makespan] for point in points])
        weight = np.diff(makespans) * drops / (1 + tries)
        step = random.choice(len(points), p=weight / weight.sum())
        return int(random.integers(makespans[step], makespans[step + 1]))

    def _anneal(
        self, shifter: Shifter, random: np.random.Generator, deadline: int, moves: int, heat: float
    ) -> Iterator[None]:
        """From the best plan that meets the deadline, or from the next longer one squeezed into it."""
        points = self._points
        meeting = [point for point in points if point.makespan <= deadline]
        plan = (meeting[-1].starts, meeting[-1].modes) if meeting else None
        if len(meeting) < len(points) and (plan is None or random.random() < 0.5):
            longer = points[len(meeting)]
            if (latest := latest_starts(self._by_cost.finishing_by(deadline), longer.modes)) is not None:
                plan = np.minimum(longer.starts, latest), longer.modes
        yield
        if plan:
            seconds = self._limits.remaining / 4 + 0.05
            if found := (yield from shifter.anneal(*plan, moves, heat, deadline, seconds)):
                self._offer(*found)


@solving
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    progress.phase("Searching")
    run_sliced(FrontSearch(problem, limits, progress).work, limits, lambda: False)
    return progress.front_result()


def prepare(instance: Project, options: object) -> None:
    compile_both(genetic.rehearse_breeding, genetic.rehearse_annealing)
