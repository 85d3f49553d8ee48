"""A widget that holds charts, with tooltips, keyboard zoom and export."""

from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFileDialog, QMenu, QToolTip

from core.errors import InputError
from gui.plain_text import plain_tip
from gui.plots.chart import Chart
from gui.plots.export import save_picture
from gui.plots.layer import Layer
from gui.theme import Ink, theme
from gui.widgets.notice import complain


class Figure(pg.GraphicsLayoutWidget):
    """Charts above one another. `name` is read by screen readers and offered as the name of an export."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.charts: list[Chart] = []
        self.overlay: Layer | None = None  # Drawn over every chart that has rows.
        self.setAccessibleName(name)
        self.ci.setContentsMargins(2, 2, 14, 2)
        self.ci.setSpacing(4)
        theme().changed.connect(self._restyle)
        self._restyle()

    def add_chart(self, chart: Chart, share: int = 1) -> Chart:
        row = len(self.charts)
        self.charts.append(chart)
        chart.vb.drawing.overlay = self.overlay
        self.ci.addItem(chart, row=row, col=0)
        self.ci.layout.setRowStretchFactor(row, share)
        self.ci.layout.setRowPreferredHeight(row, 0)
        return chart

    def show_all(self) -> None:
        for chart in self.charts:
            chart.show_all()

    def tip_at(self, position: QPoint) -> str:
        """The plain text that belongs to a point of the widget."""
        point = self.mapToScene(position)
        for chart in self.charts:
            if chart.vb.sceneBoundingRect().contains(point):
                data = chart.vb.mapSceneToView(point)
                return "\n".join(filter(None, [self._place(chart, data.x()), *chart.tips(data)]))
        return ""

    def _place(self, chart: Chart, x: float) -> str:
        return ""

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tip(self.tip_at(event.pos())), self)
            return True
        return super().viewportEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.show_all()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        zoom: dict[int, float] = {Qt.Key.Key_Plus: 0.5, Qt.Key.Key_Equal: 0.5, Qt.Key.Key_Minus: 2}
        pan: dict[int, float] = {Qt.Key.Key_Left: -0.2, Qt.Key.Key_Right: 0.2}
        if key == Qt.Key.Key_Home:
            self.show_all()
        elif self.charts and key in zoom:
            self.charts[0].vb.scaleBy(x=zoom[key])
        elif self.charts and key in pan:
            self.charts[0].vb.translateBy(x=pan[key] * self.charts[0].vb.viewRect().width())
        else:
            event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Show &all\tHome", self.show_all)
        menu.addSeparator()
        menu.addAction("Export as &PNG…", lambda: self._export("png"))
        menu.addAction("Export as &SVG…", lambda: self._export("svg"))
        menu.popup(event.globalPos())

    def _export(self, suffix: str) -> None:
        offered, kinds = f"{self.accessibleName()}.{suffix}", f"{suffix.upper()} pictures (*.{suffix})"
        dialog = QFileDialog(self, "Export picture", offered, kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self._save)
        dialog.open()

    def _save(self, name: str) -> None:
        try:
            save_picture(self, Path(name))
        except InputError as error:
            complain(self, "The picture was not saved", str(error))

    def _restyle(self) -> None:
        if self.closed:  # Closing has destroyed the charts.
            return
        self.setBackground(theme().color(Ink.SURFACE))
        for chart in self.charts:
            chart.restyle()
