"""A sheet as it was read, with its mistakes marked and a choice of meaning above each column."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView

from gui.plain_text import plain_tip
from gui.theme import Ink, icon, theme
from gui.widgets.report_table import Index

Marks = Mapping[tuple[int, int | None], str]
"""Causes by row and column. Without a column, the cause is about the whole row."""

_Role = Qt.ItemDataRole
_CHOICES_HEIGHT, _NARROWEST, _WIDEST = 34, 124, 260
UNUSED = "Not used"


class Preview(QTableView):
    """`choices` holds the box above each column."""

    mapped = Signal(int, object)  # A column, and the key of its new meaning or None.

    def __init__(self) -> None:
        super().__init__()
        self.content = _Content(self)
        self.choices: list[QComboBox] = []
        self.setModel(self.content)
        self.setAccessibleName("Preview")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setFixedHeight(_CHOICES_HEIGHT + self.fontMetrics().height() + 8)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
        header.setStyleSheet("QHeaderView::section { padding: 3px 6px; }")
        header.setSectionsClickable(False)
        header.sectionResized.connect(self._place)
        self.horizontalScrollBar().valueChanged.connect(self._place)

    def show_sheet(
        self,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        numbers: Sequence[int],
        meanings: Mapping[str, str],
        chosen: Sequence[str | None],
        marks: Marks,
    ) -> None:
        """`numbers` are the rows' own in the file. `meanings` has a title for each key that may be chosen."""
        self.content.replace(headings, rows, numbers, chosen, marks)
        while len(self.choices) > len(headings):
            self.choices.pop().deleteLater()
        while len(self.choices) < len(headings):
            box = QComboBox(self.horizontalHeader().viewport())
            box.activated.connect(partial(self._chosen, len(self.choices)))
            box.show()
            self.choices.append(box)
        measure = self.fontMetrics().horizontalAdvance
        for index, (box, heading, key) in enumerate(zip(self.choices, headings, chosen, strict=True)):
            box.clear()
            box.addItem(UNUSED, None)
            for meaning, title in meanings.items():
                box.addItem(title, meaning)
            box.setCurrentIndex(max(0, box.findData(key)))
            box.setAccessibleName(f"Meaning of column {heading or index + 1}")
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
            widest = max(map(measure, [heading, box.currentText(), *(row[index] for row in rows[:50])]))
            self.setColumnWidth(index, min(max(widest + 44, _NARROWEST), _WIDEST))
        self._place()
        if marks:
            row, column = next(iter(marks))
            self.scrollTo(self.content.index(row, column or 0))

    def _chosen(self, column: int, item: int) -> None:
        self.mapped.emit(column, self.choices[column].itemData(item))

    def _place(self, *_: object) -> None:
        for index, box in enumerate(self.choices):
            box.setGeometry(self.columnViewportPosition(index) + 3, 3, self.columnWidth(index) - 7, 28)


class _Content(QAbstractTableModel):
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()

    def replace(
        self,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        numbers: Sequence[int],
        chosen: Sequence[str | None],
        marks: Marks,
    ) -> None:
        self.beginResetModel()
        self.headings, self.rows, self.marks = headings, rows, marks
        self._numbers, self._chosen = numbers, chosen
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        across = orientation is Qt.Orientation.Horizontal
        if role != _Role.DisplayRole or not 0 <= section < len(self.headings if across else self.rows):
            return None
        return " ".join(self.headings[section].split()) if across else str(self._numbers[section])

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        own = self.marks.get((row, column))
        cause = own or self.marks.get((row, None))
        if role == _Role.DisplayRole:
            return self.rows[row][column]
        if role == _Role.ToolTipRole:
            return plain_tip(cause or self.rows[row][column])
        if role == _Role.AccessibleDescriptionRole:
            return cause
        if role == _Role.BackgroundRole and cause:
            return theme().tint(Ink.BAD, 0.18)
        if role == _Role.DecorationRole and (own or (cause and column == 0)):
            return icon("alert-circle", Ink.BAD)
        if role == _Role.ForegroundRole and self._chosen[column] is None:
            return theme().color(Ink.MUTED)
        return None
