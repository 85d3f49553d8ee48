"""A project as arrays. Modes are numbered through all activities, and a plan is a start and a mode for each."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.errors import SolverError
from core.project.model import Project, Schedule
from core.solving import Progress

MOST_CELLS = 60_000_000
"""In any table by slot. One of this size takes 480 MB."""


class Links(NamedTuple):
    """start[after] + to_finish × its duration ≥ start[before] + from_finish × its duration + lag."""

    before: Ints
    after: Ints
    from_finish: Ints
    to_finish: Ints
    lag: Ints


class Blocks(NamedTuple):
    """A resource's window, with each block's limit on the sum of use over its slots."""

    resource: int
    slots: int
    limit: Floats


@dataclass(frozen=True)
class Problem:
    """Tables by slot are read-only views where the instance gives one number.

    A renewable's price and deviation include the slot's hours. A consumable is paid at the activity's start,
    or in the last slot by a milestone at the very end of the horizon.
    """

    instance: Project
    horizon: int
    owner: Ints  # by mode, ascending
    number: Ints  # by mode: its number within the activity in the instance, from 1
    duration: Ints  # by mode
    use: Floats  # [mode, resource]
    links: Links
    earliest: Ints  # start, by activity: from its release and pin, and later still once prepared
    latest: Ints  # start, by mode: from the horizon, deadline and pin, and sooner still once prepared
    consumable: Flags  # by resource
    total: Floats  # by resource; infinite unless it is a limited consumable
    capacity: tuple[Floats, ...]  # by resource and slot; infinite unless it is a limited renewable
    price: tuple[Floats, ...]
    deviation: tuple[Floats, ...]
    windows: tuple[Blocks, ...]
    budget: float  # infinite if there is none
    gamma: float  # 0 if nothing deviates
    makespan_weight: float
    cost_weight: float

    @property
    def activities(self) -> int:
        return len(self.earliest)

    @cached_property
    def first_mode(self) -> Ints:
        """Activity a has the modes from `first_mode[a]` up to `first_mode[a + 1]`."""
        return np.searchsorted(self.owner, np.arange(self.activities + 1))

    @cached_property
    def limited(self) -> list[int]:
        """The renewable resources that have a capacity and are used."""
        return [r for r, row in enumerate(self.capacity) if np.isfinite(row[0]) and self.use[:, r].any()]

    @property
    def cost_matters(self) -> bool:
        return self.cost_weight > 0 or np.isfinite(self.budget)

    @cached_property
    def start_cost(self) -> Floats:
        """[mode, start]: the nominal cost. It has one column if no price changes, else one per start to `horizon`."""
        changing = [r for r, row in enumerate(self.price) if np.ptp(row) > 0]
        steady = np.array([0.0 if r in changing else row[0] for r, row in enumerate(self.price)])
        cost = (self.use * np.where(self.consumable, 1, self.duration[:, None])) @ steady
        if not changing:
            return cost[:, None]
        require_cells(len(cost), self.horizon, "modes")
        table, starts = np.repeat(cost[:, None], self.horizon + 1, axis=1), np.arange(self.horizon + 1)
        for resource in changing:
            price = self.price[resource]
            # Whole parts add up exactly, so one prohibitive price does not round off all the later ones.
            paid = np.cumsum(np.modf(np.append(0.0, price)), axis=1)
            for mode in np.flatnonzero(self.use[:, resource]):
                if self.consumable[resource]:
                    table[mode] += self.use[mode, resource] * np.append(price, price[-1])
                else:
                    ends = np.minimum(starts + self.duration[mode], self.horizon)
                    table[mode] += self.use[mode, resource] * (paid[:, ends] - paid).sum(axis=0)
        return table

    def profile(self, resource: int, starts: Ints, modes: Ints) -> Floats:
        """A resource's use in each slot."""
        use = self.use[modes, resource]
        if self.consumable[resource]:
            return np.bincount(np.minimum(starts, self.horizon - 1), use, self.horizon).astype(np.float64)
        steps = np.bincount(starts, use, self.horizon + 1)
        steps -= np.bincount(starts + self.duration[modes], use, self.horizon + 1)
        return np.cumsum(steps[:-1], dtype=np.float64)

    def costs(self, starts: Ints, modes: Ints) -> tuple[float, float]:
        """The nominal cost, and the worst case with these starts."""
        table = self.start_cost
        nominal = float(table[modes, np.minimum(starts, table.shape[1] - 1)].sum())
        if not self.gamma:
            return nominal, nominal
        risks = [row * self.profile(r, starts, modes) for r, row in enumerate(self.deviation) if row.any()]
        largest = np.sort(np.concatenate(risks))[::-1]
        return nominal, nominal + float(largest @ np.clip(self.gamma - np.arange(len(largest)), 0, 1))

    def schedule(self, starts: Ints, modes: Ints) -> Schedule:
        names = [activity.name for activity in self.instance.activities]
        nominal, worst = self.costs(starts, modes)
        return Schedule(
            starts=dict(zip(names, starts.tolist(), strict=True)),
            modes=dict(zip(names, self.number[modes].tolist(), strict=True)),
            makespan=int((starts + self.duration[modes]).max()),
            cost=worst,
            nominal_cost=nominal,
        )

    def arrays_of(self, schedule: Schedule) -> tuple[Ints, Ints]:
        """The starts and modes of a schedule whose modes this problem still has."""
        names = [activity.name for activity in self.instance.activities]
        chosen = self.number == np.array([schedule.modes[name] for name in names])[self.owner]
        return np.array([schedule.starts[name] for name in names]), np.flatnonzero(chosen)

    def objective(self, schedule: Schedule) -> float:
        return self.makespan_weight * schedule.makespan + self.cost_weight * schedule.cost

    def offer(self, progress: Progress[Schedule], starts: Ints, modes: Ints) -> bool:
        """Report a feasible plan, and say whether it was the best so far."""
        schedule = self.schedule(starts, modes)
        objective = self.objective(schedule)
        return objective < progress.objective - 1e-12 * abs(objective) and progress.offer(objective, schedule)

    def with_modes(self, kept: Flags) -> "Problem":
        """The problem with only some of its modes."""
        return replace(
            self,
            **{key: getattr(self, key)[kept] for key in ("owner", "number", "duration", "use", "latest")},
        )

    def finishing_by(self, deadline: int) -> "Problem":
        """The problem with a deadline for every activity. Tables by slot keep their length."""
        return replace(self, latest=np.minimum(self.latest, deadline - self.duration))


def require_cells(rows: int, horizon: int, what: str) -> None:
    if rows * horizon > MOST_CELLS:
        raise SolverError(
            f"{rows:,} {what} over {horizon:,} slots need a table of {rows * horizon:,} numbers, and the limit "
            f"is {MOST_CELLS:,}. Use longer slots or a shorter horizon."
        )


def build_problem(instance: Project) -> Problem:
    horizon, resources, activities = instance.horizon, instance.resources, instance.activities
    modes = [
        (a, number, mode)
        for a, activity in enumerate(activities)
        for number, mode in enumerate(activity.modes, 1)
    ]
    owner, number = (np.array([mode[part] for mode in modes], dtype=np.int64) for part in (0, 1))
    duration = np.array([mode.duration for _, _, mode in modes], dtype=np.int64)
    column = {resource.name: index for index, resource in enumerate(resources)}
    use = np.zeros((len(modes), len(resources)))
    for row, (_, _, mode) in zip(use, modes, strict=True):
        row[[column[name] for name in mode.use]] = list(mode.use.values())
    consumable = np.array([resource.consumable for resource in resources], dtype=np.bool_)
    use[np.ix_(duration == 0, ~consumable)] = 0.0

    def per_slot(series: Any, factor: float = 1.0) -> Floats:
        return np.broadcast_to(
            np.array(np.inf if series is None else series, dtype=np.float64) * factor, horizon
        )

    hours = [1.0 if resource.consumable else instance.hours for resource in resources]
    deviation = tuple(per_slot(r.price_deviation, factor) for r, factor in zip(resources, hours, strict=True))
    finish = np.array([horizon if a.deadline is None else min(horizon, a.deadline) for a in activities])
    pinned = np.array([horizon if a.pinned is None else a.pinned for a in activities])
    return Problem(
        instance=instance,
        horizon=horizon,
        owner=owner,
        number=number,
        duration=duration,
        use=use,
        links=_links(instance),
        earliest=np.array([max(a.release, a.pinned or 0) for a in activities], dtype=np.int64),
        latest=np.minimum(finish[owner] - duration, pinned[owner]),
        consumable=consumable,
        total=np.array(
            [r.capacity if r.consumable and r.capacity is not None else np.inf for r in resources]
        ),
        capacity=tuple(per_slot(None if r.consumable else r.capacity) for r in resources),
        price=tuple(per_slot(r.price, factor) for r, factor in zip(resources, hours, strict=True)),
        deviation=deviation,
        windows=tuple(
            Blocks(
                index, w.slots, np.broadcast_to(np.array(w.limit) / instance.hours, -(-horizon // w.slots))
            )
            for index, resource in enumerate(resources)
            if (w := resource.window)
        ),
        budget=np.inf if instance.budget is None else instance.budget,
        gamma=instance.uncertainty.budget if any(row.any() for row in deviation) else 0.0,
        makespan_weight=instance.objective.makespan,
        cost_weight=instance.objective.cost,
    )


def _links(instance: Project) -> Links:
    index = {activity.name: number for number, activity in enumerate(instance.activities)}
    rows = [
        (index[link.activity], after, link.link[0] == "F", link.link[1] == "F", link.lag)
        for after, activity in enumerate(instance.activities)
        for link in activity.after
    ]
    return Links(*np.array(rows, dtype=np.int64).reshape(-1, 5).T.copy())
