"""What the algorithms have in common."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.random import Generator

from core.arrays import Floats, Ints
from core.evolution.encoding import Genes
from core.evolution.population import Population, tournament


class Algorithm(ABC):
    """Chooses parents and survivors, by turns. `batch` is the most children that it wants at once."""

    def __init__(self, first: Population, options: Any, random: Generator) -> None:
        self.population, self.options, self.random = first, options, random
        self.size = self.batch = len(first)

    def populations(self) -> tuple[Population, ...]:
        """All the individuals that it keeps."""
        return (self.population,)

    @abstractmethod
    def parents(self, count: int) -> tuple[Genes, Genes]:
        """Mothers and fathers for the next `count` children."""

    @abstractmethod
    def admit(self, children: Population) -> None:
        """Take in the children of the last parents, in the same order."""


class Elitist(Algorithm):
    """Children and parents compete for the same places, and the survivors mate by tournament."""

    def __init__(self, first: Population, options: Any, random: Generator) -> None:
        super().__init__(first, options, random)
        self._keep(first)

    @abstractmethod
    def select(self, pool: Population) -> tuple[Ints, Floats | Ints]:
        """The rows that survive, and for each a score of which the lower wins a tournament."""

    def parents(self, count: int) -> tuple[Genes, Genes]:
        winners = tournament(self._badness, 2 * count, self.random)
        return self.population.genes[winners[:count]], self.population.genes[winners[count:]]

    def admit(self, children: Population) -> None:
        self._keep(children + self.population)

    def _keep(self, pool: Population) -> None:
        rows, self._badness = self.select(pool)
        self.population = pool[rows]


def in_order(rows: Ints) -> tuple[Ints, Ints]:
    """A selection whose rows are sorted from the best."""
    return rows, np.arange(len(rows))
