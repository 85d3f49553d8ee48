"""A table to read and to copy from."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from gui.plain_text import plain_tip
from storage.formats.cells import write_grid

Rows = Sequence[Sequence[str]]


class _Texts(QAbstractTableModel):
    header: Sequence[str] = ()
    rows: Rows = ()
    numbers: Sequence[int] = ()

    def rowCount(self, parent: Any = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Any = None) -> int:
        return len(self.header)

    def data(self, index: Any, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole and index.column() in self.numbers:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tip("\n".join(map(": ".join, zip(self.header, self.rows[index.row()], strict=True))))
        return self.rows[index.row()][index.column()] if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(self, section: int, orientation: Any, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            side = Qt.AlignmentFlag.AlignRight if section in self.numbers else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        return self.header[section] if role == Qt.ItemDataRole.DisplayRole else None


class TextTable(QTableView):
    """The column `wide` takes the room that is left, and `numbers` are set flush right."""

    def __init__(self, name: str, wide: int = 0, numbers: Sequence[int] = ()) -> None:
        super().__init__()
        self._texts, self._wide = _Texts(self), wide
        self._texts.numbers = numbers
        self.setModel(self._texts)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.horizontalHeader().setHighlightSections(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("&Copy table", self.copy)

    @property
    def rows(self) -> Rows:
        return self._texts.rows

    def show_rows(self, header: Sequence[str], rows: Rows) -> None:
        self._texts.beginResetModel()
        self._texts.header, self._texts.rows = header, rows
        self._texts.endResetModel()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setSectionResizeMode(self._wide, QHeaderView.ResizeMode.Stretch)

    def copy(self) -> None:
        copy_rows([self._texts.header, *self.rows])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        if event.matches(QKeySequence.StandardKey.Copy):
            copy_rows([self._texts.header, *([self.rows[row] for row in chosen] or self.rows)])
        else:
            super().keyPressEvent(event)


def copy_rows(rows: Rows) -> None:
    QApplication.clipboard().setText(write_grid(rows))
