"""A problem in the form that serial schedule generation reads."""

import math

import numpy as np

from core.arrays import Floats, Ints
from core.project.kernels.risks import Risks
from core.project.kernels.serial import Modes, Side
from core.project.network import Network, mirrored
from core.project.problem import Links, Problem, require_cells

_FINEST = 10**9


def whole_scale(values: Floats) -> float:
    """The least power of ten that makes the values whole, or else the finest that still leaves them room."""
    scale, largest = 1.0, float(np.abs(values).max(initial=0.0))
    while (
        largest * scale < _FINEST and np.abs(values * scale - np.rint(values * scale)).max(initial=0) > 1e-7
    ):
        scale *= 10
    return scale


class Packed:
    """Time is padded at both ends, so that a schedule which overruns still meets the resources."""

    def __init__(self, problem: Problem, network: Network) -> None:
        self._problem, self._network = problem, network
        longest = np.maximum.reduceat(problem.duration, problem.first_mode[:-1])
        self._pad = int(min(longest.sum(), problem.horizon)) + 1
        self.mirror = problem.horizon + self._pad
        need, guard, self._capacity = self._words()
        mode, word = np.nonzero(need)
        consumables = np.flatnonzero(np.isfinite(problem.total))
        self._cost = problem.start_cost if problem.cost_matters else np.zeros((len(need), 1))
        self.modes = Modes(
            first=problem.first_mode.astype(np.int32),
            duration=problem.duration.astype(np.int32),
            need_first=np.searchsorted(mode, np.arange(len(need) + 1)).astype(np.int32),
            need_word=word.astype(np.int32),
            need=need[mode, word],
            guard=guard,
            rate=np.ascontiguousarray(problem.use[:, [window.resource for window in problem.windows]]),
            block_slots=np.array([window.slots for window in problem.windows], dtype=np.int64),
            consumes=np.ascontiguousarray(problem.use[:, consumables] / lenient(problem.total[consumables])),
            burden=self._burden(),
            cheapest=self._cost.min(axis=1),
        )
        self.sides = (self._side(backward=False), self._side(backward=True))

    def _words(self) -> tuple[Ints, Ints, Ints]:
        """Each mode's need by word, each word's guard bits, and its capacity by padded slot."""
        problem, slots = self._problem, self.mirror + self._pad
        needs: list[Ints] = []
        guards: list[int] = []
        capacities: list[Ints] = []
        used = 63
        for resource in problem.limited:
            scale = whole_scale(problem.use[:, resource])
            need = np.ceil(problem.use[:, resource] * scale - 1e-6).astype(np.int64)
            capacity = np.floor(np.minimum(problem.capacity[resource] * scale + 1e-6, need.sum())).astype(
                np.int64
            )
            most = int(max(capacity.max(), need.max()))
            if used + most.bit_length() + 1 > 63:
                require_cells(4 * (len(guards) + 1), slots, "groups of resources")
                needs.append(np.zeros(len(need), np.int64))
                guards.append(0)
                capacities.append(np.zeros(slots, np.int64))
                used = 0
            guard = 1 << most.bit_length()
            needs[-1] += need << used
            guards[-1] += guard << used
            capacities[-1] += (np.pad(capacity, self._pad, constant_values=most) + guard) << used
            used += most.bit_length() + 1
        need = np.array(needs, dtype=np.int64).reshape(-1, len(problem.duration)).T
        return need, np.array(guards, dtype=np.int64), np.array(capacities, dtype=np.int64).reshape(-1, slots)

    def _burden(self) -> Floats:
        """Each resource counts by how near its least total work comes to that of the busiest."""
        problem = self._problem
        supply = [(r, problem.capacity[r].mean()) for r in problem.limited]
        supply += [(window.resource, window.limit.mean() / window.slots) for window in problem.windows]
        if not supply:
            return np.zeros(len(problem.duration))
        work = np.array([problem.use[:, r] * problem.duration / max(mean, 1e-9) for r, mean in supply])
        weight = (np.minimum.reduceat(work, problem.first_mode[:-1], axis=1).sum(axis=1) + 1e-9) ** 2
        return weight @ work / weight.sum()

    def _side(self, backward: bool) -> Side:
        problem, pad, mirror = self._problem, self._pad, self.mirror
        links = Links(*(column[~self._network.closing] for column in problem.links))
        links = mirrored(links) if backward else links
        by_successor = np.argsort(links.after, kind="stable")
        rows = np.column_stack([2 * links.before + links.from_finish, links.lag, links.to_finish])[
            by_successor
        ]
        earliest, latest, cost = problem.earliest[problem.owner], problem.latest, self._cost
        if backward:
            earliest, latest = (mirror - problem.duration - bound for bound in (latest, earliest))
            if cost.shape[1] > 1:
                forward = mirror - problem.duration[:, None] - np.arange(mirror + 1, dtype=np.int32)
                cost = np.take_along_axis(cost, forward.clip(0, problem.horizon), axis=1)
        blocks = max([(mirror + pad) // window.slots + 2 for window in problem.windows], default=0)
        limit, shift = (
            np.full((len(problem.windows), blocks), np.inf),
            np.zeros(len(problem.windows), np.int64),
        )
        for index, window in enumerate(problem.windows):
            padded = np.full(math.ceil(mirror / window.slots), window.limit.max())
            padded[: len(window.limit)] = window.limit
            limit[index, : len(padded)] = lenient(padded[::-1] if backward else padded)
            shift[index] = -mirror % window.slots * backward
        return Side(
            link_first=np.searchsorted(links.after[by_successor], np.arange(problem.activities + 1)).astype(
                np.int32
            ),
            links=rows.clip(-(2**28), 2**28).astype(np.int32),
            earliest=earliest.clip(0, 2**28).astype(np.int32),
            latest=latest.clip(-(2**28), 2**28).astype(np.int32),
            capacity=np.ascontiguousarray(self._capacity[:, ::-1] if backward else self._capacity[:, pad:]),
            limit=limit,
            block_shift=shift,
            cost=cost,
        )


def lenient(limit: Floats) -> Floats:
    """So that rounding in a sum does not refuse what fits exactly."""
    return limit * (1 + 1e-12) + 1e-11


def new_risks(problem: Problem) -> Risks:
    risky = [r for r, row in enumerate(problem.deviation) if problem.gamma and row.any()]
    gamma = min(problem.gamma, len(risky) * problem.horizon) if problem.cost_matters else 0.0
    return Risks(
        gamma=float(gamma),
        deviation=np.array([problem.deviation[r] for r in risky]).reshape(len(risky), problem.horizon),
        use=np.ascontiguousarray(problem.use[:, risky]),
        slots=np.ascontiguousarray(
            np.where(problem.consumable[risky], 1, problem.duration[:, None]), np.int32
        ),
        load=np.zeros(problem.horizon),
        heap=np.zeros(max(1, math.ceil(gamma))),
    )
