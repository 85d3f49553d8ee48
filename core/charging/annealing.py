"""The `annealing` method of Brouwer, van den Akker and Hoogeveen: moves on the order of events, each scored by
a linear program in which limits can be broken at a penalty.

The published search may end on an order that breaks limits. This one doubles the penalty at each cooling until
it has a plan, and whenever it would otherwise end with slack in use.
"""

import math
from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.charging.greedy import greedy_order
from core.charging.methods import AnnealingOptions
from core.charging.model import Charging, ChargingPlan
from core.charging.overload import unless_overloaded
from core.charging.polishing import moved
from core.charging.problem import Problem
from core.charging.timing import Timing
from core.solving import Limits, Progress, Result

_SHARES = (0.75, 0.15, 0.1)
_FROZEN = 1e-4
"""Swaps of simultaneous events are always accepted, so the search also ends at this share of its first heat."""
_MOST_PENALTY = 1e7


@unless_overloaded
def solve(
    problem: Problem, options: AnnealingOptions, limits: Limits, progress: Progress[ChargingPlan]
) -> Result[ChargingPlan]:
    progress.phase("Annealing")
    neighbours = _Neighbours(problem, random := np.random.default_rng(abs(limits.seed)))
    temperature = (options.temperature or problem.size) / problem.cost_unit
    frozen, moves = temperature * _FROZEN, 0
    with Timing(problem, limits, progress, rate_slack=True) as timing:
        timing.settle(order := greedy_order(problem))
        timing.reset(options.penalty * problem.energy_unit / problem.cost_unit)
        current = timing.solve(order)
        while moves != options.moves and not (progress.proved or limits.reached()):
            moves += 1
            stuck = True
            for order in neighbours.of(current.order):
                if (timed := timing.solve(order)).score < current.score + random.exponential(temperature):
                    current, stuck = timed, False
                if not stuck or limits.reached():
                    break
            if cooled := moves % (options.period * (problem.events - 1)) == 0:
                temperature *= options.cooling
            ending = stuck or temperature < frozen
            harsher = ending or (cooled and progress.solution is None)
            if harsher and not current.fits and timing.penalty < _MOST_PENALTY:
                timing.reset(2 * timing.penalty)
                current = timing.solve(current.order)
            elif ending:
                break
        if math.isfinite(current.score):
            timing.settle(current.order)
    progress.details["moves"] = moves
    return progress.result()


def prepare(instance: Charging, options: object) -> None:
    """Importing this module is all there is to do."""


class _Neighbours:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        must = problem.precedences()
        self._related, self._jobs, self._random = must | must.T, problem.size, random

    def of(self, order: Ints) -> Iterator[Ints]:
        """One operator on every event in turn, then the other operators."""
        operators = self._swaps, self._single_moves, self._paired_moves
        for index in self._random.choice(3, 3, replace=False, p=_SHARES):
            yield from operators[index](order)

    def _swaps(self, order: Ints) -> Iterator[Ints]:
        for place in self._random.permutation(len(order) - 1).tolist():
            if not self._related[order[place], order[place + 1]]:
                yield moved(order, place, place + 1)

    def _single_moves(self, order: Ints) -> Iterator[Ints]:
        for place in self._random.permutation(len(order)).tolist():
            if len(shifts := self._shifts(order, place)):
                odds = 1 / np.abs(shifts)
                yield moved(order, place, place + self._random.choice(shifts, p=odds / odds.sum()))

    def _paired_moves(self, order: Ints) -> Iterator[Ints]:
        places = np.argsort(order)
        for job in self._random.permutation(self._jobs).tolist():
            start, end = places[job], places[self._jobs + job]
            if len(shifts := np.intersect1d(self._shifts(order, start), self._shifts(order, end))):
                shift = self._random.choice(shifts)
                first, second = (end, start) if shift > 0 else (start, end)
                yield moved(moved(order, first, first + shift), second, second + shift)

    def _shifts(self, order: Ints, place: int) -> Ints:
        """How far an event can move without passing one that it has a precedence with."""
        walls = np.flatnonzero(self._related[order[place], order])
        first, last = walls[walls < place].max(initial=-1), walls[walls > place].min(initial=len(order))
        shifts = np.arange(first + 1, last) - place
        return shifts[shifts != 0]
