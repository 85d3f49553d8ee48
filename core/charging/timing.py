"""The best times and rates for an order of events: a linear program that stays warm from order to order.

Its variables are the time at each place of the order and, for each cell (an interval and a job that runs in it),
the energy above the job's least rate. Limits may be broken at a penalty, so that every order has a score.
"""

import math
from typing import NamedTuple, Self

import highspy
import numpy as np

from core.arrays import Flags, Floats, Ints
from core.charging.model import ChargingPlan
from core.charging.problem import TIE, Problem
from core.solving import Limits, Progress

_SLICE_SECONDS = 0.5
_NO_SLACK = 1e-8
_SETTINGS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
    "primal_feasibility_tolerance": 1e-9,
}


class Timed(NamedTuple):
    """An order with its score, which includes the penalty for `slack`, the energy beyond the limits."""

    order: Ints
    score: float
    slack: float = math.inf

    @property
    def fits(self) -> bool:
        return self.slack < _NO_SLACK


class Timing:
    """Use it in a `with` block, on one thread. Each better plan that it comes across goes to `progress`.

    With `rate_slack` a job may break its rates in any interval, as published. Without, it may miss its energy,
    which takes a third of the variables.
    """

    def __init__(
        self, problem: Problem, limits: Limits, progress: Progress[ChargingPlan], rate_slack: bool = False
    ) -> None:
        self._problem, self._limits, self._progress = problem, limits, progress
        self._signs = np.array([1.0, 1.0, -1.0] if rate_slack else [1.0])
        self._highs = highspy.Highs()
        for name, value in _SETTINGS.items():
            self._highs.setOptionValue(name, value)
        self.reset(penalty=300.0 * problem.size)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        highspy.Highs.resetGlobalScheduler(True)  # On Windows a thread that ends with a live pool hangs.

    def reset(self, penalty: float) -> None:
        """Begin again without cells. The rows are the jobs' energies, the capacities and the intervals' signs."""
        problem, highs = self._problem, self._highs
        jobs, intervals = problem.size, problem.events - 1
        self.penalty = penalty
        highs.clearModel()
        highs.addVars(problem.events, np.zeros(problem.events), np.zeros(problem.events))
        lower, upper = np.full(jobs + intervals, -np.inf), np.zeros(jobs + intervals)
        lower[:jobs] = upper[:jobs] = problem.energy
        highs.addRows(len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), [], [])
        self._add_rows(np.add.outer(np.arange(intervals), [0, 1]), np.tile([1.0, -1.0], (intervals, 1)))
        rows, signs = jobs + np.arange(intervals), -np.ones(intervals)
        if len(self._signs) == 1:
            rows, signs = np.r_[rows, :jobs, :jobs], np.r_[signs, np.ones(jobs), -np.ones(jobs)]
        self._costs = np.zeros(problem.events)
        self._add_columns(np.full(len(rows), penalty), rows[:, None], signs[:, None])
        self._order = np.full(problem.events, -1)
        self._cells = np.zeros((intervals, jobs), np.int32)
        self._running = np.zeros((intervals, jobs), np.bool_)
        self._room = np.zeros(intervals)

    def solve(self, order: Ints) -> Timed:
        """The score is infinite if the order is impossible or a limit is reached."""
        if not self._problem.is_possible(order):
            return Timed(order, math.inf)
        self._change_to(order)
        if not self._run():
            return Timed(order, math.inf)
        self._solution = self._highs.getSolution()
        values = np.array(self._solution.col_value)
        self._times = values[: len(order)]
        value = float(self._problem.event_weight[order] @ self._times)
        slack = max(0.0, float((self._costs * values).sum())) / self.penalty
        timed = Timed(order, value + self.penalty * slack, slack)
        if timed.fits and self._problem.objective(value * (1 + 1e-9)) < self._progress.objective:
            self._problem.offer(self._progress, order, self._times, values[self._cells] * self._running)
        return timed

    def settle(self, order: Ints) -> Timed:
        """Like `solve`, but slack that merely pays is driven out by a far higher penalty."""
        timed = self.solve(order)
        if timed.fits or math.isinf(timed.score):
            return timed
        penalty = self.penalty
        self.reset(penalty * 1e4)
        strict = self.solve(order)
        self.reset(penalty)
        return strict if strict.fits else timed

    def promising_swaps(self) -> Ints:
        """The empty intervals of the order just solved whose two events would rather change places.

        By the duals, a moment of an interval costs the delay of all later events and earns the worth of the
        energy delivered in it. A swap can only pay if the interval that it opens earns more than it costs.
        """
        problem, order, jobs = self._problem, self._order, self._problem.size
        ties = 1 + np.flatnonzero(np.diff(self._times[1:]) < TIE)
        ties = ties[order[ties] + jobs != order[ties + 1]]
        ties = ties[problem.earliest[order[ties + 1]] <= problem.latest[order[ties]]]
        worth = np.array(self._solution.row_dual[:jobs])
        delay = problem.event_weight[order] - self._solution.col_dual[: len(order)]
        costs = np.cumsum(delay[::-1])[::-1][ties] - delay[ties + 1]
        running, event = self._running[ties - 1], order[ties + 1]
        own = np.flatnonzero(event < 2 * jobs)
        running[own, event[own] % jobs] ^= True
        step = np.maximum(np.maximum.accumulate(order)[ties - 1], event) - 2 * jobs
        room = problem.capacity[step] - (running * problem.low).sum(axis=1)
        ranked = np.argsort(-worth)
        wanted = np.cumsum((running * (problem.high - problem.low))[:, ranked], axis=1)
        given = np.diff(np.minimum(wanted, np.maximum(room, 0)[:, None]), prepend=0)
        earned = (running * (problem.low * worth) + given * np.maximum(worth[ranked], 0)).sum(axis=1)
        return ties[earned + self.penalty * np.minimum(room, 0) > costs + 1e-6]

    def _change_to(self, order: Ints) -> None:
        problem, highs, jobs = self._problem, self._highs, self._problem.size
        running, capacity = problem.layout(order)
        if np.count_nonzero(self._cells | running) > 1.6 * np.count_nonzero(running) + 50:
            self.reset(self.penalty)
        moved = np.flatnonzero(order != self._order).astype(np.int32)
        events = order[moved]
        highs.changeColsBounds(len(moved), moved, problem.earliest[events], problem.latest[events])
        highs.changeColsCost(len(moved), moved, problem.event_weight[events])
        for listed, factor in ((self._order[moved], 0.0), (events, 1.0)):
            for place, event in zip(moved.tolist(), listed.tolist(), strict=True):
                if 0 <= event < 2 * jobs:
                    sign = -factor if event < jobs else factor
                    highs.changeCoeff(event % jobs, place, sign * problem.low[event % jobs])
        room = capacity - (running * problem.low).sum(axis=1)
        for interval in np.flatnonzero(room != self._room).tolist():
            highs.changeCoeff(jobs + interval, interval, room[interval])
            highs.changeCoeff(jobs + interval, interval + 1, -room[interval])
        self._switch_cells(running)
        self._order, self._running, self._room = order, running, room

    def _switch_cells(self, running: Flags) -> None:
        problem, width = self._problem, len(self._signs)
        interval, job = np.nonzero(running != self._running)
        known = self._cells[interval, job] > 0
        columns = (self._cells[interval, job][known, None] + np.arange(width, dtype=np.int32)).ravel()
        upper = np.repeat(np.where(running[interval, job][known], np.inf, 0), width)
        self._highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), upper)
        interval, job = interval[~known], job[~known]
        if not len(job):
            return
        self._cells[interval, job] = first = len(self._costs) + width * np.arange(len(job))
        rows = np.repeat(np.column_stack([job, problem.size + interval]), width, axis=0)
        signs = np.tile(self._signs, len(job))
        costs = np.tile(self.penalty * (np.arange(width) > 0), len(job))
        self._add_columns(costs, rows, np.column_stack([signs, signs]))
        span = (problem.high - problem.low)[job]
        self._add_rows(
            np.column_stack([interval, interval + 1, first]),
            np.column_stack([span, -span, np.ones(len(job))]),
        )

    def _add_columns(self, costs: Floats, rows: Ints, values: Floats) -> None:
        count = len(costs)
        self._highs.addCols(count, costs, np.zeros(count), np.full(count, np.inf), *_packed(rows, values))
        self._costs = np.append(self._costs, costs)

    def _add_rows(self, columns: Ints, values: Floats) -> None:
        """Sums that must not be positive."""
        count = len(columns)
        self._highs.addRows(count, np.full(count, -np.inf), np.zeros(count), *_packed(columns, values))

    def _run(self) -> bool:
        highs, statuses = self._highs, highspy.HighsModelStatus
        afresh, seconds = False, _SLICE_SECONDS
        while not self._limits.reached():
            highs.setOptionValue("time_limit", highs.getRunTime() + min(seconds, self._limits.remaining))
            highs.run()
            if (status := highs.getModelStatus()) == statuses.kOptimal:
                return True
            if status != statuses.kTimeLimit:
                if afresh:
                    break
                afresh = True  # The old basis may be singular for the new coefficients.
                highs.clearSolver()
        return False


def _packed(places: Ints, values: Floats) -> tuple[object, ...]:
    starts = np.arange(0, places.size, places.shape[1], dtype=np.int32)
    return places.size, starts, places.ravel().astype(np.int32), values.ravel()
