"""One pair of axes with a heading, a legend and layers."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsGridLayout, QGraphicsWidget, QSizePolicy

from gui.plots.axes import Axis, plot_font
from gui.plots.layer import Frame, Layer
from gui.theme import Ink, theme


class Chart(pg.GraphicsWidget):
    """The wheel zooms along x, and with Ctrl through the rows. Neither goes beyond the data.

    This is no `PlotItem`, whose hidden control panel takes longer to build than all the rest.
    """

    def __init__(self, bottom: Axis | None = None) -> None:
        self.left, self.bottom = Axis("left"), bottom or Axis("bottom")
        super().__init__()
        self.vb, self._heading = _Canvas(), _Heading()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        grid = QGraphicsGridLayout()
        self.setLayout(grid)
        grid.setContentsMargins(1, 1, 1, 1)
        grid.setSpacing(0)
        grid.addItem(self._heading, 0, 1)
        grid.addItem(self.left, 1, 0)
        grid.addItem(self.vb, 1, 1)
        grid.addItem(self.bottom, 2, 1)
        grid.setRowFixedHeight(0, 20)
        grid.setRowStretchFactor(1, 100)
        grid.setColumnStretchFactor(1, 100)
        for axis in (self.left, self.bottom):
            axis.linkToView(self.vb)
        self.left.setWidth(self.left.wanted_width())
        self._span = (0.0, 1.0)
        self.scrolls = False  # Whether a `RowScroller` chooses the rows in view.
        self.restyle()

    @property
    def layers(self) -> Sequence[Layer]:
        return self.vb.drawing.layers

    def draw(
        self,
        layers: Sequence[Layer],
        heading: str = "",
        unit: str = "",
        *,
        rows: Sequence[str] = (),
        values: tuple[float, float] | None = None,
    ) -> None:
        """Replace what is shown, keeping the zoom. The y axis lists `rows`, or spans `values` or the data."""
        same_rows = bool(rows) and len(rows) == len(self.left.rows)
        self.vb.drawing.layers = self._heading.layers = layers
        self._heading.text = heading
        self.left.rows = rows
        self.left.set_title(unit)
        self.vb.invertY(bool(rows))
        self.vb.setMouseEnabled(x=True, y=bool(rows))
        if not same_rows:
            low, high = (0, len(rows)) if rows else _padded(values or _extent(layers))
            self.vb.setLimits(yMin=low, yMax=high, minYRange=min(len(rows), 3) or None)
            self.vb.setYRange(low, high, padding=0)
        self.vb.drawing.update()
        self._heading.update()

    def set_span(self, left: float, right: float, closest: float | None = None) -> None:
        """Limit the x axis and show all of it. `closest` is the least that zooming may show."""
        self._span = (left, right)
        self.vb.setLimits(xMin=left, xMax=right, minXRange=closest or (right - left) / 1e4)
        self.vb.setXRange(left, right, padding=0)

    def show_all(self) -> None:
        self.vb.setXRange(*self._span, padding=0)
        if self.left.rows and not self.scrolls:
            self.vb.setYRange(0, len(self.left.rows), padding=0)

    def tips(self, point: QPointF) -> list[str]:
        """What the layers say about a point of the data, topmost first."""
        return [tip for layer in reversed(self.layers) if (tip := layer.tip(point.x(), point.y()))]

    def restyle(self) -> None:
        self.left.restyle()
        self.bottom.restyle()


def _extent(layers: Sequence[Layer]) -> tuple[float, float]:
    ends = [end for layer in layers for end in layer.extent() or ()]
    return (min(ends), max(ends)) if ends else (0, 1)


def _padded(extent: tuple[float, float]) -> tuple[float, float]:
    low, high = extent
    flat = high - low <= 1e-9 * abs(high)
    room = (abs(high) * 0.05 or 1) if flat else (high - low) * 0.1
    return (low if low == 0 and not flat else low - room), high + room


class _Canvas(pg.ViewBox):
    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.disableAutoRange()
        self.drawing = _Drawing(self)
        self.sigResized.connect(self._fit)
        self.sigRangeChanged.connect(self._fit)
        self.setZValue(1)  # Above the axes, which draw the grid.

    def _fit(self) -> None:
        self.drawing.resize(self.size())
        self.drawing.update()

    def wheelEvent(self, event: Any, axis: int | None = None) -> None:
        through_rows = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        super().wheelEvent(event, int(through_rows) if axis is None else axis)


class _Drawing(QGraphicsWidget):
    """Paints in pixels, so that line widths, corners and text do not stretch with the zoom."""

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.layers: Sequence[Layer] = ()
        self.overlay: Layer | None = None
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def paint(self, painter: QPainter, *_: Any) -> None:
        canvas: Any = self.parentItem()
        (left, right), (low, high) = canvas.viewRange()
        top, bottom = (low, high) if canvas.yInverted() else (high, low)
        frame = Frame(left, right, top, bottom, self.size().width(), self.size().height())
        painter.setFont(plot_font())
        overlay = [self.overlay] if self.overlay and canvas.yInverted() else []
        for layer in (*self.layers, *overlay):
            painter.save()
            painter.setClipRect(self.rect(), Qt.ClipOperation.IntersectClip)
            layer.paint(painter, frame)
            painter.restore()


class _Heading(QGraphicsWidget):
    """The title and legend, in a line above the data so that they never cover it."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self.layers: Sequence[Layer] = ()

    def paint(self, painter: QPainter, *_: Any) -> None:
        font, room = plot_font(), self.rect()
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(theme().color(Ink.TEXT))
        _write(painter, room, self.text, 16)
        painter.setFont(plot_font())
        for layer in self.layers:
            if layer.name and room.width() > 50:
                painter.setPen(theme().color(layer.ink, min(1, layer.opacity + 0.15)))
                _write(painter, room, layer.mark, 4)
                painter.setPen(theme().color(Ink.MUTED))
                _write(painter, room, layer.name, 14)


def _write(painter: QPainter, room: QRectF, text: str, gap: int) -> None:
    """Write at the left of `room`, and take that much from it."""
    if text := painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(room.width())):
        painter.drawText(room, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)
        room.setLeft(room.left() + painter.fontMetrics().horizontalAdvance(text) + gap)
