"""How often values fall where, with some of them marked."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from core.arrays import Floats
from core.wording import percent
from gui.plots.chart import Chart
from gui.plots.figure import Figure
from gui.plots.layer import Frame, Layer
from gui.plots.lines import with_margins
from gui.plots.series import Band
from gui.theme import Ink, theme

_BINS = 80


class Rule(Layer):
    """An upright line. The legend names it, so that the names of close lines cannot collide."""

    def __init__(self, x: float, name: str, ink: Ink, dashed: bool = False) -> None:
        self.x, self.name, self.ink, self._dashed = x, name, ink, dashed
        self.mark = "╏" if dashed else "┃"

    def paint(self, painter: QPainter, frame: Frame) -> None:
        style = Qt.PenStyle.DashLine if self._dashed else Qt.PenStyle.SolidLine
        painter.setPen(QPen(theme().color(self.ink), 2, style))
        painter.drawLine(QLineF(frame.x(self.x), 0, frame.x(self.x), frame.height))


class _Bins(Band):
    def __init__(self, values: Floats, span: tuple[float, float], text: Callable[[float], str]) -> None:
        counts, edges = np.histogram(values, _BINS, span)
        super().__init__(0, 100 * counts / len(values), edges=edges, opacity=0.6, text=text)

    def tip(self, x: float, y: float) -> str:
        step = int(np.searchsorted(self.edges, x, side="right")) - 1
        if not (0 <= step < _BINS and self.high[step]):
            return ""
        low, high = map(self._text, self.edges[step : step + 2].tolist())
        return f"{low} to {high}: {percent(self.high[step] / 100)}"

    def paint(self, painter: QPainter, frame: Frame) -> None:
        color = theme().color(self.ink, self.opacity)
        for left, right, top, bottom in self.columns(frame).tolist():
            painter.fillRect(QRectF(left, top, max(right - left - 1, 1), bottom - top), color)


class Histogram(Figure):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.chart = self.add_chart(Chart())

    def draw(
        self, values: Floats, rules: Sequence[Rule], x_title: str, y_title: str, text: Callable[[float], str]
    ) -> None:
        """Heights are percentages of all `values`. `text` writes a value with its unit."""
        ends = [float(values.min()), float(values.max()), *(rule.x for rule in rules)]
        span = with_margins(min(ends), max(ends))
        self.chart.draw([_Bins(values, span, text), *rules], unit=y_title)
        self.chart.bottom.set_title(x_title)
        self.chart.set_span(*span)
