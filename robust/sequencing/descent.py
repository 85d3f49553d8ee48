"""Descent on the true worst case, through inserts, swaps and block moves.

Earlier worst-case scenarios refute most neighbours cheaply; only the survivors meet the exact adversary.
"""

from collections.abc import Generator

import numpy as np

from core.arrays import Floats, Ints
from core.solving import tolerance
from robust.sequencing.adversary import Adversary
from robust.sequencing.kernels import neighbours
from robust.sequencing.kernels.stack import EXHAUSTED, FOUND
from robust.sequencing.plans import Attack

_SLICE = 3_000_000
_POOL_CELLS = 6_000_000


class Descent:
    def __init__(self, adversary: Adversary) -> None:
        self.adversary, problem = adversary, adversary.problem
        arrays, jobs = problem.arrays, problem.jobs
        scenarios = min(8, max(1, _POOL_CELLS // arrays.cost.size))
        offsets = problem.horizon - int(arrays.duration.sum()) + 1
        self._longest = min(jobs, max(6, 2000 // jobs))
        self._refuted = 0
        self._pool = neighbours.Pool(
            duration=arrays.duration,
            before=arrays.before,
            costs=np.zeros((scenarios, *arrays.cost.shape)),
            ahead=np.zeros((scenarios, jobs + 1, offsets)),
            behind=np.zeros((scenarios, jobs + 1, offsets)),
            row=np.zeros(offsets),
            order=np.zeros(jobs, np.int64),
            earliest=np.zeros(jobs, np.int64),
            neighbour=np.zeros(jobs, np.int64),
            cursor=np.zeros(2, np.int64),
        )

    def descend(
        self, order: Ints, attack: Attack, attacks: int
    ) -> Generator[None, None, tuple[Ints, Attack]]:
        """Take improving moves until none is left or the adversary has been called `attacks` times."""
        pool, self._refuted = self._pool, 0
        self._move_to(order, attack)
        while attacks > 0:
            cut = attack.cost - tolerance(attack.cost)
            outcome = neighbours.next_survivor(pool, self._in_use, cut, self._longest, _SLICE)
            if outcome == EXHAUSTED:
                break
            if outcome == FOUND:
                attacks -= 1
                answer = self.adversary.quick_attack(pool.neighbour, cut)
                if answer.cost < cut and answer.guarantee < attack.guarantee:
                    attack = answer
                    self._move_to(pool.neighbour, attack)
                elif len(pool.costs) > 1:
                    self._remember(1 + self._refuted % (len(pool.costs) - 1), answer.shares)
                    self._refuted += 1
            yield
        return pool.order.copy(), attack

    @property
    def _in_use(self) -> int:
        return min(len(self._pool.costs), 1 + self._refuted)

    def _move_to(self, order: Ints, attack: Attack) -> None:
        self._pool.order[:] = order
        self._pool.cursor[1] = len(order) * self._longest * neighbours.SHAPES
        self._remember(0, attack.shares)
        for scenario in range(1, self._in_use):
            neighbours.retime(self._pool, scenario)

    def _remember(self, scenario: int, shares: Floats) -> None:
        self._pool.costs[scenario] = self.adversary.problem.costs(shares)
        neighbours.retime(self._pool, scenario)
