"""Points joined by lines, over two value axes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from gui.plots.axes import Axis
from gui.plots.chart import Chart
from gui.plots.figure import Figure
from gui.plots.layer import Frame, Layer
from gui.theme import Ink, theme

_REACH = 8
"""Pixels within which a point gives its tooltip."""


class Dot(NamedTuple):
    """A hollow dot stands for a value that is less sure."""

    x: float
    y: float
    tip: str = ""
    hollow: bool = False


class Curve(Layer):
    """`mark` is one of ● ■ ▲ ▼, so that curves differ by more than colour. It is on all dots, or the `marked`."""

    def __init__(
        self,
        dots: Sequence[Dot],
        name: str = "",
        ink: Ink = Ink.BLUE,
        mark: str = "●",
        joined: bool = True,
        marked: Sequence[int] | None = None,
    ) -> None:
        self._marked = range(len(dots)) if marked is None else marked
        self.dots, self.name, self.ink, self.mark, self._joined = dots, name, ink, mark, joined
        self._x, self._y = np.array([dot[:2] for dot in dots], float).reshape(-1, 2).T
        self._frame: Frame | None = None

    def extent(self) -> tuple[float, float] | None:
        return (float(self._y.min()), float(self._y.max())) if self.dots else None

    def tip(self, x: float, y: float) -> str:
        if not (self.dots and (frame := self._frame)):
            return ""
        distance = np.hypot(frame.x(self._x) - frame.x(x), frame.y(self._y) - frame.y(y))
        return self.dots[distance.argmin()].tip if distance.min() <= _REACH else ""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        self._frame = frame
        # The frame's own mapping stops at the edges, which would bend the lines that cross them.
        x = (self._x - frame.left) * frame.width / (frame.right - frame.left)
        points = [QPointF(*place) for place in zip(x.tolist(), frame.y(self._y).tolist(), strict=True)]
        color = theme().color(self.ink)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(color, 1.6))
        if self._joined:
            painter.drawPolyline(QPolygonF(points))
        for index in self._marked:
            painter.setBrush(theme().color(Ink.SURFACE) if self.dots[index].hollow else color)
            _draw_mark(painter, points[index], self.mark, 3 if len(self._marked) < 60 else 1.5)


class Ring(Layer):
    """Points out one place."""

    def __init__(self, x: float, y: float) -> None:
        self.x, self.y = x, y

    def paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme().color(Ink.TEXT), 1.2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(QPointF(frame.x(self.x), frame.y(self.y)), 7.5, 7.5)


def _draw_mark(painter: QPainter, centre: QPointF, mark: str, size: float) -> None:
    box = QRectF(centre.x() - size, centre.y() - size, 2 * size, 2 * size)
    if mark == "■":
        painter.drawRect(box)
    elif mark in "▲▼":
        down = size if mark == "▼" else -size
        corners = ((0, down), (-size, -down), (size, -down))
        painter.drawPolygon(QPolygonF([centre + QPointF(*corner) for corner in corners]))
    else:
        painter.drawEllipse(box)


class LinePlot(Figure):
    def __init__(self, name: str, bottom: Axis | None = None) -> None:
        super().__init__(name)
        self.chart = self.add_chart(Chart(bottom))

    def draw(
        self, layers: Sequence[Layer], x_title: str, y_title: str, span: tuple[float, float] | None = None
    ) -> None:
        """The x axis covers `span`, or else the curves."""
        across = (
            span or [dot.x for layer in layers if isinstance(layer, Curve) for dot in layer.dots] or (0, 1)
        )
        self.chart.draw(layers, unit=y_title)
        self.chart.bottom.set_title(x_title)
        self.chart.set_span(*with_margins(min(across), max(across)))


def with_margins(low: float, high: float) -> tuple[float, float]:
    room = (high - low) * 0.04 if high - low > 1e-9 * abs(high) else abs(high) * 0.05 or 1
    return low - room, high + room
