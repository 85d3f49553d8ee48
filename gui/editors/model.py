"""A sheet of the current document as a Qt table model."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from core.errors import InputError, Mistake
from core.wording import sentence
from gui.editors.document import Document
from gui.editors.notations import Flag
from gui.editors.sheet import Cell, Sheet
from gui.editors.transfer import Block, Outcome, filled
from gui.plain_text import plain_tip
from gui.shell.state import State
from gui.theme import Ink, icon, theme

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
AT_ONCE = 2_000
"""More cells than this are handled in the background."""
_Role, _Flag, _Align = Qt.ItemDataRole, Qt.ItemFlag, Qt.AlignmentFlag
_RIGHT = _Align.AlignRight | _Align.AlignVCenter
_READ_ONLY = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable


def _marks(sheet: Sheet, mistakes: Sequence[Mistake]) -> dict[Cell, str]:
    return {cell: mistake.cause for mistake in mistakes if (cell := sheet.locate(mistake.path))}


class SheetModel(QAbstractTableModel):
    """Its owner calls `refresh` when the document or its mistakes have changed."""

    ended = Signal(object)  # The Outcome of a change.

    def __init__(
        self, state: State, make: Callable[[Document], Sheet], parent: QObject | None = None
    ) -> None:
        super().__init__(parent)
        self.state, self.make = state, make
        self.sheet = make(state.document)
        self._marks: dict[Cell, str] = {}
        self.refresh()

    def refresh(self) -> None:
        """Rows come and go at the end, because a reset would lose the selection and the scroll position."""
        old, new = self.sheet, self.make(self.state.document)
        if new.width != old.width:
            self.beginResetModel()
            end = self.endResetModel
        elif new.rows > old.rows:
            self.beginInsertRows(ROOT, old.rows, new.rows - 1)
            end = self.endInsertRows
        elif new.rows < old.rows:
            self.beginRemoveRows(ROOT, new.rows, old.rows - 1)
            end = self.endRemoveRows
        else:
            end = None
        self.sheet = new
        if end:
            end()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, new.width - 1)
        if new.rows:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new.rows - 1)
        mistakes = self.state.mistakes
        self.state.background.forget(self)
        self._show_marks(_marks(new, mistakes[:AT_ONCE]))
        if len(mistakes) > AT_ONCE:
            self.state.background.run(lambda: _marks(new, mistakes), self._show_marks, key=self)

    def _show_marks(self, marks: dict[Cell, str]) -> None:
        self._marks = marks
        if self.sheet.rows:
            self.dataChanged.emit(self.index(0, 0), self.index(self.sheet.rows - 1, self.sheet.width - 1))

    def change(self, label: str, work: Callable[[Any], Outcome], slow: bool = False) -> None:
        """Make what `work` does to the sheet one step of undo. Slow work is done in the background."""
        document = self.state.document
        sheet = self.make(document)

        def refuse(cause: str) -> None:
            self.ended.emit(Outcome(document, cause))

        def finish(outcome: Outcome) -> None:
            if self.state.document is not document:
                return refuse(f"“{label}” was not done, because the data changed meanwhile.")
            if outcome.document != document:
                self.state.edit(label, outcome.document)
                self.refresh()
            self.ended.emit(outcome)

        if slow:
            self.state.background.run(lambda: work(sheet), finish, refuse)
            return
        try:
            finish(work(sheet))
        except InputError as error:
            refuse(str(error))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.sheet.rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.sheet.width

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or not (column := self.sheet.column(index.column())).editable:
            return _READ_ONLY
        ticked = isinstance(column.notation, Flag)
        return _READ_ONLY | (_Flag.ItemIsUserCheckable if ticked else _Flag.ItemIsEditable)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole and role != _Role.ToolTipRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            title = self.sheet.row_title(section) if 0 <= section < self.sheet.rows else ""
            return title if role == _Role.DisplayRole else plain_tip(title)
        column = self.sheet.column(section)
        return (
            f"{column.title}\n{column.unit}".strip() if role == _Role.DisplayRole else plain_tip(column.help)
        )

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        cell = index.row(), index.column()
        column = self.sheet.column(cell[1])
        if role == _Role.DisplayRole or role == _Role.EditRole:
            return self.sheet.text(*cell)
        if role == _Role.TextAlignmentRole:
            return _RIGHT if column.notation.numeric else None
        if role == _Role.ForegroundRole:
            return None if column.editable else theme().color(Ink.MUTED)
        if role == _Role.CheckStateRole and isinstance(column.notation, Flag):
            return Qt.CheckState.Checked if self.sheet.value(*cell) is True else Qt.CheckState.Unchecked
        return self._mark(cell, role) if cell in self._marks else None

    def _mark(self, cell: Cell, role: int) -> Any:
        if role == _Role.BackgroundRole:
            return theme().tint(Ink.BAD, 0.18)
        if role == _Role.DecorationRole:
            return icon("alert-circle", Ink.BAD)
        if role == _Role.ToolTipRole or role == _Role.AccessibleDescriptionRole:
            cause = sentence(self.sheet.cause(cell, self._marks[cell]))
            return plain_tip(cause) if role == _Role.ToolTipRole else cause
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        row, column = index.row(), index.column()
        if role == _Role.CheckStateRole:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
        block = Block(range(row, row + 1), range(column, column + 1))
        self.change(f"Edit {self.sheet.place(row, column)}", lambda sheet: filled(sheet, [block], value))
        return True
