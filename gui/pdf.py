"""A report as a PDF file. No widget is involved, so this may run in the background."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, Qt, QUrl
from PySide6.QtGui import QFont, QImage, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtSvg import QSvgRenderer

from core.report import Report
from storage.formats.export.page import COMMON_STYLE, body
from storage.formats.text import write_bytes

_SHARPNESS = 2.5
_CHART_WIDTH = 620  # In pixels at 96 dpi: what A4 leaves between the margins that Qt prints with.


def write_pdf(report: Report, path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if american else QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(report.title)
    writer.setCreator("Ballast")
    document, font, images = QTextDocument(), QFont(), list[QImage]()
    font.setPointSizeF(7.5)
    document.setDefaultFont(font)
    document.setDefaultStyleSheet(COMMON_STYLE)

    def embed(svg: str) -> str:
        images.append(image := _image(svg))
        height = _CHART_WIDTH * image.height() // image.width()
        return f'<img src="chart:{len(images)}" width="{_CHART_WIDTH}" height="{height}">'

    document.setHtml(f"<body>{body(report, embed)}</body>")
    for number, image in enumerate(images, 1):
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"chart:{number}"), image)
    document.print_(writer)
    write_bytes(path, bytes(buffer.data().data()))


def _image(svg: str) -> QImage:
    renderer = QSvgRenderer(svg.encode())
    image = QImage(renderer.defaultSize() * _SHARPNESS, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        renderer.render(painter)
    return image
