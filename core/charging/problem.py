"""An instance as arrays, in units that suit a solver's tolerances.

Of n jobs, job j starts at event j and completes at event n + j. The capacity's steps are the events from 2n on,
at fixed times. An order lists all events, and always begins with the step at time 0.
"""

import math

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.charging.check import cost, faults
from core.charging.model import Charging, ChargingPlan
from core.solving import Progress

TIE = 1e-10
"""Events closer than this happen at once."""


def _unit(value: float) -> float:
    """A power of two, so that converting loses nothing."""
    return 2.0 ** round(math.log2(value)) if value > 0 else 1.0


def _distinct_steps(instance: Charging) -> tuple[Floats, Floats]:
    times, capacity = np.array(instance.steps).T
    kept = (times < instance.horizon) & (np.diff(capacity, prepend=-1) != 0)
    return times[kept], capacity[kept]


class Problem:
    def __init__(self, instance: Charging) -> None:
        self.instance = instance
        self.size = len(instance.jobs)
        keys = "energy", "min_rate", "max_rate", "release", "deadline", "weight"
        table = np.array([[getattr(job, key) for job in instance.jobs] for key in keys], np.float64)
        energy, low, high, release, deadline, weight = table
        step_times, capacity = _distinct_steps(instance)
        high = np.maximum(low, np.minimum(high, capacity.max() or np.inf))
        capacity = np.minimum(capacity, high.sum())
        if capacity[-1]:
            # Once nothing changes any more, a plan can be sped up until a job or the supply is at its limit.
            enough = max(release.max(), step_times[-1]) + (energy / np.minimum(high, capacity[-1])).sum()
            deadline = np.minimum(deadline, enough * 1.001)
        self.rate_unit, self.time_unit = _unit(high.mean()), _unit((energy / high).mean())
        self.energy_unit = self.rate_unit * self.time_unit
        self.cost_unit = _unit(weight.mean()) * self.time_unit
        self.constant = sum(job.constant for job in instance.jobs)
        self.energy, self.weight = energy / self.energy_unit, weight * self.time_unit / self.cost_unit
        self.low, self.high = low / self.rate_unit, high / self.rate_unit
        self.release, self.deadline = release / self.time_unit, deadline / self.time_unit
        self.step_times, self.capacity = step_times / self.time_unit, capacity / self.rate_unit
        self.horizon = float(self.deadline.max())
        self.shortest = self.energy / self.high
        first_end = np.minimum(self.release + self.shortest, self.deadline)
        last_start = np.maximum(self.deadline - self.shortest, self.release)
        self.earliest = np.concatenate([self.release, first_end, self.step_times])
        self.latest = np.concatenate([last_start, self.deadline, self.step_times])
        self.events = len(self.earliest)
        self.event_weight = np.zeros(self.events)
        self.event_weight[self.size : 2 * self.size] = self.weight

    def objective(self, value: float) -> float:
        """A weighted sum of completion times, in the instance's own terms."""
        return value * self.cost_unit + self.constant

    def supply(self, times: Floats) -> Floats:
        """The energy on offer between neighbouring times."""
        knots = np.append(self.step_times, max(self.horizon, times[-1]))
        return np.diff(np.interp(times, knots, np.append(0, np.cumsum(self.capacity * np.diff(knots)))))

    def precedences(self) -> Flags:
        """Whether one event must come before another."""
        before = self.latest[:, None] < self.earliest
        jobs, origin = np.arange(self.size), 2 * self.size
        before[jobs, self.size + jobs] = True
        before[origin] = np.arange(self.events) != origin
        return before

    def order_at(self, times: Floats) -> Ints:
        """The order of the starts and completions at these times, each moved into its own window first."""
        times = np.clip(np.append(times, self.step_times), self.earliest, self.latest)
        return np.lexsort((-np.arange(self.events), times))

    def order_of(self, plan: ChargingPlan) -> Ints:
        names = [job.name for job in self.instance.jobs]
        starts = [plan.times[np.flatnonzero(plan.rates[name])[0]] for name in names]
        return self.order_at(np.array([*starts, *map(plan.completions.get, names)]) / self.time_unit)

    def is_possible(self, order: Ints) -> bool:
        """Whether an order keeps all precedences."""
        place = np.argsort(order)
        return bool(
            order[0] == 2 * self.size
            and (place[: self.size] < place[self.size : 2 * self.size]).all()
            and (np.maximum.accumulate(self.earliest[order]) <= self.latest[order]).all()
        )

    def layout(self, order: Ints) -> tuple[Flags, Floats]:
        """For the interval after each event but the last: which jobs run in it, and its capacity."""
        place, interval = np.argsort(order), np.arange(self.events - 1)[:, None]
        running = (place[: self.size] <= interval) & (interval < place[self.size : 2 * self.size])
        return running, self.capacity[np.maximum.accumulate(order[:-1]) - 2 * self.size]

    def offer(self, progress: Progress[ChargingPlan], order: Ints, times: Floats, extra: Floats) -> bool:
        """Report the plan with this energy above the least rates, if it is feasible, and say whether it is."""
        running, capacity = self.layout(order)
        times = self._tidied(np.clip(times, self.earliest[order], self.latest[order]))
        lengths = np.diff(times)
        kept = (lengths > 0) & (np.arange(len(lengths)) <= np.flatnonzero(running.any(axis=1))[-1])
        least = running[kept] * self.low
        above = np.clip(extra[kept] / lengths[kept, None], 0, running[kept] * (self.high - self.low))
        above[above < TIE * self.high] = 0
        room, total = np.maximum(capacity[kept] - least.sum(axis=1), 0), above.sum(axis=1)
        above *= np.divide(room, total, out=np.ones_like(room), where=total > room)[:, None]
        rates, ends = (least + above).T * self.rate_unit, times[1:][kept] * self.time_unit
        if not rates.any(axis=1).all():
            return False
        names = [job.name for job in self.instance.jobs]
        plan = ChargingPlan(
            times=(0.0, *ends.tolist()),
            rates=dict(zip(names, rates.tolist(), strict=True)),
            completions=dict(zip(names, ((rates > 0) * ends).max(axis=1).tolist(), strict=True)),
        )
        if any(faults(self.instance, plan)):
            return False
        progress.offer(cost(self.instance, plan), plan)
        return True

    def _tidied(self, times: Floats) -> Floats:
        """Without the slivers that rounding leaves between events, and with the steps exactly in place."""
        apart = np.diff(times, prepend=-1) > TIE
        times = np.maximum.accumulate(np.where(apart, times, 0))
        step = self.step_times[np.searchsorted(self.step_times, times + 10 * TIE) - 1]
        return np.where(times - step < 10 * TIE, step, times)
