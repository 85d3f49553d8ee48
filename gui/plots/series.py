"""Values that hold from one edge to the next. Drawing costs time per pixel, not per value."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from core.arrays import Floats
from core.wording import number
from gui.plots.layer import Frame, Layer
from gui.plots.strokes import draw_lines, fill_boxes
from gui.theme import Ink, theme


class Band(Layer):
    """The area between two step series. Edges default to slots, and NaN leaves a gap.

    Tooltips give the upper value as `text` writes it, after `label` or else the name.
    """

    def __init__(
        self,
        low: ArrayLike,
        high: ArrayLike,
        name: str = "",
        ink: Ink = Ink.BLUE,
        *,
        edges: ArrayLike | None = None,
        opacity: float = 0.28,
        label: str = "",
        text: Callable[[float], str] = number,
    ) -> None:
        self.low, self.high = np.broadcast_arrays(np.asarray(low, float), np.asarray(high, float))
        self.edges = np.arange(len(self.high) + 1.0) if edges is None else np.asarray(edges, float)
        self.name, self.ink, self.opacity, self._text = name, ink, opacity, text
        self._label = label or name

    def extent(self) -> tuple[float, float] | None:
        values = np.concatenate([self.low, self.high])
        values = values[np.isfinite(values)]
        return (float(values.min()), float(values.max())) if len(values) else None

    def tip(self, x: float, y: float) -> str:
        step = int(np.searchsorted(self.edges, x, side="right")) - 1
        if self._label and 0 <= step < len(self.high) and np.isfinite(self.high[step]):
            return f"{self._label}: {self._text(float(self.high[step]))}"
        return ""

    def columns(self, frame: Frame) -> Floats:
        """Left, right, top and bottom pixels of each visible step. Steps within a pixel are merged."""
        first = max(0, int(np.searchsorted(self.edges, frame.left, side="right")) - 1)
        last = min(len(self.high), int(np.searchsorted(self.edges, frame.right)))
        if first >= last:
            return np.empty((0, 4))
        x = np.round(frame.x(self.edges[first : last + 1]))
        starts = np.flatnonzero(np.diff(x[:-1], prepend=-np.inf))
        top = frame.y(np.fmax.reduceat(self.high[first:last], starts))
        bottom = frame.y(np.fmin.reduceat(self.low[first:last], starts))
        return np.column_stack([x[starts], np.append(x[starts[1:]], x[-1]), top, bottom])

    def paint(self, painter: QPainter, frame: Frame) -> None:
        columns = self.columns(frame)
        left, right, top, bottom = columns[np.isfinite(columns).all(axis=1)].T
        boxes = np.column_stack([left, top, right - left, bottom - top])
        fill_boxes(painter, boxes, theme().color(self.ink, self.opacity))


class Steps(Band):
    """A step line, which may be `dashed`."""

    mark = "━"

    def __init__(
        self,
        values: ArrayLike,
        name: str = "",
        ink: Ink = Ink.BLUE,
        *,
        edges: ArrayLike | None = None,
        text: Callable[[float], str] = number,
        label: str = "",
        dashed: bool = False,
    ) -> None:
        super().__init__(values, values, name, ink, edges=edges, opacity=1.0, label=label, text=text)
        self._style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine

    def paint(self, painter: QPainter, frame: Frame) -> None:
        columns = self.columns(frame)
        left, right, top, bottom = columns.T
        rise_top, rise_bottom = top.copy(), bottom.copy()
        rise_top[1:], rise_bottom[1:] = np.fmin(top[1:], bottom[:-1]), np.fmax(bottom[1:], top[:-1])
        lines = np.vstack(
            [np.column_stack([left, top, right, top]), np.column_stack([left, rise_top, left, rise_bottom])]
        )[np.tile(np.isfinite(top), 2)]
        crowded = len(columns) > frame.width / 3
        painter.setPen(QPen(theme().color(self.ink), 1 if crowded else 2, self._style))
        draw_lines(painter, lines)


class Shading(Layer):
    """Hatching over the whole height of some slots, such as those in which nothing may run."""

    ink = Ink.MUTED
    mark = "▨"

    def __init__(self, slots: Iterable[int], name: str = "") -> None:
        self.name = name
        self._slots = frozenset(slots)
        shaded = np.full(max(self._slots, default=-1) + 1, np.nan)
        shaded[list(self._slots)] = 0
        self._band = Band(shaded, shaded)

    def tip(self, x: float, y: float) -> str:
        return self.name if int(x) in self._slots else ""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        columns = self._band.columns(frame)
        painter.setPen(Qt.PenStyle.NoPen)
        brush = painter.brush()
        brush.setStyle(Qt.BrushStyle.BDiagPattern)
        brush.setColor(theme().color(self.ink, 0.3))
        painter.setBrush(brush)
        spans = columns[np.isfinite(columns[:, 2]), :2].tolist()
        painter.drawRects([QRectF(left, 0, right - left, frame.height) for left, right in spans])
