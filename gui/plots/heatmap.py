"""Values by row and slot as colours, with a colour bar. Drawing costs time per pixel, not per value."""

from collections.abc import Callable, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPen

from core.arrays import Floats
from core.instances import Timeline
from gui.plots.axes import TimeAxis
from gui.plots.chart import Chart
from gui.plots.layer import Frame, Layer
from gui.plots.stack import Panel, TimeStack
from gui.theme import Ink, theme

_COLORS = pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=True)


class Heat(Layer):
    """NaN is left grey, and `gap` says in the legend what that means."""

    ink = Ink.BORDER

    def __init__(
        self, rows: Sequence[Floats], gap: str = "", tip: Callable[[int, int], str] = lambda row, slot: ""
    ) -> None:
        self.rows, self._tip = rows, tip
        # A row that repeats one number need not be read to its end.
        distinct = np.concatenate([np.empty(0), *(row if row.strides[0] else row[:1] for row in rows)])
        known = distinct[np.isfinite(distinct)]
        self.name = gap if len(known) < len(distinct) else ""
        self.low = float(known.min()) if len(known) else 0.0
        self.high = float(known.max()) if len(known) and known.max() > self.low else self.low + 1

    def holds(self, x: float, y: float) -> bool:
        return 0 <= y < len(self.rows) and 0 <= x < len(self.rows[0])

    def tip(self, x: float, y: float) -> str:
        return self._tip(int(y), int(x)) if self.holds(x, y) else ""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if not self.rows or frame.width < 1 or frame.height < 1:
            return
        slots, across = _sampled(frame.left, frame.right, frame.width, len(self.rows[0]))
        rows, down = _sampled(frame.top, frame.bottom, frame.height, len(self.rows))
        values = np.array([self.rows[row][slots] for row in rows])
        shares = np.nan_to_num((values - self.low) / (self.high - self.low))
        colors = _COLORS[(shares * 255).astype(np.uint8)]
        colors[np.isnan(values)] = theme().color(self.ink).getRgb()
        pixels = np.ascontiguousarray(colors.view(np.uint32)[:, :, 0][down][:, across])
        image = QImage(pixels.data, len(across), len(down), QImage.Format.Format_RGBA8888)
        painter.drawImage(QRectF(0, 0, frame.width, frame.height), image.copy())


def _sampled(start: float, end: float, pixels: float, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The indices that some pixel shows, and for each pixel its place among them."""
    centres = start + (np.arange(int(pixels)) + 0.5) * (end - start) / int(pixels)
    return np.unique(np.clip(centres.astype(int), 0, count - 1), return_inverse=True)


class _Outline(Layer):
    cell: tuple[int, int] | None = None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if self.cell:
            row, slot = self.cell
            left, top = frame.x(slot), frame.y(row)
            box = QRectF(left, top, frame.x(slot + 1) - left, frame.y(row + 1) - top)
            for ink, width in ((Ink.SURFACE, 4), (Ink.TEXT, 2)):
                painter.setPen(QPen(theme().color(ink), width))
                painter.drawRect(box)


class _Scale(Layer):
    """The colours of another layer, from its lowest value at the bottom to its highest."""

    def __init__(self, heat: Heat) -> None:
        self.low, self.high = heat.low, heat.high

    def paint(self, painter: QPainter, frame: Frame) -> None:
        pixels = np.ascontiguousarray(_COLORS[::-1])
        image = QImage(pixels.data, 1, len(pixels), QImage.Format.Format_RGBA8888)
        top = frame.y(self.high)
        painter.drawImage(QRectF(0, top, frame.width, frame.y(self.low) - top), image.copy())


class HeatMap(TimeStack):
    picked = Signal(int, int)  # Row and slot.

    def __init__(self, name: str) -> None:
        self._bar: Chart | None = None
        super().__init__(name)
        self.heat, self.outline = Heat([]), _Outline()
        self._bar = Chart(TimeAxis())
        self._bar.bottom.setVisible(False)
        self._bar.bottom.setHeight(0)
        self._bar.setFixedWidth(92)
        self._bar.vb.setEnabled(False)
        self._bar.layout().setContentsMargins(0, 0, 0, 40)  # As high as the time axis beside it.
        self.ci.addItem(self._bar, row=0, col=1)
        self.ci.layout.setColumnStretchFactor(0, 1)

    def show_heat(
        self,
        heat: Heat,
        timeline: Timeline | None,
        horizon: int,
        rows: Sequence[str],
        heading: str,
        unit: str,
    ) -> None:
        self.heat = heat
        self.draw(timeline, horizon, [Panel([heat, self.outline], heading, rows=rows)])
        self.ci.layout.activate()
        if self._bar:
            self._bar.draw([_Scale(heat)], unit=unit)
            self._bar.vb.setLimits(yMin=heat.low, yMax=heat.high)
            self._bar.vb.setYRange(heat.low, heat.high, padding=0)
            self._bar.left.setGrid(False)

    def mark(self, cell: tuple[int, int] | None) -> None:
        self.outline.cell = cell
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        point = self.mapToScene(event.position().toPoint())
        for chart in self.charts:
            if event.button() == Qt.MouseButton.LeftButton and chart.vb.sceneBoundingRect().contains(point):
                data = chart.vb.mapSceneToView(point)
                if self.heat.holds(data.x(), data.y()):
                    self.picked.emit(int(data.y()), int(data.x()))

    def _restyle(self) -> None:
        super()._restyle()
        if self._bar and not self.closed:
            self._bar.restyle()
            self._bar.left.setGrid(False)
