"""The blocks that the time-indexed models of the thesis' chapter 5 are made of."""

import numpy as np
from scipy import sparse

from core.arrays import Flags, Floats, Ints
from core.milp import Model, Terms, require_memory
from core.solving import Limits
from robust.sequencing.problem import Problem


class Interrupted(Exception):
    """The limits ended while a model was being built."""


def effects_by_cell(problem: Problem) -> sparse.csr_array:
    """The effect of each risk (column) on each cell (row)."""
    a = problem.arrays
    return sparse.csr_array((a.cell_effect, a.cell_risk, a.cell_first), (a.cost.size, problem.risks))


class Formulation:
    """A model under construction. A timing (x) has a variable per allowed cell, and an ordering (y) one per
    pair of distinct jobs."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self.problem, self.model, self._limits = problem, Model(), limits
        self.cells = np.flatnonzero(np.isfinite(problem.arrays.cost))
        self._job, self._start = np.divmod(self.cells, problem.horizon)
        self._duration = problem.arrays.duration[self._job]
        self._first = np.searchsorted(self._job, np.arange(problem.jobs + 1))
        self._distinct = ~np.eye(problem.jobs, dtype=np.bool_)
        self._entries = 0.0

    def reserve(self, sequenced: bool) -> None:
        """Make sure of the memory for one more timing: free, or `sequenced` by an ordering."""
        jobs, horizon = self.problem.jobs, self.problem.horizon
        pairs = self._distinct if sequenced else self._direct_precedences()
        as_earlier = np.bincount(self._job, self._start + 1, jobs)
        as_later = np.bincount(self._job, horizon - self._start + self._duration, jobs)
        self._entries += pairs.sum(axis=1) @ (as_earlier + horizon) + pairs.sum(axis=0) @ as_later
        self._entries += 2 * len(self.cells) + self._duration.sum() + len(self.problem.arrays.cell_effect)
        self._entries += 3 * jobs**3 * sequenced
        require_memory(self._entries, "The method auto needs far less.")

    def add_timing(self, costs: Floats | None = None, integer: bool = False) -> Ints:
        """Every job starts once: (5.2), (5.21), (5.38). `costs`, by job and start, go into the objective."""
        cost = 0.0 if costs is None else costs.ravel()[self.cells]
        upper = 1.0 if integer else np.inf
        timing = self.model.add_variables(len(self.cells), cost=cost, upper=upper, integer=integer)
        self.model.add_rows(self.problem.jobs, Terms(self._job, timing), lower=1.0, upper=1.0)
        return timing

    def add_one_job_per_slot(self, timing: Ints) -> None:
        """Tighter than (5.5), and implied by (5.22) only once the ordering is whole."""
        cell, slot = _ranges(self._start, self._start + self._duration)
        self.model.add_rows(self.problem.horizon, Terms(slot, timing[cell]), upper=1.0)

    def add_schedule(self, costs: Floats) -> Ints:
        """Whole start times that keep jobs apart and obey the precedences, by (5.3)."""
        self.reserve(sequenced=False)
        timing = self.add_timing(costs, integer=True)
        self.add_one_job_per_slot(timing)
        for earlier, later in np.argwhere(self._direct_precedences()):
            self.model.add_rows(self.problem.horizon, *self._clash(timing, earlier, later), upper=1.0)
        return timing

    def add_ordering(self) -> Ints:
        """`[i, j]` is the variable for "i comes before j": (5.24)-(5.26)."""
        jobs, distinct, before = self.problem.jobs, self._distinct, self.problem.arrays.before
        ordering = np.full((jobs, jobs), -1)
        ordering[distinct] = self.model.add_variables(
            jobs * (jobs - 1), lower=before[distinct], upper=1.0, integer=True
        )
        i, j = np.triu_indices(jobs, 1)
        both = np.stack([ordering[i, j], ordering[j, i]])
        self.model.add_rows(len(i), Terms(np.arange(len(i)), both), lower=1.0, upper=1.0)
        i, j, k = np.nonzero(distinct[:, :, None] & distinct[None] & distinct[:, None])
        chain = np.stack([ordering[i, j], ordering[j, k], ordering[i, k]], axis=1)
        self.model.add_rows(len(i), Terms(np.arange(len(i))[:, None], chain, [1.0, 1.0, -1.0]), upper=1.0)
        return ordering

    def add_sequencing(self, timing: Ints, ordering: Ints) -> None:
        """The timing follows the ordering: (5.22), (5.39)."""
        slots = np.arange(self.problem.horizon)
        for earlier, later in np.argwhere(self._distinct):
            switch = Terms(slots, ordering[earlier, later])
            self.model.add_rows(len(slots), *self._clash(timing, earlier, later), switch, upper=2.0)

    def add_protection(self, timing: Ints) -> None:
        """The most that the budget can add to the timing's cost, through its dual (π and η): (5.23)."""
        risks = np.arange(self.problem.risks)
        threshold = self.model.add_variables(cost=self.problem.arrays.budget)
        excess = self.model.add_variables(len(risks), cost=1.0)
        effects = effects_by_cell(self.problem)[self.cells].tocoo()
        exposure = Terms(effects.col, timing[effects.row], -effects.data)
        self.model.add_rows(len(risks), Terms(risks, threshold), Terms(risks, excess), exposure, lower=0.0)

    def starts(self, timing: Floats) -> Ints:
        """Each job's start in a whole timing."""
        return self._start[timing > 0.5]

    def order_of_timing(self, timing: Floats) -> Ints:
        return np.argsort(self.starts(timing))

    def order_of_ordering(self, ordering: Floats) -> Ints:
        return np.argsort((ordering * self._distinct).sum(axis=0), kind="stable")

    def _clash(self, timing: Ints, earlier: int, later: int) -> tuple[Terms, Terms]:
        """Per slot: `earlier` starts there or after, and `later` starts before it could then have ended."""
        if self._limits.reached():
            raise Interrupted
        first, second = (slice(*self._first[job : job + 2]) for job in (earlier, later))
        cell, slot = _ranges(0, self._start[first] + 1)
        late = Terms(slot, timing[first][cell])
        since = np.maximum(0, self._start[second] - self.problem.arrays.duration[earlier] + 1)
        cell, slot = _ranges(since, self.problem.horizon)
        return late, Terms(slot, timing[second][cell])

    def _direct_precedences(self) -> Flags:
        before = sparse.csr_array(self.problem.arrays.before)
        return self.problem.arrays.before & ~(before @ before).toarray()


def _ranges(first: Ints | int, end: Ints | int) -> tuple[Ints, Ints]:
    """Every number from each `first` up to its `end`, after the index of the range it belongs to."""
    lengths = np.subtract(end, first)
    index = np.repeat(np.arange(len(lengths)), lengths)
    return index, np.arange(len(index)) + (end - np.cumsum(lengths))[index]
