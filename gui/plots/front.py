"""Fronts with two objectives, of which the first is time."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from core.instances import Timeline
from core.ticks import time_ticks
from gui.plots.axes import Ticks, TimeAxis
from gui.plots.layer import Layer
from gui.plots.lines import Curve, Dot, LinePlot, with_margins

_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_CLICK = 4
"""Pixels that the mouse may move before a click becomes a drag."""


class FinishAxis(TimeAxis):
    """On a working calendar, a plan that ends where Monday begins has finished on Friday."""

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        timeline = self.timeline
        if not (timeline and timeline.calendar):
            return super().tickValues(low, high, size)
        clock = " %H:%M" * (timeline.slot_minutes < timeline.calendar.day_minutes)
        room = self._metrics.horizontalAdvance(f"28 May{clock}") + 12
        ends = {slot: timeline.end(slot) for slot, _ in time_ticks(None, max(low, 0), high, size / room)}
        self._labels = {slot: f"{end.day} {end:%b{clock}}" for slot, end in ends.items()}
        return [(1, list(self._labels))]


class FrontPlot(LinePlot):
    """`picked` carries the index of the dot that a click or an arrow key asks for."""

    picked = Signal(int)

    def __init__(self, name: str) -> None:
        self._time = FinishAxis()
        super().__init__(name, self._time)
        self._dots: Sequence[Dot] = ()
        self._chosen = 0
        self._span = (0.0, 0.0)
        self._pressed = QPointF()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def draw_fronts(self, layers: Sequence[Layer], timeline: Timeline | None, y_title: str) -> None:
        """The zoom stays for as long as the fronts begin and end where they did."""
        across = [dot.x for layer in layers if isinstance(layer, Curve) for dot in layer.dots] or [0]
        self._time.set_timeline(timeline)
        self._time.set_title("Finish" if timeline else "Duration (slots)")
        self.chart.draw(layers, unit=y_title)
        if (span := with_margins(min(across) - 0.5, max(across) + 0.5)) != self._span:
            self._span = span
            self.chart.set_span(*span)

    def offer(self, dots: Sequence[Dot], chosen: int) -> None:
        self._dots, self._chosen = dots, chosen

    def pixel(self, dot: Dot) -> QPointF:
        return QPointF(self.mapFromScene(self.chart.vb.mapViewToScene(QPointF(dot.x, dot.y))))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        still = (event.position() - self._pressed).manhattanLength() <= _CLICK
        if self._dots and still and event.button() == Qt.MouseButton.LeftButton:
            offsets = [self.pixel(dot) - event.position() for dot in self._dots]
            self.picked.emit(int(np.argmin([QPointF.dotProduct(each, each) for each in offsets])))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._dots and event.key() in _STEPS:
            self._chosen = min(max(self._chosen + _STEPS[event.key()], 0), len(self._dots) - 1)
            self.picked.emit(self._chosen)
        else:
            super().keyPressEvent(event)
