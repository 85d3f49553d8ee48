"""What an evolutionary algorithm needs to know about a problem."""

from typing import Any, Protocol, runtime_checkable

from numpy.random import Generator
from numpy.typing import NDArray

from core.arrays import Floats

Genes = NDArray[Any]


class Encoding(Protocol):
    """Works on whole populations: two-dimensional arrays of one type, with a row of genes per individual.

    Runs are repeatable as long as all chance comes from `random`.
    """

    def random(self, count: int, random: Generator, /) -> Genes:
        """`count` new individuals."""

    def vary(self, mothers: Genes, fathers: Genes, random: Generator, /) -> Genes:
        """One child per pair, by crossover and mutation. The parents are copies, and may be overwritten."""

    def evaluate(self, genes: Genes, /) -> tuple[Floats, Floats]:
        """New arrays of finite objectives to minimise, a row each, and of violations, 0 where feasible.

        It may repair the genes in place. Infeasible individuals are compared by their violation.
        """

    def solution(self, genes: Genes, /) -> Any:
        """The solution that one evaluated, feasible row stands for. It must not keep a view of the row."""


@runtime_checkable
class Observer(Protocol):
    """An encoding with this method too is shown the survivors of each generation, the first being number 0."""

    def observe(self, generation: int, genes: Genes, objectives: Floats, violation: Floats, /) -> None:
        """It must leave the arrays as they are."""


@runtime_checkable
class Tightening(Protocol):
    """An encoding with this method too has constraints that change, so survivors are judged anew each generation."""

    def violation(self, genes: Genes, /) -> Floats:
        """The violations of evaluated rows as the constraints are now."""
