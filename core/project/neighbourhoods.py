"""Large-neighbourhood search: CP-SAT replans a part of the best plan, while the rest keeps its order or its starts."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model

from core.arrays import Flags, Ints
from core.errors import SolverError
from core.project.cp import as_good_as
from core.project.model import Schedule
from core.project.problem import Links, Problem
from core.project.sat.formulation import Formulation
from core.project.sat.running import new_solver, run
from core.project.sat.timing import Interrupted
from core.solving import Limits, Progress

_STEP_SECONDS = 0.3
_FIRST_SIZE, _LEAST_SIZE = 15.0, 3.0
_MOST_CHOICES = 4000
"""Pairs of a mode and a start that one step can price."""


def steps(
    problem: Problem, limits: Limits, progress: Progress[Schedule], random: np.random.Generator
) -> Iterator[None]:
    """Endless, with one short solve for each step. A step does nothing while there is no plan."""
    search = _Search(problem, progress, random)
    while True:
        if known := progress.solution:
            with contextlib.suppress(Interrupted):
                search.step(known, limits)
        yield


class _Search:
    def __init__(self, problem: Problem, progress: Progress[Schedule], random: np.random.Generator) -> None:
        self._problem, self._progress, self._random = problem, progress, random
        self._objective = math.inf
        self._starts = self._modes = np.zeros(0, np.int64)
        self._by_slot = bool(problem.windows) or (
            problem.cost_matters and (problem.gamma > 0 or problem.start_cost.shape[1] > 1)
        )
        # With starts kept, a plan gets shorter only if its last activities happen to be free.
        holds = (True, False) if problem.cost_weight else (True,)
        self._kinds = [
            (pick, ordered) for pick in (self._period, self._scattered, self._critical) for ordered in holds
        ]
        self._sizes = [_FIRST_SIZE] * len(self._kinds)
        self._seconds = _STEP_SECONDS

    def step(self, known: Schedule, limits: Limits) -> None:
        problem = self._problem
        if problem.objective(known) < self._objective:
            self._objective = problem.objective(known)
            self._starts, self._modes = problem.arrays_of(known)
        kind = int(self._random.integers(len(self._kinds)))
        pick, ordered = self._kinds[kind]
        size = self._sizes[kind]
        free = np.zeros(problem.activities, np.bool_)
        free[np.argsort(pick(), kind="stable")[: round(size)]] = True
        try:
            status = self._replan(free, ordered, limits)
        except SolverError:
            status = cp_model.UNKNOWN
        solved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        self._sizes[kind] = min(max(size * (1.15 if solved else 0.8), _LEAST_SIZE), problem.activities)
        # On a large project, reading the model can take the whole step.
        self._seconds = float(
            np.clip(self._seconds * (1.3 if status == cp_model.UNKNOWN else 0.85), _STEP_SECONDS, 2.0)
        )

    def _period(self) -> Ints:
        """Like the other picks, a key by activity: those with the least are freed."""
        return self._distance(self._random.choice(self._starts))

    def _scattered(self) -> Ints:
        return self._random.permutation(self._problem.activities)

    def _critical(self) -> Ints:
        """A chain of activities that runs back from the end with no gaps, and what runs beside one of them."""
        ends = self._starts + self._problem.duration[self._modes]
        chain, time = [], ends.max()
        while len(before := np.flatnonzero((ends == time) & (self._starts < time))):
            chain.append(self._random.choice(before))
            time = self._starts[chain[-1]]
        key = self._distance(self._starts[self._random.choice(chain)] if chain else time)
        key[chain] //= 4
        return key

    def _distance(self, time: int) -> Ints:
        ends = self._starts + self._problem.duration[self._modes]
        away = np.maximum(self._starts - time, time - ends).clip(0)
        return 4 * away + self._random.integers(8, size=len(away))

    def _replan(self, free: Flags, ordered: bool, limits: Limits) -> cp_model.CpSolverStatus:
        target = self._objective + 1e-9 * max(1.0, abs(self._objective))
        kept = free[self._problem.owner]
        kept[self._modes] = True
        part = self._held(as_good_as(self._problem, target), free, ordered).with_modes(kept)
        model = Formulation(part, limits)
        if not model.possible:
            return cp_model.INFEASIBLE
        model.cut(target)
        # Without a hint the solver ends on another plan of the same length, which moves the search along.
        if self._problem.cost_matters or self._by_slot or self._random.random() < 0.5:
            model.hint(self._problem, self._starts, self._modes)
        brief = replace(limits.within(self._seconds), seed=int(self._random.integers(2**31)))
        solver = new_solver(brief, part.cost_matters)
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0
        solver.parameters.max_presolve_iterations = 1
        return run(solver, model.sat, brief, model.plans_to(self._problem, self._take))

    def _take(self, starts: Ints, modes: Ints) -> None:
        objective = self._problem.objective(self._problem.schedule(starts, modes))
        if objective <= self._objective:
            self._objective, self._starts, self._modes = objective, starts, modes
            self._problem.offer(self._progress, starts, modes)

    def _held(self, problem: Problem, free: Flags, ordered: bool) -> Problem:
        """Where each start costs a variable, activities stay near where they are."""
        reach = np.where(free | ordered, problem.horizon, 0)
        if self._by_slot:
            near = max(2, _MOST_CHOICES // (4 * int(free[problem.owner].sum())))
            reach = np.minimum(reach, np.where(free, near, 1 + _MOST_CHOICES // (10 * problem.activities)))
        links = np.column_stack(problem.links)
        if ordered:
            order = [(before, after, 1, 0, 0) for before, after in self._handovers(~free)]
            links = np.vstack([links, np.array(order, dtype=np.int64).reshape(-1, 5)])
        return replace(
            problem,
            links=Links(*links.T),
            earliest=np.maximum(problem.earliest, self._starts - reach),
            latest=np.minimum(problem.latest, (self._starts + reach)[problem.owner]),
        )

    def _handovers(self, held: Flags) -> set[tuple[int, int]]:
        """Pairs in which the second activity takes over units of a resource that the first has finished with."""
        problem, starts = self._problem, self._starts.tolist()
        ends, by_start = (self._starts + problem.duration[self._modes]).tolist(), np.argsort(self._starts)
        pairs = set(zip(problem.links.before.tolist(), problem.links.after.tolist(), strict=True))
        handovers = set()
        for resource in problem.limited:
            use = problem.use[self._modes, resource] * held
            unused, holders = float(problem.capacity[resource].max()), dict[int, float]()
            for activity in by_start[use[by_start] > 0].tolist():
                need = use[activity] - min(unused, use[activity])
                unused -= use[activity] - need
                done = [
                    ((a, activity) not in pairs, ends[a], a) for a in holders if ends[a] <= starts[activity]
                ]
                for _, _, before in sorted(done):
                    if need <= 1e-9:
                        break
                    spare = holders.pop(before) - need
                    need = -spare
                    if spare > 1e-9:
                        holders[before] = spare
                    pairs.add((before, activity))
                    handovers.add((before, activity))
                holders[activity] = use[activity]
        return handovers
