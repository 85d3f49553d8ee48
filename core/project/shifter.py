"""One thread's annealing of start times and modes."""

import time
from collections.abc import Generator

import numpy as np

from core.arrays import Floats, Ints
from core.project.kernels import shifting
from core.project.kernels.shifting import BEST, COST, FAULT, FINE, MAKESPAN, RISK
from core.project.packing import lenient, new_risks
from core.project.problem import Problem, require_cells
from core.solving.dice import new_dice
from core.solving.vectors import padded

_STAGES = 40
_SLICE = 10_000
_COOLING = 0.03  # the last temperature over the first
_FAULT_LEVEL = 0.05  # per activity, at the start; it falls to nothing at _FAULTLESS_FROM of the way
_FAULTLESS_FROM = 0.8


class Shifter:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._dice, self._risks = problem, new_dice(random), new_risks(problem)
        require_cells(len(problem.limited), problem.horizon, "resources")
        self._consumables = np.flatnonzero(np.isfinite(problem.total))
        self._unit = problem.use.sum(axis=0) / np.maximum(1, (problem.use > 0).sum(axis=0)) + 1e-12
        self._unit[self._consumables] /= problem.duration.mean() + 1
        use, links = problem.use / self._unit, problem.links
        cost = problem.start_cost if problem.cost_matters else np.zeros((len(use), 1))
        exposure = self._risks.use * np.minimum(self._risks.slots, np.ceil(self._risks.gamma))
        self._cost_step = _cost_step(problem, cost, self._risks.deviation.std(axis=1) @ exposure.mean(axis=0))
        own = np.concatenate([2 * links.before, 2 * links.after + 1])
        rows = np.concatenate(
            [
                np.column_stack([links.after, links.to_finish, links.from_finish, links.lag]),
                np.column_stack([links.before, links.from_finish, links.to_finish, links.lag]),
            ]
        )
        by_activity, lanes = np.argsort(own, kind="stable"), padded(len(problem.limited))
        self._rules = shifting.Rules(
            first=problem.first_mode.astype(np.int32),
            duration=problem.duration.astype(np.int32),
            earliest=problem.earliest[problem.owner].astype(np.int32),
            latest=problem.latest.astype(np.int32),
            link_first=np.searchsorted(own[by_activity], np.arange(2 * problem.activities + 1)).astype(
                np.int32
            ),
            links=rows[by_activity].clip(-(2**28), 2**28).astype(np.int32),
            use=np.ascontiguousarray(
                np.pad(use[:, problem.limited], ((0, 0), (0, lanes - len(problem.limited))))
            ),
            rate=np.ascontiguousarray(use[:, [window.resource for window in problem.windows]]),
            block_slots=np.array([window.slots for window in problem.windows], dtype=np.int64),
            consumes=np.ascontiguousarray(use[:, self._consumables]),
            cost=cost,
            exposure=exposure @ self._risks.deviation.max(axis=1, initial=0),
            makespan_weight=float(problem.makespan_weight),
            cost_weight=float(problem.cost_weight),
            budget=float(problem.budget + 1e-12 * abs(problem.budget) + 1e-11),
            per_overdraft=2 / self._cost_step,
        )

    def anneal(
        self,
        starts: Ints,
        modes: Ints,
        moves: int,
        heat: float,
        deadline: int | None = None,
        seconds: float = np.inf,
    ) -> Generator[None, None, tuple[Ints, Ints] | None]:
        """The best feasible plan met on the way from one that keeps its links and time windows.

        At a `heat` of 1, the search starts out taking a typical move's loss about as often as not. It cools
        faster if it would otherwise take more than `seconds`.
        """
        rules = self._rules
        if deadline is not None:
            rules = rules._replace(latest=np.minimum(rules.latest, deadline - rules.duration))
        state = self._state(starts, modes)
        first = heat * (
            (rules.cost_weight * self._cost_step + rules.makespan_weight / len(starts) ** 0.5) or 1.0
        )
        state.value[FINE] = first
        pace, each = 1 + min(0.3, 200_000 / (moves + 1)), moves // _STAGES + 1
        began = time.monotonic()
        for number, stage in enumerate(np.linspace(0, 1, _STAGES), 1):
            temperature = first * _COOLING**stage
            level = _FAULT_LEVEL * len(starts) * max(0.0, 1 - stage / _FAULTLESS_FROM)
            for done in range(0, each, _SLICE):
                shifting.anneal(rules, self._risks, state, min(_SLICE, each - done), temperature, level, pace)
                yield
                if time.monotonic() - began > seconds * number / _STAGES:
                    break
        if state.value[BEST] == np.inf:
            return None
        return state.best_start.astype(np.int64), state.best_mode.astype(np.int64)

    def _state(self, starts: Ints, modes: Ints) -> shifting.State:
        problem, rules, count = self._problem, self._rules, len(starts)
        free = np.zeros((problem.horizon + 1, rules.use.shape[1]))
        for lane, resource in enumerate(problem.limited):
            free[:-1, lane] = lenient(problem.capacity[resource]) - problem.profile(resource, starts, modes)
            free[:, lane] /= self._unit[resource]
        room = np.zeros((len(problem.windows), max([len(w.limit) for w in problem.windows], default=0)))
        for row, (resource, slots, limit) in zip(room, problem.windows, strict=True):
            used = np.add.reduceat(
                problem.profile(resource, starts, modes), np.arange(0, problem.horizon, slots)
            )
            row[: len(limit)] = (lenient(limit) - used) / self._unit[resource]
        stock = ((lenient(problem.total) - problem.use[modes].sum(axis=0)) / self._unit)[self._consumables]
        value, size = np.zeros(5), np.zeros(2, np.int64)
        if problem.cost_matters:
            value[COST], worst = problem.costs(starts, modes)
            value[RISK] = worst - value[COST]
        value[FAULT], value[BEST] = -sum(np.minimum(part, 0).sum() for part in (free, room, stock)), np.inf
        size[MAKESPAN] = (starts + problem.duration[modes]).max()
        return shifting.State(
            start=starts.astype(np.int32),
            mode=modes.astype(np.int32),
            old_start=starts.astype(np.int32),
            old_mode=modes.astype(np.int32),
            best_start=starts.astype(np.int32),
            best_mode=modes.astype(np.int32),
            free=free,
            room=room,
            stock=stock,
            value=value,
            size=size,
            touched=np.zeros(count, np.int32),
            is_touched=np.zeros(count, np.int32),
            pending=np.zeros(shifting.MOST_PUSHES + 1, np.int32),
            dice=self._dice,
        )


def _cost_step(problem: Problem, cost: Floats, risk: float) -> float:
    """What moving an activity by about its duration, or changing its mode, typically does to the cost."""
    reach = min(cost.shape[1] - 1, max(1, round(float(problem.duration.mean()))))
    sample = cost[:: len(cost) // 200 + 1, : max(reach + 1, problem.horizon - int(problem.duration.max()))]
    by_time = float(np.abs(sample[:, reach:] - sample[:, : sample.shape[1] - reach]).mean())
    same = problem.owner[1:] == problem.owner[:-1]
    by_mode = float(np.abs(np.diff(cost[:, 0]))[same].mean()) if same.any() else 0.0
    return (by_time + by_mode / 4 + float(risk) / problem.activities) or 1.0
