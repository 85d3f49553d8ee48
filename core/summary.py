"""A solution in words and figures, in a form that is the same for every kind of problem."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple


class Figure(NamedTuple):
    """`value` is for reading. Spreadsheets get `number` and `unit` instead, where there is one."""

    caption: str
    value: str
    meaning: str = ""
    number: float | None = None
    unit: str = ""


class Objective(NamedTuple):
    """An axis of a front, on which less is better. `text` writes a value, or a difference, with its unit.

    Spreadsheets and charts get the value times `scale`, in `unit`. `less` is the word for an improvement.
    """

    title: str
    text: Callable[[float], str]
    unit: str = ""
    scale: float = 1.0
    less: str = "less"


class Row(NamedTuple):
    """A line of the table, and its bar in a Gantt chart as shares of the horizon."""

    cells: tuple[str, ...]
    bar: tuple[float, float]


class Note(NamedTuple):
    heading: str
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Summary:
    """All text is plain. A row's first cell names it, and `axis` names both ends of the horizon."""

    figures: tuple[Figure, ...]
    title: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    axis: tuple[str, str]
    notes: tuple[Note, ...] = ()
