"""A table that is worked like a spreadsheet."""

from collections.abc import Callable
from functools import partial
from string import Template

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QStyledItemDelegate, QTableView, QWidget

from gui.editors import transfer
from gui.editors.model import AT_ONCE, Index, SheetModel
from gui.editors.sheet import Sheet
from gui.editors.transfer import Block, Outcome
from gui.theme import Ink, set_icon, theme

_MOST_CELLS = 5_000_000
_LOOK = Template("""
QTableView { border: 1px solid $border; gridline-color: $border; selection-background-color: $selected;
             selection-color: $text; }
QHeaderView { background: $surface; }
QHeaderView::section, QTableCornerButton::section { background: $window; padding: 2px 4px; border: none;
    border-right: 1px solid $border; border-bottom: 1px solid $border; }
QTableView::indicator { border: 1px solid $muted; border-radius: 3px; width: 11px; height: 11px; }
QTableView::indicator:checked { background: $accent; border-color: $accent; }
""")


class SheetTable(QTableView):
    remarked = Signal(str)  # What a change left out, or nothing.

    def __init__(self, model: SheetModel, name: str) -> None:
        super().__init__()
        self.cells = model
        model.setParent(self)
        self.setHorizontalHeader(_Header(Qt.Orientation.Horizontal, self))
        self.setVerticalHeader(_Header(Qt.Orientation.Vertical, self))
        self.setModel(model)
        self.setAccessibleName(name)
        self.setItemDelegate(_Delegate(self))
        self.setWordWrap(False)
        self.setIconSize(QSize(14, 14))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # A header that knows the selection asks for the flags of every selected cell at each paint.
            header.setSelectionModel(QItemSelectionModel(model, header))
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self._sized_for: tuple[object, ...] = ()
        self._restyle()
        theme().changed.connect(self._restyle)
        self._size_columns()
        model.headerDataChanged.connect(self._size_columns)
        model.headerDataChanged.connect(lambda: self.updateGeometries())
        model.ended.connect(self._show_outcome)

        keys = QKeySequence.StandardKey
        self.command("Cut", self.cut, keys.Cut, "content-cut")
        self.command("Copy", self.copy, keys.Copy, "content-copy")
        self.paste_action = self.command("Paste", self.paste, keys.Paste, "content-paste")
        self.command("Clear", self.clear, keys.Delete, "eraser")
        self.fill_action = self.command("Fill down", self.fill_down, "Ctrl+D", "arrow-collapse-down")

    def command(
        self, text: str, do: Callable[[], object], keys: QKeySequence.StandardKey | str, icon: str
    ) -> QAction:
        """Add to the context menu, with a shortcut that works while the table has the focus."""
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{text} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        action.triggered.connect(lambda: do())
        set_icon(action, icon, Ink.TEXT)
        self.addAction(action)
        return action

    def blocks(self) -> list[Block]:
        selection = self.selectionModel().selection()
        parts = (selection.at(index) for index in range(selection.count()))
        return [Block(range(p.top(), p.bottom() + 1), range(p.left(), p.right() + 1)) for p in parts]

    def select(self, *blocks: Block) -> None:
        at, selection = self.cells.index, QItemSelection()
        for rows, columns in blocks:
            selection.select(at(rows[0], columns[0]), at(rows[-1], columns[-1]))
        self.setCurrentIndex(at(blocks[0].rows[0], blocks[0].columns[0]))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def go_to(self, row: int, column: int) -> None:
        self.select(Block(range(row, row + 1), range(column, column + 1)))
        self.scrollTo(self.currentIndex())

    def copy(self) -> None:
        if size := self._selected_cells():
            work = partial(transfer.copied, self.cells.sheet, self.blocks(), self.locale().decimalPoint())
            if size > AT_ONCE:
                self.cells.state.background.run(work, QApplication.clipboard().setText)
            else:
                QApplication.clipboard().setText(work())

    def cut(self) -> None:
        self.copy()
        self._change("Cut", partial(transfer.filled, text=""))

    def clear(self) -> None:
        self._change("Clear", partial(transfer.filled, text=""))

    def fill_down(self) -> None:
        self._change("Fill down", transfer.filled_down)

    def paste(self) -> None:
        text, blocks, size = QApplication.clipboard().text(), self.blocks(), self._selected_cells()
        if text and (size or not blocks):
            mark = "," if self.locale().decimalPoint() == "," else None
            slow = max(size, text.count("\n") + text.count("\t")) > AT_ONCE
            self.cells.change("Paste", lambda sheet: transfer.pasted(sheet, blocks, text, mark), slow)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Backspace:
            self.clear()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
            if editor := self.indexWidget(self.currentIndex()):
                self.commitData(editor)
            if below.isValid():
                self.setCurrentIndex(below)
        else:
            super().keyPressEvent(event)

    def _change(self, label: str, work: Callable[[Sheet, list[Block]], Outcome]) -> None:
        if size := self._selected_cells():
            blocks = self.blocks()
            self.cells.change(label, lambda sheet: work(sheet, blocks), size > AT_ONCE)

    def _selected_cells(self) -> int:
        """Zero for a selection that would exhaust the memory."""
        size = sum(len(rows) * len(columns) for rows, columns in self.blocks())
        if size > _MOST_CELLS:
            self.remarked.emit(f"Select at most {_MOST_CELLS:,} cells at a time.")
            return 0
        return size

    def _restyle(self) -> None:
        self.setStyleSheet(_LOOK.substitute({str(ink): color for ink, color in theme().colors.items()}))

    def _show_outcome(self, outcome: Outcome) -> None:
        if outcome.block:
            self.select(outcome.block)
        self.remarked.emit(outcome.remark)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_columns()

    def _size_columns(self) -> None:
        """Widths come from the columns' declarations, since measuring the cells is slow."""
        sheet, metrics, room = self.cells.sheet, self.fontMetrics(), self.viewport().width()
        basis = (room, *(column.heading for column in sheet.columns))
        if basis == self._sized_for:
            return
        self._sized_for = basis
        samples = ((column.title, column.unit, "0" * column.width) for column in sheet.columns)
        widths = [max(map(metrics.horizontalAdvance, texts)) + 14 for texts in samples]
        if not sheet.named_columns:
            self.horizontalHeader().setDefaultSectionSize(widths[0])
            return
        shares = [4 if column.grows else 1 for column in sheet.columns]
        spare = max(room - sum(widths), 0)
        for index, (width, share) in enumerate(zip(widths, shares, strict=True)):
            self.setColumnWidth(index, width + spare * share // sum(shares))


class _Header(QHeaderView):
    """Qt's own would ask the model about two hundred sections each time it wants its size."""

    def __init__(self, orientation: Qt.Orientation, table: SheetTable) -> None:
        super().__init__(orientation, table)
        self._cells = table.cells
        self.setSectionsClickable(True)

    def sizeHint(self) -> QSize:
        sheet, metrics = self._cells.sheet, self.fontMetrics()
        if self.orientation() == Qt.Orientation.Horizontal:
            return QSize(0, 2 * metrics.height() + 8)
        titles = map(sheet.row_title, [*range(sheet.rows)[:30], *range(sheet.rows)[-1:]])
        return QSize(min(max(map(metrics.horizontalAdvance, titles), default=0) + 18, 170), 0)


class _Delegate(QStyledItemDelegate):
    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only once, or the validation of the previous edit would wipe out what is being typed."""
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)
