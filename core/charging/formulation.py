"""The event model of Brouwer, van den Akker and Hoogeveen, with a binary for the order of each pair of events.

The published model finds an event's successor with more binaries. Here each event has the length of the interval
that it opens, and `lead[i, k]` is that length if event i precedes event k, and else 0. Times are sums of leads,
and a job runs for the difference of the leads of its two events, so rates and capacities need no large constant.
"""

from itertools import combinations

import numpy as np

from core.arrays import Floats, Ints
from core.charging.problem import Problem
from core.milp import Model, Terms, require_memory

_TRANSITIVE_EVENTS = 45
_ALL_GROUPS = 8


class Formulation:
    def __init__(self, problem: Problem) -> None:
        require_memory(30 * problem.events**2, "Use the method auto.")
        self._problem, self.model = problem, Model()
        must, count = problem.precedences(), problem.events
        may = ~must.T & ~np.eye(count, dtype=np.bool_)
        self._times = self.model.add_variables(
            count, cost=problem.event_weight, lower=problem.earliest, upper=problem.latest
        )
        self._before = self.model.add_variables((count, count), lower=must, upper=may, integer=True)
        end = max(problem.horizon, problem.step_times[-1])
        longest = np.where(must, problem.latest, end).min(axis=1) - problem.earliest
        self._lengths = self.model.add_variables(count, upper=longest)
        reach = may * np.clip(problem.latest - problem.earliest[:, None], 0, longest[:, None])
        self._lead = self.model.add_variables((count, count), upper=reach)
        self.model.add_rows(1, Terms(0, self._lengths), lower=end, upper=end)
        self._order_events(longest, reach)
        self._deliver_energy()
        self._queue_groups()

    def order(self, values: Floats) -> Ints:
        return np.argsort(values[self._before].round().sum(axis=0), kind="stable")

    def exclude(self, values: Floats) -> None:
        """Forbid a solution's order of events."""
        chosen = self._before[values[self._before] > 0.5]
        self.model.add_rows(1, Terms(0, chosen), upper=len(chosen) - 1)

    def cap(self, value: float) -> None:
        """Admit only weighted completion times up to this."""
        self.model.add_rows(1, Terms(0, self._times, self._problem.event_weight), upper=value)

    def _each(self, *terms: tuple[Ints, Floats | float], **limits: Floats | float) -> None:
        """A row for each element of the first term's variables."""
        shape = terms[0][0].shape
        rows = np.arange(terms[0][0].size).reshape(shape)
        flat = {side: np.broadcast_to(limit, shape).ravel() for side, limit in limits.items()}
        self.model.add_rows(rows.size, *(Terms(rows, *term) for term in terms), **flat)

    def _order_events(self, longest: Floats, reach: Floats) -> None:
        problem, before, lead, times = self._problem, self._before, self._lead, self._times
        events, lengths, most = np.arange(problem.events), self._lengths[:, None], longest[:, None]
        one, other = np.triu_indices(problem.events, 1)
        self._each((before[one, other], 1), (before[other, one], 1), lower=1, upper=1)
        self._each((lead, 1), (before, -reach), upper=0)
        self._each((lead, 1), (lengths, -1), upper=0)
        self._each((lead, 1), (lengths, -1), (before, -most), lower=-most)
        self.model.add_rows(problem.events, Terms(events, lead), Terms(events, times, -1), lower=0, upper=0)
        lag = np.maximum(problem.latest[:, None] - problem.earliest, 0)
        self._each((lead, 1), (times[:, None], 1), (times, -1), (before, lag), upper=lag)
        if 3 <= problem.events <= _TRANSITIVE_EVENTS:
            a, b, c = np.array(list(combinations(events, 3))).T
            self._each((before[a, b], 1), (before[b, c], 1), (before[c, a], 1), lower=1, upper=2)

    def _deliver_energy(self) -> None:
        problem, model, jobs = self._problem, self.model, self._problem.size
        starts, ends, steps = np.split(self._lead, [jobs, 2 * jobs], axis=1)
        energy = model.add_variables((problem.events, jobs))
        model.add_rows(jobs, Terms(np.arange(jobs), energy), lower=problem.energy, upper=problem.energy)
        self._each((energy, 1), (ends, -problem.high), (starts, problem.high), upper=0)
        self._each((energy, 1), (ends, -problem.low), (starts, problem.low), lower=0)
        begun, ended, _ = np.split(self._before, [jobs, 2 * jobs], axis=1)
        self._each((energy, 1), (ended, -problem.energy), (begun, problem.energy), upper=0)
        rows = np.arange(problem.events)
        model.add_rows(
            problem.events,
            Terms(rows[:, None], energy),
            Terms(rows, self._lengths, -problem.capacity[-1]),
            Terms(rows[:, None], steps, np.diff(problem.capacity, prepend=0)),
            upper=0,
        )

    def _queue_groups(self) -> None:
        """The mean time of a group's energy is no earlier than if it had the whole supply from its first release."""
        problem, jobs = self._problem, self._problem.size
        if jobs <= _ALL_GROUPS:
            groups = np.arange(1, 2**jobs)[:, None] >> np.arange(jobs) & 1 > 0
        else:
            groups = problem.release >= np.unique(problem.release)[:, None]
        energies = groups * problem.energy
        total, first = energies.sum(axis=1), np.where(groups, problem.release, np.inf).min(axis=1)
        least = total * (first + total / (2 * problem.capacity.max())) + energies @ problem.shortest / 2
        rows = np.arange(len(groups))[:, None]
        self.model.add_rows(len(groups), Terms(rows, self._times[jobs : 2 * jobs], energies), lower=least)
