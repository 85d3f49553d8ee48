"""Box plots, one to a row."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from core.report import Box, BoxChart
from core.wording import number
from gui.plots.chart import Chart
from gui.plots.figure import Figure
from gui.plots.layer import Frame, Layer
from gui.plots.lines import with_margins
from gui.theme import Ink, theme


class Boxes(Layer):
    def __init__(self, boxes: Sequence[Box]) -> None:
        self.boxes = boxes

    def tip(self, x: float, y: float) -> str:
        if not 0 <= y < len(self.boxes):
            return ""
        box = self.boxes[int(y)]
        return f"{box.name}\nMedian {number(box.median)}; half lie from {number(box.lower)} to {number(box.upper)}"

    def paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        half = min(14.0, 0.3 * frame.height / abs(frame.bottom - frame.top))
        for row, box in enumerate(self.boxes):
            y, ink = frame.y(row + 0.5), Ink.series(row)
            least, lower, median, upper, most = map(frame.x, box[1:6])
            painter.setPen(QPen(theme().color(ink), 1.4))
            painter.setBrush(theme().color(ink, 0.3))
            for end, edge in ((least, lower), (most, upper)):
                painter.drawLines([QLineF(end, y, edge, y), QLineF(end, y - half / 2, end, y + half / 2)])
            painter.drawRect(QRectF(lower, y - half, upper - lower, 2 * half))
            for value in box.outliers:
                painter.drawEllipse(QPointF(frame.x(value), y), 2.5, 2.5)
            painter.setPen(QPen(theme().color(Ink.TEXT), 2))
            painter.drawLine(QLineF(median, y - half, median, y + half))


class BoxPlot(Figure):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.chart = self.add_chart(Chart())

    def draw(self, shown: BoxChart) -> None:
        self.chart.draw([Boxes(shown.boxes)], "Each method's runs", rows=[box.name for box in shown.boxes])
        self.chart.left.setWidth(self.chart.left.wanted_width())
        self.chart.bottom.set_title(shown.value.heading)
        self.chart.set_span(*with_margins(min(shown.ends), max(shown.ends)))
