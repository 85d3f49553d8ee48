"""The bars of a Gantt chart, all drawn by one layer. Row r lies between r and r + 1."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from core.arrays import Ints
from gui.plots.layer import Frame, Layer
from gui.plots.strokes import fill_boxes
from gui.theme import Ink, theme

_TALLEST = 26


@dataclass(frozen=True)
class Bar:
    """`label` is written inside the bar when it fits, so labels cannot collide. Failing that, `short` is.

    A bar with a `key` can be selected and moved; see `BarDragger`.
    """

    row: int
    start: float
    end: float
    label: str = ""
    tip: str | Callable[[], str] = ""  # Wording a thousand tips in advance would stall the window.
    ink: Ink | None = None
    short: str = ""
    key: str = ""

    def told(self) -> str:
        return self.tip if isinstance(self.tip, str) else self.tip()


class Bars(Layer):
    """Faint bars behind solid ones serve as the windows in which jobs may run."""

    def __init__(self, bars: Sequence[Bar], name: str = "", ink: Ink = Ink.BLUE, opacity: float = 1) -> None:
        self.bars, self.name, self.ink, self.opacity = bars, name, ink, opacity
        places = np.array([(bar.row, bar.start, bar.end) for bar in bars], float).reshape(-1, 3)
        self._row, self._start, self._end = places.T
        self.movable = any(bar.key for bar in bars)

    def at(self, x: float, y: float, reach: float = 0) -> Bar | None:
        hits = np.flatnonzero(
            (self._row == np.floor(y)) & (self._start - reach <= x) & (x <= self._end + reach)
        )
        return self.bars[hits[-1]] if len(hits) else None

    def tip(self, x: float, y: float) -> str:
        bar = self.at(x, y)
        return bar.told() if bar else ""

    def _visible(self, frame: Frame) -> Ints:
        return np.flatnonzero(
            (self._end >= frame.left)
            & (self._start <= frame.right)
            & (self._row + 1 > frame.top)
            & (self._row < frame.bottom)
        )

    def paint(self, painter: QPainter, frame: Frame) -> None:
        visible = self._visible(frame)
        pitch = frame.height / (frame.bottom - frame.top)
        height = bar_height(frame)
        left = frame.x(self._start[visible])
        width = np.maximum(frame.x(self._end[visible]) - left - 1, 1.5)
        top = (self._row[visible] + 0.5 - frame.top) * pitch - height / 2
        rounded = height >= 6
        # Thin bars overlap, and translucent ones would add up to a solid colour.
        shade = theme().color if rounded else theme().tint
        colors = {ink: shade(ink, self.opacity) for ink in Ink}
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, rounded)
        if not rounded:
            boxes = np.column_stack([left, top, width, np.full(len(left), height)])
            inks = [self.bars[index].ink or self.ink for index in visible.tolist()]
            for ink in dict.fromkeys(inks):
                fill_boxes(painter, boxes[[each is ink for each in inks]], colors[ink])
            return
        for index, x, y, w in zip(visible.tolist(), left.tolist(), top.tolist(), width.tolist(), strict=True):
            bar, box = self.bars[index], QRectF(x, y, w, height)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colors[bar.ink or self.ink])
            painter.drawRoundedRect(box, 3, 3)
            _write_inside(painter, box, bar)


class Milestones(Bars):
    """A symbol at the start of each bar, which keeps its size at any zoom."""

    mark = "◆"
    _corners: tuple[tuple[float, float], ...] = ((0, -1), (1, 0), (0, 1), (-1, 0))
    _reach = 0.0

    def tip(self, x: float, y: float) -> str:
        bar = self.at(x, y, self._reach)
        return bar.told() if bar else ""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        size = min(bar_height(frame) / 2 + 1, 8)
        self._reach = size * (frame.right - frame.left) / frame.width
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme().color(Ink.SURFACE))
        for bar in (self.bars[index] for index in self._visible(frame).tolist()):
            x = min(max(frame.x(bar.start), size), frame.width - size)
            y = frame.y(bar.row + 0.5)
            painter.setBrush(theme().color(bar.ink or self.ink, self.opacity))
            painter.drawPolygon([QPointF(x + dx * size, y + dy * size) for dx, dy in self._corners])


class Pins(Milestones):
    mark = "▼"
    _corners = ((-0.9, -1.1), (0.9, -1.1), (0, 0.7))


class Links(Layer):
    """Lines from the middle of one bar to the middle of another. List them first, to draw them behind."""

    def __init__(self, pairs: Sequence[tuple[Bar, Bar]], ink: Ink = Ink.MUTED) -> None:
        self.ink = ink
        middles = [((bar.start + bar.end) / 2, bar.row + 0.5) for pair in pairs for bar in pair]
        self._ends = np.array(middles, float).reshape(-1, 2)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        # Not `frame.x`, whose clipping would bend a line that leaves the chart.
        scale = frame.width / (frame.right - frame.left), frame.height / (frame.bottom - frame.top)
        lines = ((self._ends - (frame.left, frame.top)) * scale).reshape(-1, 4)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme().color(self.ink, 0.7))
        painter.drawLines([QLineF(*line) for line in lines.tolist()])


def bar_height(frame: Frame) -> float:
    return min(max(frame.height / (frame.bottom - frame.top) * 0.78, 1.5), _TALLEST)


def _write_inside(painter: QPainter, box: QRectF, bar: Bar) -> None:
    metrics = painter.fontMetrics()
    label = bar.label if metrics.horizontalAdvance(bar.label) + 6 <= box.width() else bar.short
    if label and metrics.height() <= box.height() + 2 and metrics.horizontalAdvance(label) <= box.width():
        painter.setPen(theme().color(Ink.ON_ACCENT))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, label)
