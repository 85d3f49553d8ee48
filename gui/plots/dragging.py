"""Selecting and dragging the bars of a Gantt chart. What a drop means is left to the owner."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from PySide6.QtCore import QEvent, QLineF, QObject, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication

from gui.plots.chart import Chart
from gui.plots.figure import Figure
from gui.plots.gantt import Bar, Bars, bar_height
from gui.plots.layer import Frame, Layer
from gui.theme import Ink, theme

_REACH = 4
"""Pixels by which the pointer may miss a bar."""


class Drag(NamedTuple):
    """The bar is held at `row` and would begin at `start`. `across` says that it moved mostly up or down."""

    bar: Bar
    row: int
    start: float
    across: bool


class Landing(NamedTuple):
    """The drop indicator: a line above a `row`, a line at a `time`, or both, and what dropping would do."""

    text: str
    row: int | None = None
    time: float | None = None


@dataclass(frozen=True)
class _Grip:
    bar: Bar
    pixel: QPoint
    time: float


class BarDragger(QObject):
    """Makes the bars that have a `key` movable. Elsewhere, dragging still pans.

    `aim(drag)` says where a drag would land, or None if dropping there would change nothing.
    Up and Down select a bar, Alt with an arrow nudges it, and Escape gives up a drag.
    With `keeps_row`, a bar moves only along time.
    """

    selected = Signal(str)
    dropped = Signal(object)  # Drag
    nudged = Signal(str, int)  # The key, and -1 for up or earlier, or 1.

    def __init__(
        self, figure: Figure, aim: Callable[[Drag], Landing | None], keeps_row: bool = False
    ) -> None:
        super().__init__(figure)
        self.key = ""
        self.drag: Drag | None = None
        self.landing: Landing | None = None
        self._figure, self._aim, self._keeps_row = figure, aim, keeps_row
        self._grip: _Grip | None = None
        figure.overlay = _Marks(self)
        for chart in figure.charts:
            chart.vb.drawing.overlay = figure.overlay
        figure.installEventFilter(self)
        figure.viewport().installEventFilter(self)

    def select(self, key: str) -> None:
        if key != self.key:
            self.key = key
            self.selected.emit(key)
        self.reveal()

    def reveal(self) -> None:
        """Scroll to the selected bar's row."""
        if (chart := self._chart()) and (bar := self.selection()):
            top, bottom = chart.vb.viewRange()[1]
            chart.vb.translateBy(y=min(bar.row - top, 0) + max(bar.row + 1 - bottom, 0))
        self._figure.viewport().update()

    def selection(self) -> Bar | None:
        return next((bar for bar in self._bars() if bar.key == self.key), None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent) and kind == QEvent.Type.KeyPress:
            return self._key(event)
        if not isinstance(event, QMouseEvent) or watched is self._figure:
            return False
        pixel, left = event.position().toPoint(), event.button() == Qt.MouseButton.LeftButton
        if kind == QEvent.Type.MouseMove:
            return self._move(pixel)
        if left and kind in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick):
            return self._press(pixel)
        return left and kind == QEvent.Type.MouseButtonRelease and self._release(pixel)

    def _chart(self) -> Chart | None:
        return next((chart for chart in self._figure.charts if _movable(chart)), None)

    def _bars(self) -> list[Bar]:
        chart = self._chart()
        return [bar for layer in _movable(chart) for bar in layer.bars if bar.key] if chart else []

    def _data(self, chart: Chart, pixel: QPoint) -> QPointF:
        return chart.vb.mapSceneToView(self._figure.mapToScene(pixel))

    def _grip_at(self, pixel: QPoint) -> _Grip | None:
        chart = self._chart()
        if chart is None or not chart.vb.sceneBoundingRect().contains(self._figure.mapToScene(pixel)):
            return None
        point = self._data(chart, pixel)
        reach = _REACH * chart.vb.viewRect().width() / chart.vb.width()
        for layer in reversed(_movable(chart)):
            if (bar := layer.at(point.x(), point.y(), reach)) and bar.key:
                return _Grip(bar, pixel, point.x())
        return None

    def _press(self, pixel: QPoint) -> bool:
        self._grip = self._grip_at(pixel)
        if self._grip:
            self._figure.setFocus()
            self.select(self._grip.bar.key)
        return self._grip is not None

    def _move(self, pixel: QPoint) -> bool:
        grip, chart, viewport = self._grip, self._chart(), self._figure.viewport()
        if grip is None or chart is None:
            viewport.setCursor(
                Qt.CursorShape.OpenHandCursor if self._grip_at(pixel) else Qt.CursorShape.ArrowCursor
            )
            return False
        way = pixel - grip.pixel
        if self.drag or way.manhattanLength() >= QApplication.startDragDistance() / 2:
            point = self._data(chart, pixel)
            row = min(max(int(point.y()), 0), len(chart.left.rows) - 1)
            row = grip.bar.row if self._keeps_row else row
            start = grip.bar.start + point.x() - grip.time
            self.drag = Drag(grip.bar, row, start, abs(way.y()) > abs(way.x()))
            self.landing = self._aim(self.drag)
            viewport.setCursor(Qt.CursorShape.ClosedHandCursor)
            viewport.update()
        return True

    def _release(self, pixel: QPoint) -> bool:
        if self._grip is None:
            return False
        self._move(pixel)
        drag = self.drag if self.landing else None
        self._let_go()
        if drag:
            self.dropped.emit(drag)
        return True

    def _let_go(self) -> None:
        self._grip = self.drag = self.landing = None
        self._figure.viewport().unsetCursor()
        self._figure.viewport().update()

    def _key(self, event: QKeyEvent) -> bool:
        key = event.key()
        rows: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
        steps: dict[int, int] = rows | {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
        if key == Qt.Key.Key_Escape and self._grip:
            self._let_go()
        elif key in steps and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            if self.selection():
                self.nudged.emit(self.key, steps[key])
        elif key in rows and (
            keys := [bar.key for bar in sorted(self._bars(), key=lambda b: (b.row, b.start))]
        ):
            place = keys.index(self.key) + rows[key] if self.key in keys else 0
            self.select(keys[min(max(place, 0), len(keys) - 1)])
        else:
            return False
        return True


def _movable(chart: Chart) -> list[Bars]:
    return [layer for layer in chart.layers if isinstance(layer, Bars) and layer.movable]


class _Marks(Layer):
    """The selection, the bar in hand and the drop indicator."""

    def __init__(self, dragger: BarDragger) -> None:
        self._dragger = dragger

    def paint(self, painter: QPainter, frame: Frame) -> None:
        drag, landing = self._dragger.drag, self._dragger.landing
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if bar := self._dragger.selection():
            top, bottom = frame.y(bar.row), frame.y(bar.row + 1)
            painter.fillRect(QRectF(0, top, frame.width, bottom - top), theme().color(Ink.ACCENT, 0.1))
            painter.setPen(QPen(theme().color(Ink.TEXT), 1.5))
            painter.drawRoundedRect(_box(bar, frame), 3, 3)
        if drag is None:
            return
        end = drag.start + drag.bar.end - drag.bar.start
        held = _box(replace(drag.bar, row=drag.row, start=drag.start, end=end), frame)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme().color(Ink.BLUE, 0.5))
        painter.drawRoundedRect(held, 3, 3)
        if landing:
            painter.setPen(QPen(theme().color(Ink.RED), 2))
            if landing.row is not None:
                y = min(max(frame.y(landing.row), 1), frame.height - 1)
                painter.drawLine(QLineF(0, y, frame.width, y))
            if landing.time is not None:
                x = min(max(frame.x(landing.time), 1), frame.width - 1)
                painter.drawLine(QLineF(x, 0, x, frame.height))
            _caption(painter, frame, held, landing.text)


def _box(bar: Bar, frame: Frame) -> QRectF:
    height, left = bar_height(frame), frame.x(bar.start)
    return QRectF(left, frame.y(bar.row + 0.5) - height / 2, max(frame.x(bar.end) - left - 1, 2), height)


def _caption(painter: QPainter, frame: Frame, beside: QRectF, text: str) -> None:
    metrics = painter.fontMetrics()
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(frame.width / 2))
    width, height = metrics.horizontalAdvance(text) + 12, metrics.height() + 4
    fits_right = beside.right() + 8 + width <= frame.width
    x = beside.right() + 8 if fits_right else max(beside.left() - 8 - width, 0)
    box = QRectF(x, min(max(beside.center().y() - height / 2, 0), frame.height - height), width, height)
    painter.setPen(theme().color(Ink.BORDER))
    painter.setBrush(theme().color(Ink.SURFACE))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(theme().color(Ink.TEXT))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)
