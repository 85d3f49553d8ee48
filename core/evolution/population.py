"""Evaluated individuals, and how they are ranked."""

from dataclasses import dataclass

import moocore
import numpy as np
from numpy.random import Generator

from core.arrays import Flags, Floats, Ints
from core.evolution.encoding import Genes


@dataclass(frozen=True)
class Population:
    """Ranks follow Deb's constraint domination: the lesser violation wins, and objectives decide a tie."""

    genes: Genes
    objectives: Floats
    violation: Floats

    def __len__(self) -> int:
        return len(self.genes)

    def __getitem__(self, rows: Ints | Flags) -> "Population":
        return Population(self.genes[rows], self.objectives[rows], self.violation[rows])

    def __add__(self, other: "Population") -> "Population":
        return Population(
            np.concatenate([self.genes, other.genes]),
            np.concatenate([self.objectives, other.objectives]),
            np.concatenate([self.violation, other.violation]),
        )

    def ranks(self) -> Ints:
        """Each individual's layer, from 0 for those that none dominates."""
        objectives = self.objectives
        if self.violation.any():
            # Moving each level of violation wholly behind the one before makes it plain dominance.
            places = np.column_stack([np.unique(values, return_inverse=True)[1] for values in objectives.T])
            objectives = (
                places + float(len(self)) * np.unique(self.violation, return_inverse=True)[1][:, None]
            )
        return moocore.pareto_rank(objectives).astype(np.int64)

    def best(self) -> Ints:
        """The rows that none dominates, one for each distinct point."""
        rows = np.flatnonzero(self.violation == self.violation.min())
        return rows[moocore.is_nondominated(self.objectives[rows])]


def crowding(objectives: Floats) -> Floats:
    """The room around each point of a set, or of each of a stack of sets. It is infinite at the ends."""
    order = objectives.argsort(axis=-2, kind="stable")
    rising = np.take_along_axis(objectives, order, axis=-2)
    span = rising[..., -1:, :] - rising[..., :1, :]
    gaps = np.full(objectives.shape, np.inf)
    gaps[..., 1:-1, :] = (rising[..., 2:, :] - rising[..., :-2, :]) / np.where(span > 0, span, 1)
    room = np.empty_like(gaps)
    np.put_along_axis(room, order, np.where(span > 0, gaps, 0), axis=-2)
    return room.sum(axis=-1)


def tournament(badness: Floats | Ints, count: int, random: Generator) -> Ints:
    """The winners of `count` contests between two rows drawn at random."""
    one, other = random.integers(len(badness), size=(2, count))
    return np.where(badness[one] <= badness[other], one, other)


def split_at(levels: Floats | Ints, size: int) -> tuple[Ints, Ints]:
    """To keep the `size` lowest: the rows that are safe, and those that tie for the remaining places."""
    last = np.sort(levels)[:size][-1]
    return np.flatnonzero(levels < last), np.flatnonzero(levels == last)


def dominates(objectives: Floats, violation: Floats, others: Floats, other_violation: Floats) -> Flags:
    """Whether individuals dominate others, broadcast over all but the objectives' last axis."""
    no_worse = violation == other_violation
    better = np.zeros_like(no_worse)
    for axis in range(objectives.shape[-1]):
        no_worse = no_worse & (objectives[..., axis] <= others[..., axis])
        better = better | (objectives[..., axis] < others[..., axis])
    return (violation < other_violation) | (no_worse & better)


def squared_distances(points: Floats) -> Floats:
    """Between all pairs."""
    total = np.zeros((len(points), len(points)))
    for values in points.T:
        total += (values[:, None] - values) ** 2
    return total
