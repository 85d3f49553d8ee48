"""A table to read and to copy into a spreadsheet."""

import csv
import io
from collections.abc import Sequence
from string import Template
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QFont, QKeySequence
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QTableView

from gui.plain_text import plain_tip
from gui.theme import Ink, theme

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_WIDEST = 260
_LOOK = Template("""
QTableView::item { padding: 0 4px; }
QTableView::item:selected { background: $selected; color: $text; }
QHeaderView { background: $surface; }
QHeaderView::section { background: $surface; color: $muted; padding: 2px 7px;
                       border: none; border-bottom: 1px solid $border; }
""")


class Column(NamedTuple):
    title: str
    meaning: str = ""
    numeric: bool = False


class Field(NamedTuple):
    """`copied` replaces the text on the clipboard. A `marked` field stands out, and one may `span` columns."""

    text: str
    copied: float | str | None = None
    marked: bool = False
    tip: str = ""
    span: int = 1


class ReportTable(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.content = _Content(self)
        self.setModel(self.content)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self._restyle()
        theme().changed.connect(self._restyle)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy, copy_all = QAction("&Copy", self), QAction("Copy the &whole table", self)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy_selection)
        copy_all.triggered.connect(self.copy_all)
        self.addActions([copy, copy_all])

    def show_rows(self, columns: Sequence[Column], rows: Sequence[Sequence[Field]]) -> None:
        self.content.replace(columns, rows)
        self.clearSpans()
        measure = self.fontMetrics().horizontalAdvance
        for index, column in enumerate(columns):
            texts = sorted((row[index].text for row in rows if row[index].span == 1), key=len)[-5:]
            widest = max(map(measure, [*texts, *column.title.split("\n")]))
            marked = any(row[index].marked for row in rows)
            self.setColumnWidth(index, min(round(widest * (1.15 if marked else 1)) + 18, _WIDEST))
        for number, row in enumerate(rows):
            for index, field in enumerate(row):
                if field.span > 1:
                    self.setSpan(number, index, 1, field.span)

    def _restyle(self) -> None:
        self.setStyleSheet(_LOOK.substitute({ink.value: color for ink, color in theme().colors.items()}))

    def fit_height(self, most_rows: int) -> None:
        """Be as high as the rows, and leave room for a scroll bar."""
        rows = min(len(self.content.rows), most_rows) * self.verticalHeader().defaultSectionSize()
        frame = self.horizontalHeader().sizeHint().height() + self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(rows + frame + 2 * self.frameWidth())

    def copy_all(self) -> None:
        self._copy(
            [[Field(" ".join(column.title.split())) for column in self.content.columns], *self.content.rows]
        )

    def copy_selection(self) -> None:
        """With nothing or everything selected, the whole table with its headings."""
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        if 0 < len(chosen) < len(self.content.rows):
            self._copy([self.content.rows[row] for row in chosen])
        else:
            self.copy_all()

    def _copy(self, rows: Sequence[Sequence[Field]]) -> None:
        text = io.StringIO()
        csv.writer(text, "excel-tab", lineterminator="\n").writerows(map(_pasted, row) for row in rows)
        QApplication.clipboard().setText(text.getvalue())


def _pasted(field: Field) -> str:
    value = field.text if field.copied is None else field.copied
    if isinstance(value, str):
        # A spreadsheet would take these for the start of a formula.
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return f"{value:.12g}".replace(".", QLocale().decimalPoint())


class _Content(QAbstractTableModel):
    columns: Sequence[Column] = ()
    rows: Sequence[Sequence[Field]] = ()

    def replace(self, columns: Sequence[Column], rows: Sequence[Sequence[Field]]) -> None:
        self.beginResetModel()
        self.columns, self.rows = columns, rows
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation is not Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _Role.TextAlignmentRole:
            return _alignment(column.numeric)
        if role == _Role.ToolTipRole:
            return plain_tip(column.meaning)
        return column.title if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        field = self.rows[index.row()][index.column()]
        if role == _Role.DisplayRole:
            return field.text
        if role == _Role.ToolTipRole:
            return plain_tip(field.tip or field.text)
        if role == _Role.TextAlignmentRole:
            return _alignment(self.columns[index.column()].numeric and field.span == 1)
        if role == _Role.ForegroundRole and field.marked:
            return theme().color(Ink.GOOD)
        if role == _Role.FontRole and field.marked:
            font = QFont()
            font.setBold(True)
            return font
        return None


def _alignment(numeric: bool) -> Qt.AlignmentFlag:
    return Qt.AlignmentFlag.AlignVCenter | (
        Qt.AlignmentFlag.AlignRight if numeric else Qt.AlignmentFlag.AlignLeft
    )
