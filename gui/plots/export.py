"""A figure as a picture file."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView

from storage.formats.text import write_bytes

_SHARPNESS = 2


def save_picture(view: QGraphicsView, path: Path) -> None:
    """Write SVG if the name ends that way, and otherwise PNG."""
    area, buffer = view.viewport().rect(), QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setSize(area.size())
        drawing.setViewBox(area)
        drawing.setResolution(view.logicalDpiX())
        _render(view, drawing)
    else:
        image = QImage(area.size() * _SHARPNESS, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_SHARPNESS)
        _render(view, image)
        QImageWriter(buffer, b"png").write(image)
    write_bytes(path, bytes(buffer.data().data()))


def _render(view: QGraphicsView, device: QPaintDevice) -> None:
    area = view.viewport().rect()
    with QPainter(device) as painter:
        painter.fillRect(area, view.backgroundBrush())
        view.render(painter, QRectF(area), area)
