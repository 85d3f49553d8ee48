"""A scroll bar for a Gantt chart with more rows than can be read at once."""

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QFontMetrics, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from gui.plots.axes import plot_font
from gui.plots.chart import Chart
from gui.plots.figure import Figure

_STEPS_PER_ROW, _WIDTH, _FEWEST_ROWS = 20, 12, 3


class RowScroller(QScrollBar):
    """Over the chart the wheel scrolls, and with Ctrl it zooms along time. Where all rows fit, it just zooms."""

    def __init__(self, figure: Figure, chart: Chart) -> None:
        super().__init__(Qt.Orientation.Vertical, figure)
        self._figure, self._chart = figure, chart
        self._pitch = QFontMetrics(plot_font()).height() + 1
        self._rows = 0
        chart.scrolls = True
        self.setAccessibleName("Rows of the chart")
        self.setSingleStep(_STEPS_PER_ROW)
        self.valueChanged.connect(self._scroll)
        chart.vb.sigResized.connect(self.fit)
        chart.vb.sigYRangeChanged.connect(self._follow)
        chart.geometryChanged.connect(self.fit)
        figure.installEventFilter(self)
        figure.viewport().installEventFilter(self)

    def fit(self) -> None:
        """Show as many rows as have room for their names, from the same one down unless they are others."""
        box, rows = self._chart.vb, len(self._chart.left.rows)
        shown = min(rows, max(box.height() / self._pitch, _FEWEST_ROWS))
        with QSignalBlocker(self):
            self.setRange(0, round((rows - shown) * _STEPS_PER_ROW))
            self.setPageStep(round(shown * _STEPS_PER_ROW))
            if rows != self._rows:
                self.setValue(0)
        self._rows = rows
        top = self.value() / _STEPS_PER_ROW
        box.setLimits(minYRange=shown, maxYRange=shown)
        box.setYRange(top, top + shown, padding=0)
        area = self._figure.mapFromScene(box.sceneBoundingRect()).boundingRect()
        self.setGeometry(area.right() + 1, area.top(), _WIDTH, area.height())
        self.setVisible(self.maximum() > 0)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent) and watched is not self._figure:
            return self._wheel(event)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            pages: dict[int, int] = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}
            if event.key() in pages:
                self.setValue(self.value() + pages[event.key()] * self.pageStep())
                return True
        return False

    def _wheel(self, event: QWheelEvent) -> bool:
        box, point = self._chart.vb, self._figure.mapToScene(event.position().toPoint())
        if not self._chart.sceneBoundingRect().contains(point):
            return False
        if self.maximum() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            rows = event.pixelDelta().y() / self._pitch or event.angleDelta().y() / 40
            self.setValue(self.value() - round(rows * _STEPS_PER_ROW))
        else:
            box.scaleBy(x=0.75 ** (event.angleDelta().y() / 120), center=box.mapSceneToView(point))
        return True

    def _scroll(self, value: int) -> None:
        self._chart.vb.translateBy(y=value / _STEPS_PER_ROW - self._chart.vb.viewRange()[1][0])

    def _follow(self) -> None:
        with QSignalBlocker(self):
            self.setValue(round(self._chart.vb.viewRange()[1][0] * _STEPS_PER_ROW))
