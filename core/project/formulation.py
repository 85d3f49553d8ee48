"""The time-indexed model of Rodríguez-Ballesteros, (4.1)-(4.7), with disaggregated precedences.

A variable says that a mode has started *by* a slot, so the thesis' x is the step between two neighbours. The
relaxation is the same, but a row needs one or two terms per mode instead of one per start.
"""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats, Ints
from core.milp import Model, Terms, require_memory
from core.project.bounds import least_makespan
from core.project.network import sort_network
from core.project.problem import Problem
from core.project.propagation import least, most
from core.project.supply import fitting_starts, supplies
from core.solving import Limits


class Formulation:
    """Minimises the weighted objective of a prepared problem. `dataclasses.replace` gives it other weights.

    `makespan` and `cost` are variables' numbers. One that has no weight joins the model when it is first
    read, and `cost` may then lie above the plan's. Raises `SolverError` if the model would not fit in memory,
    and `TimeoutError` if the limits end while it is built.
    """

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self.problem, self.model, self._limits = problem, Model(probing=False), limits
        within = supplies(problem)
        require_memory(entries(problem), "Use longer slots, a shorter horizon, or the method auto.")
        self._starts = [fitting_starts(problem, mode, within) for mode in range(len(problem.owner))]
        self._started = [self.model.add_variables(len(s), upper=1, integer=True) for s in self._starts]
        self._modes = [range(*problem.first_mode[a : a + 2]) for a in range(problem.activities)]
        self._add_assignment()
        self._add_links()
        for resource, length, limit in within:
            terms = (Terms(np.asarray(t.row) // length, *t[1:]) for t in self._load(resource))
            self._add_rows(len(limit), *terms, upper=limit)
        for resource in np.flatnonzero(np.isfinite(problem.total)).tolist():
            self._add_rows(1, self._chosen(0, problem.use[:, resource]), upper=problem.total[resource])
        if problem.makespan_weight:
            _ = self.makespan
        if problem.cost_matters:
            _ = self.cost

    @cached_property
    def makespan(self) -> int:
        """The project is over by a slot only if every activity is. That is the thesis' closing dummy."""
        problem, links = self.problem, self.problem.links
        last = int((problem.latest + problem.duration).max())
        times = np.arange(min(least_makespan(problem), last), last)
        rows = np.arange(len(times))
        over = self.model.add_variables(len(times), upper=1, integer=True)
        followed = (links.from_finish == 1) & (links.lag >= 0) & ~sort_network(problem).closing
        for activity in np.setdiff1d(np.arange(problem.activities), links.before[followed]).tolist():
            self._add_rows(len(times), Terms(rows, over), *self._reached(activity, 1, times, -1), upper=0)
        self._add_rising([over])
        makespan = self.model.add_variables(cost=problem.makespan_weight, upper=last, integer=True)
        self._add_rows(1, Terms(0, makespan), Terms(0, over), lower=last, upper=last)
        return int(makespan)

    @cached_property
    def cost(self) -> int:
        """The worst case. The adversary's choice of risks is dualised as by Bertsimas and Sim."""
        problem, table = self.problem, self.problem.start_cost
        paid = [
            row[np.minimum(starts, len(row) - 1)] for row, starts in zip(table, self._starts, strict=True)
        ]
        steps = np.concatenate([costs - np.append(costs[1:], 0) for costs in paid])
        floor = -np.abs(steps).sum()
        cost = self.model.add_variables(
            cost=problem.cost_weight, lower=floor, upper=max(floor, problem.budget)
        )
        terms = [Terms(0, np.concatenate(self._started), steps), Terms(0, cost, -1)]
        if problem.gamma:
            threshold, rows = self.model.add_variables(), np.arange(problem.horizon)
            terms.append(Terms(0, threshold, problem.gamma))
            for resource, deviation in enumerate(problem.deviation):
                if deviation.any() and problem.use[:, resource].any():
                    excess = self.model.add_variables(problem.horizon)
                    risks = (
                        Terms(slot, variable, deviation[np.asarray(slot)] * use)
                        for slot, variable, use in self._load(resource)
                    )
                    covered = Terms(rows, excess, -1), Terms(rows, threshold, -1)
                    self._add_rows(problem.horizon, *risks, *covered, upper=0)
                    terms.append(Terms(0, excess))
        self._add_rows(1, *terms, lower=0, upper=0)
        return int(cost)

    def finish_by(self, deadline: int) -> None:
        """Add a deadline for good. A `Solver` that holds the model takes it up in its next run."""
        self.model.add_rows(1, Terms(0, self.makespan), upper=deadline)

    def exclude(self, starts: Ints, modes: Ints) -> None:
        """Rule out one plan."""
        terms = [
            self._by(mode, np.array([start, start - 1]), 0, np.array([1, -1]))
            for start, mode in zip(starts.tolist(), modes.tolist(), strict=True)
        ]
        self.model.add_rows(1, *terms, upper=len(starts) - 1)

    def plan(self, values: Floats) -> tuple[Ints, Ints]:
        """The starts and modes of a solution."""
        taken = [starts[values[by] > 0.5] for starts, by in zip(self._starts, self._started, strict=True)]
        modes = np.flatnonzero([len(starts) for starts in taken])
        return np.array([taken[mode][0] for mode in modes]), modes

    def _add_rows(self, count: int, *terms: Terms, lower: ArrayLike = -np.inf, upper: ArrayLike) -> None:
        if self._limits.reached():
            raise TimeoutError
        if count:
            self.model.add_rows(count, *terms, lower=lower, upper=upper)

    def _add_rising(self, runs: list[Ints]) -> None:
        earlier, later = (np.concatenate([run[part] for run in runs]) for part in (np.s_[:-1], np.s_[1:]))
        rows = np.arange(len(later))
        self._add_rows(len(rows), Terms(rows, earlier), Terms(rows, later, -1), upper=0)

    def _add_assignment(self) -> None:
        self._add_rising(self._started)
        self._add_rows(self.problem.activities, self._chosen(self.problem.owner), lower=1, upper=1)

    def _add_links(self) -> None:
        """The successor's end of a link is reached by a slot only if the predecessor's was, a lag earlier."""
        problem = self.problem
        first = problem.earliest, problem.earliest + least(problem, problem.duration)
        last = most(problem, problem.latest), most(problem, problem.latest + problem.duration)
        for before, after, from_finish, to_finish, lag in np.column_stack(problem.links).tolist():
            until = min(last[to_finish][after] + 1, last[from_finish][before] + lag)
            times = np.arange(first[to_finish][after], until)
            terms = self._reached(after, to_finish, times, 1) + self._reached(
                before, from_finish, times - lag, -1
            )
            self._add_rows(len(times), *terms, upper=0)

    def _chosen(self, row: ArrayLike, coefficient: ArrayLike = 1.0) -> Terms:
        """Whether each mode is taken."""
        return Terms(row, np.array([started[-1] for started in self._started]), coefficient)

    def _by(self, mode: int, times: Ints, row: ArrayLike, coefficient: ArrayLike) -> Terms:
        """Whether the mode has started by each of these times."""
        position = np.searchsorted(self._starts[mode], times, side="right") - 1
        return Terms(row, self._started[mode][position], np.multiply(coefficient, position >= 0))

    def _reached(self, activity: int, finish: int, times: Ints, sign: int) -> list[Terms]:
        """A row for each time: whether the activity has started, or finished, by then."""
        rows, duration = np.arange(len(times)), self.problem.duration
        return [self._by(mode, times - finish * duration[mode], rows, sign) for mode in self._modes[activity]]

    def _load(self, resource: int) -> list[Terms]:
        """A row for each slot: the resource's use."""
        problem, terms = self.problem, []
        for mode in np.flatnonzero(problem.use[:, resource]).tolist():
            length = 1 if problem.consumable[resource] else problem.duration[mode]
            times = np.arange(self._starts[mode][0], self._starts[mode][-1] + length)
            rows, use = np.minimum(times, problem.horizon - 1), problem.use[mode, resource]
            terms += [self._by(mode, times, rows, use), self._by(mode, times - length, rows, -use)]
        return terms


def entries(problem: Problem) -> float:
    """About how many coefficients the model has."""
    span = (problem.latest - problem.earliest[problem.owner] + 1).astype(np.float64)
    loaded = [supply.resource for supply in supplies(problem)]
    loaded += [r for r, row in enumerate(problem.deviation) if problem.gamma and row.any()]
    loads = 2 * (span + problem.duration) @ np.count_nonzero(problem.use[:, loaded], axis=1)
    modes, links = np.diff(problem.first_mode), problem.links
    linked = most(problem, span)[links.after] @ (modes[links.before] + modes[links.after])
    return float(5 * span.sum() + loads + linked + 3 * problem.horizon * len(loaded))
