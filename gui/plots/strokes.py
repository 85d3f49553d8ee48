"""Many rectangles or lines in one call to Qt. A call for each would also wait for the interpreter each time."""

from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from core.arrays import Floats


def _packed(shape: type, rows: Floats) -> PrimitiveArray:
    array = PrimitiveArray(shape, 4)
    array.resize(len(rows))
    array.ndarray()[:] = rows
    return array


def fill_boxes(painter: QPainter, boxes: Floats, color: QColor) -> None:
    """Each row is a left, top, width and height."""
    if len(boxes):
        array = _packed(QRectF, boxes)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color)
        painter.drawRects(*array.drawargs())


def draw_lines(painter: QPainter, lines: Floats) -> None:
    """Each row is the x and y of one end, then of the other."""
    if len(lines):
        array = _packed(QLineF, lines)
        painter.drawLines(*array.drawargs())
