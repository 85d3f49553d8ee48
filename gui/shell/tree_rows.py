"""How a row of the workspace is drawn and renamed."""

from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from gui.presenters.registry import presenter_for
from gui.shell.runs import standing
from gui.shell.tree_model import DETAIL, RECORD
from gui.theme import Ink, icon, theme
from storage.records import InstanceRecord

_ICON, _PAD = 18, 4


class RowDelegate(QStyledItemDelegate):
    """Two lines, so that labels fit a narrow panel. Icons are looked up when painting, to follow the theme."""

    renamed = Signal(int, str)

    def sizeHint(self, option: Any, index: Any) -> QSize:
        return QSize(0, 2 * option.fontMetrics.height() + 2 * _PAD)

    def paint(self, painter: QPainter, option: Any, index: Any) -> None:
        ground: Any = QStyleOptionViewItem(option)
        option.widget.style().drawControl(
            QStyle.ControlElement.CE_ItemViewItem, ground, painter, option.widget
        )
        box, record = option.rect.adjusted(_PAD, _PAD, -_PAD, -_PAD), index.data(RECORD)
        is_instance = isinstance(record, InstanceRecord)
        if record:
            picture = icon(presenter_for(record.kind).icon) if is_instance else icon(*standing(record)[1:])
            picture.paint(painter, box.left(), box.center().y() - _ICON // 2, _ICON, _ICON)
        box.adjust(_ICON + 2 * _PAD, 0, 0, 0)
        title, detail = QFont(option.font), QFont(option.font)
        title.setWeight(QFont.Weight.DemiBold if is_instance else QFont.Weight.Normal)
        detail.setPointSizeF(max(detail.pointSizeF() * 0.92, 7))
        painter.save()
        for text, font, ink, edge in (
            (index.data(), title, Ink.TEXT, Qt.AlignmentFlag.AlignTop),
            (index.data(DETAIL) or "", detail, Ink.MUTED, Qt.AlignmentFlag.AlignBottom),
        ):
            painter.setFont(font)
            painter.setPen(theme().color(ink))
            painter.drawText(
                box, edge, QFontMetrics(font).elidedText(text, option.textElideMode, box.width())
            )
        painter.restore()

    def updateEditorGeometry(self, editor: Any, option: Any, index: Any) -> None:
        editor.setGeometry(option.rect)
        editor.setAccessibleName("Name")

    def setModelData(self, editor: Any, model: Any, index: Any) -> None:
        if (name := editor.text().strip()) and name != index.data():
            self.renamed.emit(index.data(RECORD).id, name)
