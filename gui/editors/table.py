"""A table that is worked like a spreadsheet."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QStyledItemDelegate, QTableView, QWidget

from gui.editors import transfer
from gui.editors.model import Index, SheetModel
from gui.editors.sheet import Sheet
from gui.editors.transfer import Block, Outcome
from gui.theme import Ink, set_icon

_AT_ONCE = 2_000
"""More cells than this are handled in the background."""
_MOST_CELLS = 5_000_000


class SheetTable(QTableView):
    remarked = Signal(str)  # What a change left out, or nothing.

    def __init__(self, model: SheetModel, name: str) -> None:
        super().__init__()
        self.cells = model
        model.setParent(self)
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
        self.verticalHeader().setMaximumWidth(160)
        self._headings: list[str] = []
        self._size_columns()
        model.headerDataChanged.connect(self._size_columns)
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
            if size > _AT_ONCE:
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
            slow = max(size, text.count("\n") + text.count("\t")) > _AT_ONCE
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
            self.cells.change(label, lambda sheet: work(sheet, blocks), size > _AT_ONCE)

    def _selected_cells(self) -> int:
        """Zero for a selection that would exhaust the memory."""
        size = sum(len(rows) * len(columns) for rows, columns in self.blocks())
        if size > _MOST_CELLS:
            self.remarked.emit(f"Select at most {_MOST_CELLS:,} cells at a time.")
            return 0
        return size

    def _show_outcome(self, outcome: Outcome) -> None:
        if outcome.block:
            self.select(outcome.block)
        self.remarked.emit(outcome.remark)

    def _size_columns(self) -> None:
        """Widths come from the columns' declarations, since measuring the cells is slow."""
        sheet, metrics = self.cells.sheet, self.fontMetrics()
        headings = [column.heading for column in sheet.columns]
        if headings == self._headings:
            return
        self._headings = headings
        for index, column in enumerate(sheet.columns):
            width = max(map(metrics.horizontalAdvance, (column.title, column.unit, "0" * column.width))) + 16
            if sheet.named_columns:
                self.setColumnWidth(index, width)
            else:
                self.horizontalHeader().setDefaultSectionSize(width)


class _Delegate(QStyledItemDelegate):
    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only once, or the validation of the previous edit would wipe out what is being typed."""
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)
