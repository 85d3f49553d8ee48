"""Parallel coordinates: an upright axis for each objective, and a line across them for each plan."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen, QPolygonF

from core.arrays import Floats
from gui.plots.chart import Chart
from gui.plots.figure import Figure
from gui.plots.layer import Frame, Key, Layer
from gui.theme import Ink, theme

_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_CLICK = 4
"""Pixels that the mouse may move before a click becomes a drag."""
_GRIP = 16
"""Pixels from an axis within which a drag filters it."""
_MOST_SEGMENTS = 250
"""Between two axes. More would take long to draw and could not be told apart."""

Range = tuple[float, float]


class Dimension(NamedTuple):
    """`title` has up to two lines. `text` writes a value briefly."""

    title: str
    text: Callable[[float], str]
    meaning: str = ""


class Strands(NamedTuple):
    """`values` has a row for each line and a column for each axis."""

    values: Floats
    name: str = ""
    ink: Ink = Ink.BLUE


class _Web(Layer):
    """Draws the axes and all strands, since they share the scales."""

    def __init__(self) -> None:
        self.dimensions: Sequence[Dimension] = ()
        self.groups: Sequence[Strands] = ()
        self.filters: dict[int, Range] = {}
        self.chosen: int | None = None
        self.low = self.high = np.zeros(0)
        self.area = QRectF(0, 0, 1, 1)

    def passes(self, values: Floats) -> np.ndarray:
        kept = np.ones(len(values), bool)
        for axis, (least, most) in self.filters.items():
            kept &= (least <= values[:, axis]) & (values[:, axis] <= most)
        return kept

    def across(self) -> Floats:
        count = len(self.dimensions)
        return (np.arange(count) + 0.5) * self.area.width() / count

    def heights(self, values: Floats) -> Floats:
        spread = self.high - self.low
        shares = (values - self.low) / np.where(spread, spread, 1)
        return self.area.bottom() - np.clip(shares, 0, 1) * self.area.height()

    def value(self, axis: int, y: float) -> float:
        """Beyond either end there is no limit, so that plans found later are not shut out."""
        share = (self.area.bottom() - y) / self.area.height()
        if not 0 < share < 1:
            return np.inf if share > 0 else -np.inf
        return float(self.low[axis] + share * (self.high[axis] - self.low[axis]))

    def paint(self, painter: QPainter, frame: Frame) -> None:
        line = painter.fontMetrics().height()
        self.area = QRectF(0, 3 * line + 8, frame.width, max(frame.height - 5 * line - 16, 1))
        if not self.groups:
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for group in self.groups:
            self._strands(painter, group.values[~self.passes(group.values)], Ink.BORDER, 0.6)
        for group in self.groups:
            kept = group.values[self.passes(group.values)]
            self._strands(painter, kept, group.ink, min(0.8, max(0.14, 2.5 / (len(kept) + 1) ** 0.5)))
        for axis, x in enumerate(self.across().tolist()):
            self._axis(painter, axis, x, line)
        if self.chosen is not None:
            self._highlight(painter, self.groups[0].values[self.chosen], line)

    def _strands(self, painter: QPainter, values: Floats, ink: Ink, opacity: float) -> None:
        x, y = self.across(), self.heights(values).round()
        painter.setPen(QPen(theme().color(ink, opacity), 2 if len(values) == 1 else 0))
        for axis in range(len(x) - 1):
            ends = np.unique(y[:, axis : axis + 2], axis=0)
            ends = ends[:: len(ends) // _MOST_SEGMENTS + 1]
            painter.drawLines([QLineF(x[axis], left, x[axis + 1], right) for left, right in ends.tolist()])

    def _write(self, painter: QPainter, x: float, top: float, text: str, ink: Ink) -> None:
        metrics, width = painter.fontMetrics(), self.area.width() / len(self.dimensions)
        painter.setPen(theme().color(ink))
        painter.drawText(
            QRectF(x - width / 2, top, width, metrics.height()),
            Qt.AlignmentFlag.AlignCenter,
            metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(width)),
        )

    def _axis(self, painter: QPainter, axis: int, x: float, line: int) -> None:
        dimension, top, bottom = self.dimensions[axis], self.area.top(), self.area.bottom()
        painter.setPen(QPen(theme().color(Ink.MUTED), 1))
        painter.drawLine(QLineF(x, top, x, bottom))
        if axis in self.filters:
            ends = np.repeat(np.array(self.filters[axis])[:, None], len(self.dimensions), axis=1)
            lower, upper = self.heights(ends)[:, axis].tolist()
            painter.setPen(QPen(theme().color(Ink.ACCENT), 1.2))
            painter.setBrush(theme().color(Ink.ACCENT, 0.3))
            painter.drawRoundedRect(QRectF(x - 6, upper - 2, 12, lower - upper + 4), 3, 3)
        for index, words in enumerate(dimension.title.split("\n")):
            self._write(painter, x, index * line, words, Ink.TEXT)
        if self.high[axis] > self.low[axis]:
            self._write(painter, x, top - line - 5, dimension.text(self.high[axis]), Ink.MUTED)
        self._write(painter, x, bottom + 5, dimension.text(self.low[axis]), Ink.MUTED)

    def _highlight(self, painter: QPainter, values: Floats, line: int) -> None:
        points = [QPointF(x, y) for x, y in zip(self.across(), self.heights(values), strict=True)]
        for ink, width in ((Ink.SURFACE, 5), (Ink.RED, 2.5)):
            painter.setPen(QPen(theme().color(ink), width))
            painter.drawPolyline(QPolygonF(points))
        painter.setBrush(theme().color(Ink.RED))
        for point in points:
            painter.drawEllipse(point, 2.5, 2.5)
        font = painter.font()
        font.setBold(True)
        painter.setFont(font)
        for point, dimension, value in zip(points, self.dimensions, values, strict=True):
            self._write(painter, point.x(), self.area.bottom() + line + 6, dimension.text(value), Ink.RED)


class ParallelPlot(Figure):
    """A drag along an axis filters it, and `filtered` follows. Filters outlast `draw`.

    `picked` carries the line of the first group that a click, an arrow key or a filter asks for.
    """

    picked = Signal(int)
    filtered = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.chart, self._web = self.add_chart(Chart()), _Web()
        self._pressed: QPointF | None = None
        self.ci.setContentsMargins(2, 2, 2, 2)
        self.chart.left.hide()
        self.chart.left.setWidth(0)
        self.chart.bottom.hide()
        self.chart.bottom.setHeight(0)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def groups(self) -> Sequence[Strands]:
        return self._web.groups

    @property
    def filters(self) -> dict[int, Range]:
        return dict(self._web.filters)

    @property
    def kept(self) -> list[int]:
        """The lines of the first group that pass the filters."""
        return np.flatnonzero(self._web.passes(self.groups[0].values)).tolist() if self.groups else []

    def draw(
        self,
        heading: str,
        dimensions: Sequence[Dimension],
        groups: Sequence[Strands],
        chosen: int | None = None,
    ) -> None:
        web = self._web
        web.dimensions, web.groups, web.chosen = dimensions, groups, chosen
        if groups:
            values = np.vstack([group.values for group in groups])
            web.low, web.high = values.min(axis=0), values.max(axis=0)
        keys = [Key(group.name, group.ink, "―") for group in groups]
        keys += [Key("Chosen", Ink.RED, "●")] * (chosen is not None)
        self.chart.draw([web, *keys], heading)

    def set_filters(self, filters: dict[int, Range]) -> None:
        self._web.filters = filters
        self.chart.vb.drawing.update()
        self.filtered.emit()

    def show_all(self) -> None:
        self.set_filters({})

    def pixel(self, axis: int, value: float) -> QPointF:
        web = self._web
        place = QPointF(web.across()[axis], web.heights(np.full(len(web.dimensions), value))[axis])
        return QPointF(self.mapFromScene(self.chart.vb.mapToScene(place)))

    def _inside(self, position: QPointF) -> QPointF:
        return self.chart.vb.mapFromScene(self.mapToScene(position.toPoint()))

    def _axis_near(self, point: QPointF) -> int:
        return int(np.abs(self._web.across() - point.x()).argmin())

    def _place(self, chart: Chart, x: float) -> str:
        dimensions = self._web.dimensions  # The x axis spans 0 to 1, since nothing sets it.
        return dimensions[min(int(x * len(dimensions)), len(dimensions) - 1)].meaning if dimensions else ""

    def _dragged(self, event: QMouseEvent) -> bool:
        moved = self._pressed is not None and self._inside(event.position()) - self._pressed
        return isinstance(moved, QPointF) and moved.manhattanLength() > _CLICK

    def mousePressEvent(self, event: QMouseEvent) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        self._pressed = self._inside(event.position()) if left and self.groups else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (start := self._pressed) is None or not self._dragged(event):
            return
        web, axis = self._web, self._axis_near(start)
        if abs(web.across()[axis] - start.x()) <= _GRIP:
            least, most = sorted(web.value(axis, end.y()) for end in (start, self._inside(event.position())))
            self.set_filters(web.filters | {axis: (least, most)})

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        web, dragged, start, kept = self._web, self._dragged(event), self._pressed, self.kept
        self._pressed = None
        if start is None or web.chosen is None or not kept or (dragged and web.chosen in kept):
            return
        heights = web.heights(self.groups[0].values)
        if dragged:
            distances = np.square(heights[kept] - heights[web.chosen]).sum(axis=1)
        else:
            distances = np.abs([np.interp(start.x(), web.across(), heights[n]) - start.y() for n in kept])
        self.picked.emit(kept[int(distances.argmin())])

    def wheelEvent(self, event: object) -> None:
        """There is nothing to zoom."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = self._web.chosen
        if chosen is not None and (step := _STEPS.get(event.key())):
            if further := [line for line in self.kept[::step] if (line - chosen) * step > 0]:
                self._web.chosen = further[0]
                self.picked.emit(further[0])
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_Escape) and self._web.filters:
            self.show_all()
        else:
            event.ignore()
