"""What a kind of problem supplies so that its plans can be compared on one footing."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from core.instances.record import shown
from core.wording import counted, listed


class Criterion(NamedTuple):
    """A column of a comparison, in which less is better. `text` writes a value of an instance with its unit."""

    key: str
    title: str
    meaning: str
    text: Callable[[Any, float], str]


class Value(NamedTuple):
    """The ends differ only where time ran out before the value was proved."""

    at_least: float
    at_most: float


@dataclass(frozen=True)
class Assessment:
    """A value for each criterion's key, and the `solution` as it works out on the common data.

    A plan that cannot be assessed has neither, and `problem` says why.
    """

    values: Mapping[str, Value] = field(default_factory=dict)
    solution: Any = None
    problem: str = ""

    @classmethod
    def exact(cls, values: Mapping[str, float], solution: Any) -> "Assessment":
        return cls({key: Value(value, value) for key, value in values.items()}, solution)

    @classmethod
    def unfit(cls, faults: Sequence[str]) -> "Assessment":
        more = f" It breaks {counted(len(faults), 'rule')} in all." if len(faults) > 1 else ""
        return cls(problem=f"This plan no longer fits. {faults[0]}{more}")


class Changes(NamedTuple):
    """How a plan differs from another: what was decided differently, and what only shifted in time."""

    moved: tuple[str, ...]
    retimed: tuple[str, ...]
    sentence: str


@dataclass(frozen=True)
class Comparer:
    """Only `assess` runs in a worker and may load solvers.

    `criteria(instance)` lists the columns.
    `assess(instance, solutions, seconds)` may spend `seconds` on proving each value.
    `changes(first, other)` takes two assessed solutions.
    `mismatch(instance, other)` says why plans of one mean nothing for the other, or is empty.
    """

    criteria: Callable[[Any], Sequence[Criterion]]
    assess: Callable[[Any, Sequence[Any], float], Sequence[Assessment]]
    changes: Callable[[Any, Any], Changes]
    mismatch: Callable[[Any, Any], str]


def one_by_one(
    assess: Callable[[Any, Any], Assessment],
) -> Callable[[Any, Sequence[Any], float], list[Assessment]]:
    """An `assess` for plans that are kept as they are, so that there is nothing to search for."""
    return lambda instance, solutions, seconds: [assess(instance, solution) for solution in solutions]


def odd_one(what: str, parts: Iterable[Any], others: Iterable[Any]) -> str:
    """A `mismatch` of two lists of named things."""
    odd = {part.name for part in parts} ^ {part.name for part in others}
    return f"only one of them has {what} named {shown(min(odd))}" if odd else ""


def what_happened(groups: Mapping[str, Sequence[str]]) -> str:
    return "; ".join(f"{listed(names)} {what}" for what, names in groups.items() if names)
