"""Axes for values, for time and for named rows."""

import html
import math
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QApplication

from core.instances import Timeline
from core.ticks import power_ticks, time_ticks
from gui.theme import Ink, theme

_NARROWEST = 72

Ticks = list[tuple[float, list[float]]]


def plot_font() -> QFont:
    font = QApplication.font()
    font.setPointSizeF(max(font.pointSizeF() - 1, 8))
    return font


class Axis(pg.AxisItem):
    """One level of ticks with faint grid lines. With `rows` set, it names them instead of counting."""

    _written = ""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.rows: Sequence[str] = ()
        self._title = ""
        self._metrics = QFontMetrics(plot_font())
        self.enableAutoSIPrefix(False)
        self.setStyle(tickFont=plot_font(), tickLength=0, maxTickLevel=0, tickTextOffset=5)
        self.label.setFont(plot_font())

    def set_title(self, title: str) -> None:
        self._title = title
        self.restyle()

    def restyle(self) -> None:
        self.setPen(theme().color(Ink.BORDER))
        self.setTickPen(theme().color(Ink.HOVER))
        self.setGrid(False if self.rows else 255)
        self.setTextPen(theme().color(Ink.MUTED))
        self.setLabel(html.escape(self._title), color=theme().colors[Ink.MUTED])

    def _updateLabel(self) -> None:
        """pyqtgraph lays the title out afresh whenever any pen is set."""
        if (title := self.labelString() if self.labelText else "") != self._written:
            self._written = title
            self.label.setHtml(title)
        self._adjustSize()
        self.picture = None
        self.update()

    def boundingRect(self) -> QRectF:
        """pyqtgraph drops the labels that reach beyond this, as those at either end do."""
        across, along = (0, 8) if self.orientation == "left" else (40, 0)
        return super().boundingRect().adjusted(-across, -along, across // 4, along)

    def resizeEvent(self, event: Any = None) -> None:
        super().resizeEvent(event)
        if self.orientation == "left" and self.label is not None:
            # An axis widened to line up with rows of names keeps its title beside its numbers.
            self.label.setX(self.width() - _NARROWEST - 4)

    def wanted_width(self) -> int:
        widest = max(map(self._metrics.horizontalAdvance, self.rows), default=0)
        return min(max(widest + 14, _NARROWEST), 170)

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        low, high = sorted((low, high))
        if size <= 0 or not low < high:
            return []
        if self.rows:
            every = math.ceil(self._metrics.height() * 0.9 * (high - low) / size)
            rows = range(int(max(low, 0)) // every * every, min(len(self.rows), math.ceil(high)), every)
            return [(every, [row + 0.5 for row in rows if low <= row + 0.5 <= high])]
        least = (high - low) / max(size / (24 if self.orientation == "left" else 70), 2)
        power = 10.0 ** math.floor(math.log10(least))
        spacing = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)
        # One number alone gives no scale.
        for step in (spacing, *(power * factor for factor in (5, 2, 1, 0.5) if power * factor < spacing)):
            if len(counts := range(math.ceil(low / step), math.floor(high / step) + 1)) > 1:
                break
        return [(step, [count * step for count in counts])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.rows:
            names = (" ".join(self.rows[int(value)].split()) for value in values)
            room = int(self.width()) - 10
            return [self._metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, room) for name in names]
        places = max(0, -math.floor(math.log10(spacing) + 1e-9))
        return [f"{value:,.{places}f}" for value in values]


class PowerAxis(Axis):
    """While it is `logarithmic`, positions are powers of ten."""

    logarithmic = False

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        if not self.logarithmic:
            return super().tickValues(low, high, size)
        self._labels = dict(power_ticks(low, high))
        return [(1, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if not self.logarithmic:
            return super().tickStrings(values, scale, spacing)
        return [self._labels[value] for value in values]


class TimeAxis(Axis):
    """Positions are slots. Labels are local times when there is a timeline."""

    def __init__(self) -> None:
        super().__init__("bottom")
        self.timeline: Timeline | None = None
        self._labels: dict[float, str] = {}

    def set_timeline(self, timeline: Timeline | None) -> None:
        self.timeline = timeline
        self.picture = None
        self.update()

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        room = self._metrics.horizontalAdvance("Wed 28 May") + 12
        self._labels = dict(time_ticks(self.timeline, max(low, 0), high, size / room))
        return [(1, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: Any) -> list[str]:
        return [self._labels[value] for value in values]
