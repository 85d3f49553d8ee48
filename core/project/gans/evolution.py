"""The generations of algorithm 1: starting population, selection, crossover and mutation."""

from collections.abc import Generator, Iterator

import numpy as np

from core.arrays import Floats, Ints
from core.project.gans.kernels.searching import create, improve
from core.project.gans.kernels.state import Chromosomes
from core.project.gans.predictor import blank_layers, trained_layers
from core.project.gans.shop import blank_chromosomes, frugal_modes, new_shop
from core.project.methods import GansOptions
from core.project.problem import Problem

_SLICE = 200_000
"""About how many activities are placed between two looks at the limits."""


def _rows(pool: Chromosomes, rows: Ints) -> Chromosomes:
    return Chromosomes._make(gene[rows] for gene in pool)


def _merit(pool: Chromosomes) -> Floats:
    """How far each is ahead of the worst. While some are feasible, the others have none."""
    feasible = pool.violation == 0
    if not feasible.any():
        return pool.violation.max() - pool.violation
    objective = pool.objective[feasible]
    return feasible * (objective.max() - pool.objective + (np.ptp(objective) or 1) / len(objective))


class Evolution:
    def __init__(self, problem: Problem, options: GansOptions, random: np.random.Generator) -> None:
        self._options, self._random, self._activities = options, random, problem.activities
        layers = trained_layers() if options.predictor_share else blank_layers()
        self._shop = new_shop(problem, options, layers, random)
        self._frugal = frugal_modes(problem, self._shop.modes)

    @property
    def schedules(self) -> int:
        return int(self._shop.desk.schedules[0])

    @property
    def _spent(self) -> bool:
        return self.schedules >= self._shop.desk.schedules[1]

    def run(self) -> Iterator[Chromosomes]:
        """Yields the chromosomes in hand after each slice of work, until the schedules are used up."""
        while not self._spent:
            pool = yield from self._first_generation()
            best, stuck = (np.inf, np.inf), 0
            while not self._spent and not (self._options.restarts and stuck > self._activities // 2):
                children = self._crossed(pool)
                yield from self._improve(children, np.arange(len(children.core)))
                mutants = np.flatnonzero(self._random.random(len(children.core)) < self._options.mutation)
                children.core[mutants] = self._random.integers(self._activities, size=len(mutants))
                yield from self._improve(children, mutants)
                pool = self._survivors(children)
                leader = min(zip(pool.violation, pool.objective, strict=True))
                best, stuck = (leader, 0) if leader < best else (best, stuck + 1)

    def _first_generation(self) -> Generator[Chromosomes, None, Chromosomes]:
        """Infeasible chromosomes stay only if there is no other, for the search to mend."""
        options, most = self._options, max(1, _SLICE // (50 * self._activities))
        pool = blank_chromosomes(options.population, self._activities, self._random)
        for row in range(options.population):
            first_half = row < options.population // 2
            tries = {"sgs": np.inf, "sequential": 0, "fallback": options.attempts, "half": first_half}
            left = tries[options.start]
            while left > 0 and pool.violation[row] and not self._spent:
                create(self._shop, pool, row, self._frugal, False, int(min(left, most)))
                left -= most
                yield pool
            if pool.violation[row] and not (options.start == "half" and first_half):
                create(self._shop, pool, row, self._frugal, True, 1)
                yield pool
        feasible = pool.violation == 0
        return _rows(pool, np.flatnonzero(feasible)) if feasible.any() else pool

    def _roulette(self, weights: Floats, count: int) -> Ints:
        total = weights.sum()
        return self._random.choice(len(weights), count, p=weights / total if total > 0 else None)

    def _crossed(self, pool: Chromosomes) -> Chromosomes:
        """Each child has the schedule of one parent and the core activity of the other."""
        fathers, mothers = (
            self._roulette(weights, self._options.pairs) for weights in (_merit(pool), pool.gain)
        )
        children = _rows(pool, np.concatenate([fathers, mothers]))
        return children._replace(core=pool.core[np.concatenate([mothers, fathers])])

    def _improve(self, pool: Chromosomes, rows: Ints) -> Iterator[Chromosomes]:
        step = max(1, _SLICE // (2 * self._options.iterations * self._activities))
        for first in range(0, len(rows), step):
            improve(self._shop, pool, rows[first : first + step])
            yield pool

    def _survivors(self, children: Chromosomes) -> Chromosomes:
        genes = zip(children.core, children.event, children.mode, strict=True)
        distinct = {
            (core, event.tobytes(), mode.tobytes()): row for row, (core, event, mode) in enumerate(genes)
        }
        pool = _rows(children, np.array(list(distinct.values())))
        elite = np.lexsort((pool.objective, pool.violation))[
            : min(self._options.elite, self._options.population)
        ]
        others = self._roulette(_merit(pool), self._options.population - len(elite))
        return _rows(pool, np.concatenate([elite, others]))
