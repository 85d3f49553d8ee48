"""Problem (5) as a MILP. It is linear once durations, not powers, are the variables."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.milp import Model, Terms, require_memory
from core.pacing.problem import Problem

_ALL_GROUPS_UP_TO = 7


class Totals:
    """A relaxation whose size does not depend on the repetitions: it only counts transitions and sums work.

    An unbroken stretch of tasks from one group can take no more from a reserve than that holds and regains
    meanwhile. So the group needs either many stretches, which cost transitions, or slow work.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, Model()
        counts, size, model = problem.counts, len(problem.counts), self.model
        tasks = np.arange(size)
        self.work = model.add_variables(
            size, cost=1, lower=counts * problem.shortest, upper=counts * problem.longest
        )
        self.follows = model.add_variables(
            (size, size), cost=problem.transitions, upper=np.minimum.outer(counts, counts), integer=True
        )
        self.first = model.add_variables(size, upper=1, integer=True)
        last = model.add_variables(size, upper=1)
        model.add_rows(1, Terms(0, self.first), lower=1, upper=1)
        for rows, end in ((tasks[None, :], self.first), (tasks[:, None], last)):
            model.add_rows(size, Terms(rows, self.follows), Terms(tasks, end), lower=counts, upper=counts)
        for group in dict.fromkeys(self._groups()):
            self._limit_stretches(np.isin(tasks, group))

    def _groups(self) -> Iterator[tuple[int, ...]]:
        size = len(self.problem.counts)
        if size <= _ALL_GROUPS_UP_TO:
            yield from (group for count in range(size) for group in combinations(range(size), count + 1))
            return
        yield from ((task,) for task in range(size))
        yield tuple(range(size))
        if size * size * self.problem.drain.size <= 1e5:
            for hardest in np.argsort(-self.problem.drain.T / self.problem.shortest).tolist():
                yield from (tuple(sorted(hardest[:count])) for count in range(2, size))

    def _limit_stretches(self, inside: Flags) -> None:
        problem, entries = self.problem, self.follows[~inside][:, inside].ravel()
        self.model.add_rows(1, Terms(0, entries), Terms(0, self.first[inside]), lower=1)
        rows = np.arange(len(problem.capacity))[:, None]
        self.model.add_rows(
            len(rows),
            Terms(rows, entries, problem.capacity[:, None]),
            Terms(rows, self.first[inside], problem.initial[:, None]),
            Terms(rows, self.work[inside]),
            lower=problem.counts[inside] @ problem.drain[inside],
        )


def entries(problem: Problem) -> int:
    """About how many coefficients the whole model has."""
    tasks, reserves = problem.drain.shape
    return int(problem.counts.sum()) * (3 * tasks * tasks + 8 * tasks + 2 * reserves * (tasks + 1))


class Formulation(Totals):
    """The whole model: a task, a duration and levels for each position, tied to the totals."""

    def __init__(self, problem: Problem) -> None:
        require_memory(entries(problem), "Use the method auto.")
        super().__init__(problem)
        model, size, (tasks, reserves) = self.model, int(problem.counts.sum()), problem.drain.shape
        self._does = does = model.add_variables((size, tasks), upper=1, integer=True)
        seconds = model.add_variables((size, tasks))
        cells, each = np.arange(does.size).reshape(does.shape), np.arange(tasks)
        model.add_rows(does.size, Terms(cells, seconds), Terms(cells, does, -problem.shortest), lower=0)
        model.add_rows(does.size, Terms(cells, seconds), Terms(cells, does, -problem.longest), upper=0)
        self._equal(tasks, Terms(each, seconds), Terms(each, self.work, -1))
        self._equal(tasks, Terms(each, does[0]), Terms(each, self.first, -1))

        flow = model.add_variables((size - 1, tasks, tasks))
        rows, pairs = cells[:-1], np.arange(tasks * tasks).reshape(tasks, tasks)
        self._equal(rows.size, Terms(rows[:, :, None], flow), Terms(rows, does[:-1], -1))
        self._equal(rows.size, Terms(rows[:, None, :], flow), Terms(rows, does[1:], -1))
        self._equal(pairs.size, Terms(pairs, flow), Terms(pairs, self.follows, -1))

        # The `min` of (4) becomes two upper limits, since a higher level never hurts.
        levels = model.add_variables((size, reserves), upper=problem.capacity)
        rows, before = np.arange(levels.size).reshape(levels.shape), np.zeros(levels.shape)
        before[0] = problem.initial
        model.add_rows(
            levels.size,
            Terms(rows, levels),
            Terms(rows[1:], levels[:-1], -1),
            Terms(rows[:, None, :], seconds[:, :, None], -1),
            Terms(rows[:, None, :], does[:, :, None], problem.drain),
            upper=before.ravel(),
        )

    def _equal(self, count: int, *terms: Terms) -> None:
        self.model.add_rows(count, *terms, lower=0, upper=0)

    def demand(self, seconds: float) -> None:
        """Rule out the plans that take longer."""
        terms = Terms(0, self.work), Terms(0, self.follows, self.problem.transitions)
        self.model.add_rows(1, *terms, upper=seconds)

    def order(self, values: Floats) -> Ints:
        return values[self._does].argmax(axis=1)
