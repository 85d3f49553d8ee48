"""What a kind of problem supplies so that its plans can be exported. All text is plain."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise
from typing import Any, NamedTuple

from core.instances import Timeline
from core.summary import Figure, Note

Cell = str | float | datetime | None
"""A time is aware and local. An `int` is a count, which is shown without decimals."""


class Column(NamedTuple):
    title: str
    unit: str = ""

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


class Table(NamedTuple):
    """A table that is not `printed` is data for spreadsheets and programs, too long to read."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    printed: bool = True


class Event(NamedTuple):
    """A calendar entry, in slots. `key` is unique in a plan, and the same in all plans of an instance."""

    key: str
    title: str
    start: float
    end: float
    description: str = ""


class Series(NamedTuple):
    name: str
    values: Sequence[float]


class StepChart(NamedTuple):
    """A value per slot, or between `edges`. `band` is shaded from the first series, and `limit` is dashed."""

    title: str
    unit: str
    series: Sequence[Series]
    band: Series | None = None
    limit: Series | None = None
    stacked: bool = False
    edges: Sequence[float] | None = None


class Lane(NamedTuple):
    name: str
    bars: Sequence[tuple[float, float]]


class GanttChart(NamedTuple):
    title: str
    horizon: float
    lanes: Sequence[Lane]
    axis: str = ""  # The heading of a time axis that counts something other than slots.


class BarChart(NamedTuple):
    title: str
    unit: str
    bars: Sequence[tuple[str, float]]


class ScatterChart(NamedTuple):
    """`chosen` is the index of the point that the report is about."""

    title: str
    x: Column
    y: Column
    points: Sequence[tuple[float, float]]
    chosen: int | None = None


class Box(NamedTuple):
    """The ends of the whiskers, the quartiles between them, and the values beyond."""

    name: str
    least: float
    lower: float
    median: float
    upper: float
    most: float
    outliers: Sequence[float] = ()


class BoxChart(NamedTuple):
    value: Column
    boxes: Sequence[Box]

    @property
    def ends(self) -> list[float]:
        return [value for box in self.boxes for value in (box.least, box.most, *box.outliers)]


class Line(NamedTuple):
    name: str
    points: Sequence[tuple[float, float]]


class LineChart(NamedTuple):
    """With `steps` a value holds until the next point. `logarithmic` is about the x axis."""

    title: str
    x: Column
    y: Column
    lines: Sequence[Line]
    steps: bool = False
    logarithmic: bool = False

    def path(self, line: Line) -> list[tuple[float, float]]:
        """The corners of a line as it is drawn. On a logarithmic axis, x is the power of ten."""
        points = [(math.log10(x) if self.logarithmic else x, y) for x, y in line.points]
        if not self.steps:
            return points
        return points[:1] + [(x, y) for (_, before), (x, after) in pairwise(points) for y in (before, after)]


Chart = StepChart | GanttChart | BarChart | ScatterChart | BoxChart | LineChart


@dataclass(frozen=True)
class Report:
    """The first table is the one that a CSV file holds. `facts` say where the report comes from."""

    title: str
    timeline: Timeline | None
    tables: Sequence[Table]
    figures: Sequence[Figure] = ()
    charts: Sequence[Chart] = ()
    events: Sequence[Event] = ()
    notes: Sequence[Note] = ()
    facts: Sequence[tuple[str, Cell]] = ()


class Format(NamedTuple):
    """`write(instance, solution)` gives the content of a file."""

    title: str
    write: Callable[[Any, Any], bytes]


@dataclass(frozen=True)
class Exporter:
    """`report(instance, solution)` loads no solver. `formats` are the kind's own, by extension with its dot."""

    report: Callable[[Any, Any], Report]
    formats: Mapping[str, Format] = field(default_factory=dict)


def time_column(title: str, timeline: Timeline | None) -> Column:
    return Column(title, str(timeline.zone) if timeline else "slot")


def time_cell(slot: float, timeline: Timeline | None) -> Cell:
    return timeline.time(slot) if timeline else slot
