"""The whole CP-SAT model: resources, budget and objective on top of the timing."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import IntVar

from core.arrays import Floats, Ints
from core.project.check import faults
from core.project.problem import Blocks, Problem
from core.project.propagation import most
from core.project.sat.costs import Cost, risky_resources
from core.project.sat.grid import FINEST, Grid, grid_for
from core.project.sat.timing import Timing, require_room, weighted
from core.solving import Limits

Rule = tuple[str, int]
"""A kind of limit, and the resource or activity that has it."""


def is_feasible(problem: Problem, starts: Ints, modes: Ints) -> bool:
    schedule = problem.schedule(starts, modes)
    return not faults(problem.instance, schedule.starts, schedule.modes)


class Formulation(Timing):
    """With `switches`, each limit holds only if its literal there is true, and there is no objective.

    Raises `SolverError` if the model would be too large, and `Interrupted` at a limit.
    """

    def __init__(self, problem: Problem, limits: Limits, switches: dict[Rule, IntVar] | None = None) -> None:
        super().__init__(problem, limits)
        self._switches, self._exact = switches, True
        self.unit = 1.0  # of the true objective, for each step of the model's
        self.objective: Any = 0
        if not self.possible:
            return
        problem = self.problem
        priced = np.isfinite(problem.budget) or (problem.cost_weight > 0 and switches is None)
        self._require_room(priced)
        self._end = int((self.latest + problem.duration).max())
        self._makespan = self._new_makespan()
        for resource in problem.limited:
            self._add_capacity(("capacity", resource), problem.capacity[resource])
        for resource in np.flatnonzero(np.isfinite(problem.total)).tolist():
            self._add_total(resource)
        for window in problem.windows:
            if window.slots == 1:
                self._add_capacity(("window", window.resource), window.limit)
            else:
                self._add_window(window)
        cost = self._new_cost() if priced else None
        if switches is None:
            self._set_objective(cost)

    def switch(self, rule: Rule) -> list[IntVar]:
        """The literals on which a rule depends."""
        if self._switches is None:
            return []
        if rule not in self._switches:
            self._switches[rule] = self.sat.new_bool_var("")
        return [self._switches[rule]]

    def cut(self, objective: float) -> None:
        """Keep only the plans that are at least this good."""
        self.sat.add(self.objective <= math.floor(objective / self.unit))

    def plans_to(self, problem: Problem, take: Callable[[Ints, Ints], object]) -> Callable[[Any], None]:
        """Pass on the solver's plans, except those that fit only because their numbers were rounded down."""

        def found(solution: Any) -> None:
            starts, modes = self.plan(problem, solution)
            if self._exact or is_feasible(problem, starts, modes):
                take(starts, modes)

        return found

    def _require_room(self, priced: bool) -> None:
        problem, terms = self.problem, 0
        spans = [(window.resource, window.slots) for window in problem.windows if window.slots > 1]
        risky = risky_resources(self) if priced else []
        indexed = np.zeros(problem.activities, np.bool_)
        for resource, slots in spans + [(resource, 1) for resource in risky]:
            users = problem.use[:, resource] > 0
            indexed[problem.owner[users]] = True
            terms += int(self.widths[users] @ (problem.duration[users] // slots + 2))
        if priced and problem.start_cost.shape[1] > 1:
            changing = [np.ptp(row) > 0 for row in problem.price]
            indexed[problem.owner[problem.use[:, changing].any(axis=1)]] = True
        cells = sum(int(np.count_nonzero(problem.deviation[resource])) for resource in risky)
        terms += 40 * cells * math.ceil(problem.gamma) if problem.gamma < cells else 0
        require_room(int(self.widths[indexed[problem.owner]].sum()), int(terms))

    def _new_makespan(self) -> IntVar:
        links, makespan = self.problem.links, self.sat.new_int_var(0, self._end, "")
        followed = (links.from_finish == 1) & (links.lag >= 0) & (links.before < links.after)
        for activity in np.setdiff1d(np.arange(self.problem.activities), links.before[followed]).tolist():
            self.sat.add(makespan >= self.ends[activity])
        return makespan

    def _grid(self, values: Floats, size: float, steps: float = FINEST) -> Grid:
        grid = grid_for(values, size, steps)
        self._exact &= grid.exact
        return grid

    def _most(self, by_mode: Any) -> Any:
        """The largest sum over the activities that a choice of modes can give."""
        return most(self.problem, by_mode).sum().item()

    def _add_capacity(self, rule: Rule, by_slot: Floats) -> None:
        problem, sat, resource = self.problem, self.sat, rule[1]
        use = problem.use[:, resource]
        capacity = np.minimum(by_slot[: self._end], self._most(use))
        if not use.any() or capacity.min() >= self._most(use):
            return
        size = max(capacity.max(), use.max())
        # CP-SAT sums use times duration.
        grid = self._grid(use, size, min(FINEST, 1e18 / (2 * self._end + self._most(problem.duration))))
        need, changes = grid.terms(use), np.flatnonzero(np.diff(capacity, prepend=-1))
        levels = [grid.limit(level) for level in capacity[changes]]
        users = np.unique(problem.owner[need > 0]).tolist()
        intervals, demands = [self.intervals[a] for a in users], [self.by_mode(a, need) for a in users]
        top = max(levels)
        for first, end, level in zip(
            changes.tolist(), [*changes[1:].tolist(), self._end], levels, strict=True
        ):
            if level < top:
                intervals.append(sat.new_fixed_size_interval_var(first, end - first, ""))
                demands.append(top - level)
        if switch := self.switch(rule):
            sat.add_cumulative(intervals, demands, top).only_enforce_if(switch)
            return
        if len(levels) == 1 and not problem.cost_weight:
            # A task that takes everything from the makespan on lets reasoning about energy bound the makespan.
            length = sat.new_int_var(1, self._end + 1, "")
            intervals.append(sat.new_interval_var(self._makespan, length, self._end + 1, ""))
            demands.append(top)
        sat.add_cumulative(intervals, demands, top)
        self._bound_by_work(resource, capacity.max(), 0)

    def _bound_by_work(self, resource: int, rate: float, overhang: int) -> None:
        """Redundant: all the work must fit before the makespan, at no more than `rate` in each slot."""
        if rate > 0 and self._switches is None:
            slots = np.minimum(self.problem.use[:, resource] * self.problem.duration / rate, 1e7)
            work = weighted(self.chosen, np.floor(slots * 1000).astype(np.int64))
            self.sat.add(work <= 1000 * (self._makespan + overhang) + 1)

    def _add_total(self, resource: int) -> None:
        use, total = self.problem.use[:, resource], self.problem.total[resource]
        if self._most(use) > total:
            grid = self._grid(use, max(total, use.max()))
            used = weighted(self.chosen, grid.terms(use))
            self.sat.add(used <= grid.limit(total)).only_enforce_if(self.switch(("total", resource)))

    def _add_window(self, window: Blocks) -> None:
        problem, slots = self.problem, window.slots
        use = problem.use[:, window.resource]
        in_block = use * np.minimum(problem.duration, slots)
        binds = window.limit < self._most(in_block)
        if not binds.any():
            return
        grid = self._grid(use, max(window.limit[binds].max(), in_block.max()))
        rates, switch = grid.terms(use), self.switch(("window", window.resource))
        literals: list[IntVar] = []
        entries = []
        for mode in np.flatnonzero(rates).tolist():
            starts, duration = self.starts_of(mode)[:, None], problem.duration[mode]
            blocks = starts // slots + np.arange(duration // slots + 2)
            overlap = np.minimum(starts + duration, (blocks + 1) * slots) - np.maximum(starts, blocks * slots)
            cell = np.nonzero(overlap > 0)
            entries.append([blocks[cell], len(literals) + cell[0], rates[mode] * overlap[cell]])
            literals += self.placed(mode)
        table = np.hstack(entries) if entries else np.zeros((3, 0), np.int64)
        block_of, literal_of, weights = table[:, np.argsort(table[0], kind="stable")]
        for block in np.flatnonzero(binds).tolist():
            self.poll()
            part = slice(*np.searchsorted(block_of, [block, block + 1]))
            used = weighted((literals[index] for index in literal_of[part].tolist()), weights[part])
            self.sat.add(used <= grid.limit(window.limit[block])).only_enforce_if(switch)
        self._bound_by_work(window.resource, window.limit.max() / slots, slots - 1)

    def _new_cost(self) -> Cost:
        cost = Cost(self)
        if np.isfinite(self.problem.budget):
            self._exact &= cost.grid.exact
            within = self.sat.add(cost.total <= cost.grid.limit(self.problem.budget))
            within.only_enforce_if(self.switch(("budget", 0)))
        return cost

    def _set_objective(self, cost: Cost | None) -> None:
        problem = self.problem
        if cost and problem.cost_weight:
            step = problem.cost_weight / cost.grid.scale
            slot = problem.makespan_weight / step
            ratio = Fraction(slot).limit_denominator(1000)
            if abs(ratio - slot) <= 1e-14 * slot:
                per_slot, per_step = ratio.numerator, ratio.denominator
            else:
                per_step = max(1, math.ceil(min(1e9 / slot, 1e15 / cost.steps)))
                per_slot = math.floor(slot * per_step)
            self.objective, self.unit = per_slot * self._makespan + per_step * cost.total, step / per_step
        elif problem.makespan_weight:
            self.objective, self.unit = self._makespan, problem.makespan_weight
        self.sat.minimize(self.objective)
