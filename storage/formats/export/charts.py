"""A report's charts as SVG."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import cycle, pairwise

import numpy as np

from core.arrays import Floats
from core.instances import Timeline
from core.report import (
    BarChart,
    BoxChart,
    Chart,
    Column,
    GanttChart,
    LineChart,
    ScatterChart,
    StepChart,
    time_column,
)
from core.ticks import power_ticks, time_ticks
from storage.formats.export.canvas import Canvas, Span, value_ticks
from storage.formats.export.text import cell_text

_COLORS = ("#2a6fbb", "#d9730d", "#2e8b62", "#8a5cc2", "#b8487a", "#6b7785")
_BAND, _LIMIT, _MEDIAN = "#c9dcf2", "#c0392b", "#1c2430"
_ROW_HEIGHT, _ROWS_PER_PICTURE = 18, 40


def pictures(chart: Chart, timeline: Timeline | None) -> list[str]:
    """Several, if the chart is too long for a page."""
    match chart:
        case StepChart():
            return [_steps(chart, timeline)]
        case GanttChart():
            return list(_gantt(chart, timeline))
        case BarChart():
            return [_bars(chart)] if chart.bars else []
        case ScatterChart():
            return [_scatter(chart)]
        case BoxChart():
            return [_boxes(chart)]
        case LineChart():
            return [_lines(chart)]


def _time_axis(canvas: Canvas, timeline: Timeline | None, horizon: float) -> None:
    canvas.bottom_axis(time_ticks(timeline, 0, horizon, 8), time_column("Time", timeline).heading)


def _stairs(edges: Sequence[float], values: Sequence[float] | Floats) -> list[Span]:
    changes = [0, *(np.flatnonzero(np.diff(values)) + 1).tolist(), len(values)]
    return [(edges[at], values[start]) for start, end in pairwise(changes) for at in (start, end)]


def _steps(chart: StepChart, timeline: Timeline | None) -> str:
    levels = np.array([series.values for series in chart.series], float)
    edges = chart.edges or range(levels.shape[1] + 1)
    horizon, stairs = edges[-1], partial(_stairs, edges)
    if chart.stacked:
        levels = np.vstack([np.zeros(levels.shape[1]), levels.cumsum(axis=0)])
    drawn = np.vstack([levels, *(extra.values for extra in (chart.band, chart.limit) if extra)])
    ticks = value_ticks([drawn.min(), drawn.max()])
    title = Column(chart.title, chart.unit).heading
    canvas = Canvas(title, 90 if chart.stacked else 120, (0, horizon), (ticks[0][0], ticks[-1][0]))
    _time_axis(canvas, timeline, horizon)
    canvas.left_axis(ticks)
    legend = list(zip((series.name for series in chart.series), cycle(_COLORS)))
    if chart.band:
        canvas.area(stairs(chart.band.values) + stairs(chart.series[0].values)[::-1], _BAND)
    for index, (_, color) in enumerate(legend):
        if chart.stacked:
            canvas.area(stairs(levels[index + 1]) + stairs(levels[index])[::-1], color)
        else:
            canvas.line(stairs(levels[index]), color)
    if chart.limit:
        canvas.line(stairs(chart.limit.values), _LIMIT, dashed=True)
    extras = [(extra.name, color) for extra, color in ((chart.band, _BAND), (chart.limit, _LIMIT)) if extra]
    canvas.legend(legend + extras)
    return canvas.svg()


def _rows(title: str, names: Sequence[str], across: Span) -> Canvas:
    canvas = Canvas(title, _ROW_HEIGHT * len(names), across, (len(names), 0))
    canvas.left_axis((row + 0.5, name) for row, name in enumerate(names))
    return canvas


def _gantt(chart: GanttChart, timeline: Timeline | None) -> Iterator[str]:
    for first in range(0, len(chart.lanes), _ROWS_PER_PICTURE):
        lanes = chart.lanes[first : first + _ROWS_PER_PICTURE]
        title = f"{chart.title} (continued)" if first else chart.title
        canvas = _rows(title, [lane.name for lane in lanes], (0, chart.horizon))
        if chart.axis:
            canvas.bottom_axis(time_ticks(None, 0, chart.horizon, 8), chart.axis)
        else:
            _time_axis(canvas, timeline, chart.horizon)
        for row, lane in enumerate(lanes):
            for start, end in lane.bars:
                canvas.bar(row, start, end, _COLORS[0])
        yield canvas.svg()


def _bars(chart: BarChart) -> str:
    ticks = value_ticks([0, *(value for _, value in chart.bars)])
    names = [f"{name}: {cell_text(value)}" for name, value in chart.bars]
    canvas = _rows(Column(chart.title, chart.unit).heading, names, (ticks[0][0], ticks[-1][0]))
    canvas.bottom_axis(ticks, "")
    for (row, (_, value)), color in zip(enumerate(chart.bars), cycle(_COLORS)):
        canvas.bar(row, 0, value, color)
    return canvas.svg()


def _scatter(chart: ScatterChart) -> str:
    across, up = (value_ticks([point[axis] for point in chart.points]) for axis in (0, 1))
    title = f"{chart.title}: {chart.y.heading}"
    canvas = Canvas(title, 220, (across[0][0], across[-1][0]), (up[0][0], up[-1][0]))
    canvas.bottom_axis(across, chart.x.heading)
    canvas.left_axis(up)
    for point in chart.points:
        canvas.dot(*point, 3, _COLORS[0])
    if chart.chosen is not None:
        canvas.dot(*chart.points[chart.chosen], 5, _COLORS[1])
        canvas.legend([("This plan", _COLORS[1])])
    return canvas.svg()


def _boxes(chart: BoxChart) -> str:
    ticks = value_ticks(chart.ends)
    canvas = _rows(chart.value.heading, [box.name for box in chart.boxes], (ticks[0][0], ticks[-1][0]))
    canvas.bottom_axis(ticks, "")
    for (row, box), color in zip(enumerate(chart.boxes), cycle(_COLORS)):
        canvas.line([(box.least, row + 0.5), (box.most, row + 0.5)], color)
        canvas.bar(row, box.lower, box.upper, color)
        canvas.line([(box.median, row + 0.1), (box.median, row + 0.9)], _MEDIAN, 2)
        for value in box.outliers:
            canvas.dot(value, row + 0.5, 2, color)
    return canvas.svg()


def _lines(chart: LineChart) -> str:
    paths = [chart.path(line) for line in chart.lines]
    across, up = (value_ticks([point[axis] for path in paths for point in path]) for axis in (0, 1))
    canvas = Canvas(
        f"{chart.title}: {chart.y.heading}", 180, (across[0][0], across[-1][0]), (up[0][0], up[-1][0])
    )
    canvas.bottom_axis(power_ticks(0, across[-1][0]) if chart.logarithmic else across, chart.x.heading)
    canvas.left_axis(up)
    for index, (path, color) in enumerate(zip(paths, cycle(_COLORS))):
        canvas.line(path, color, dashed=index >= len(_COLORS))
        for point in () if chart.steps else path:
            canvas.dot(*point, 2, color)
    names = (line.name + " (dashed)" * (index >= len(_COLORS)) for index, line in enumerate(chart.lines))
    canvas.legend(list(zip(names, cycle(_COLORS))))
    return canvas.svg()
