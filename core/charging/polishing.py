"""Local search over orders of events, guided by the duals of their linear program."""

import math
from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.charging.problem import Problem
from core.charging.timing import Timed, Timing

_IDLE_SWAPS = 2
_REMEMBERED = 200_000


def moved(order: Ints, source: int, target: int) -> Ints:
    """A copy in which one event has another place."""
    return np.insert(np.delete(order, source), target, order[source])


def is_better(timed: Timed, than: Timed) -> bool:
    return timed.score * (1 + 1e-8) < than.score


class Polisher:
    def __init__(self, problem: Problem, timing: Timing, random: np.random.Generator) -> None:
        self._problem, self._timing, self._random = problem, timing, random
        self._seen: set[int] = set()

    def descend(self, order: Ints) -> Timed:
        """Swap events that happen at once, many at a time. The plan stays possible, so the score cannot rise."""
        timed, idle = self._timing.solve(order), 0
        while idle < _IDLE_SWAPS and math.isfinite(timed.score):
            order, taken = timed.order.copy(), set[int]()
            for place in self._random.permutation(self._timing.promising_swaps()).tolist():
                if taken.isdisjoint((place, place + 1)):
                    taken.update((place, place + 1))
                    order[place], order[place + 1] = order[place + 1], order[place]
            if not taken or math.isinf((swapped := self._timing.solve(order)).score):
                break
            timed, idle = swapped, 0 if is_better(swapped, timed) else idle + 1
        return timed

    def wander(self, timed: Timed, patience: int) -> Iterator[Timed]:
        """Kick and descend until so many kicks in a row have failed, yielding the best order after each."""
        best, failures = timed, 0
        tolerance = 0.03 * self._problem.energy.mean() / self._problem.capacity.max()
        if len(self._seen) > _REMEMBERED:
            self._seen.clear()
        while failures < patience:
            failures += 1
            if (order := self._unseen_neighbour(timed.order)) is None:
                return
            if (found := self.descend(order)).score < timed.score + self._random.exponential(tolerance):
                timed = found
            if is_better(found, best):
                best, failures = found, 0
            yield best

    def _unseen_neighbour(self, order: Ints) -> Ints | None:
        for _ in range(50):
            kicked = self._kicked(order)
            if (key := hash(kicked.tobytes())) not in self._seen and self._problem.is_possible(kicked):
                self._seen.add(key)
                return kicked
        return None

    def _kicked(self, order: Ints) -> Ints:
        random, jobs, place = self._random, self._problem.size, np.argsort(order)
        job, kind, way = int(random.integers(jobs)), random.random(), 1 if random.random() < 0.5 else -1
        if (
            kind < 0.35
        ):  # Two jobs that end one after the other trade their completions, and perhaps their starts.
            by_end = np.argsort(place[jobs : 2 * jobs])
            pair = by_end[[job, (job + random.geometric(0.6)) % jobs]]
            events = np.append(pair, pair + jobs) if kind < 0.2 else pair + jobs
            order = order.copy()
            order[place[events]] = events.reshape(-1, 2)[:, ::-1].ravel()
            return order
        distance = way * int(random.geometric(0.3))
        for event in [job] if kind < 0.65 else [jobs + job] if kind < 0.85 else [jobs + job, job][::way]:
            source = int(np.argmax(order == event))
            order = moved(order, source, min(max(source + distance, 1), len(order) - 1))
        return order
