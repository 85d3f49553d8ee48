"""The pages of a Data tab."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QToolButton, QWidget

from core.errors import Path
from gui.editors.document import Document
from gui.editors.model import SheetModel
from gui.editors.records import RecordSheet
from gui.editors.sheet import Sheet
from gui.editors.table import SheetTable
from gui.editors.transfer import Block, Outcome
from gui.shell.state import State
from gui.widgets.basics import Line, column, row
from gui.widgets.notice import Notice


class EditorPage(QWidget):
    def refresh(self) -> None:
        """Show the current document and its mistakes."""
        raise NotImplementedError

    def reveal(self, path: Path) -> None:
        """Put the focus on a place in the document."""
        raise NotImplementedError


class TablePage(EditorPage):
    """Subclasses lay out `table` and `remark`."""

    def __init__(self, state: State, make: Callable[[Document], Sheet], name: str) -> None:
        super().__init__()
        self.state = state
        self.model = SheetModel(state, make)
        self.table, self.remark = SheetTable(self.model, name), Notice(closable=True)
        self.table.remarked.connect(self.remark.say)

    def refresh(self) -> None:
        self.model.refresh()

    def reveal(self, path: Path) -> None:
        if cell := self.model.sheet.locate(path):
            self.table.go_to(*cell)
            self.table.setFocus()


class Halves(QSplitter):
    """A table and its chart. Where the chart would be a sliver beside the table, it goes below."""

    def __init__(self, table: QWidget, chart: QWidget) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self.addWidget(table)
        self.addWidget(chart)
        self.setSizes([1000, 1000])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        wanted = Qt.Orientation.Horizontal if self.width() >= 1100 else Qt.Orientation.Vertical
        if wanted != self.orientation():
            self.setOrientation(wanted)
            self.setSizes([1000, 1000])


def tool_row(*actions: QAction, named: int = 99) -> QHBoxLayout:
    """Buttons for actions. Only the first `named` show their text."""
    buttons = [QToolButton() for _ in actions]
    for index, (made, action) in enumerate(zip(buttons, actions, strict=True)):
        made.setDefaultAction(action)
        if index < named:
            made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return row(*buttons, gap=2)


class RecordPage(TablePage):
    """A table whose rows can be added, removed, duplicated and moved."""

    def __init__(self, state: State, make: Callable[[Document], RecordSheet], name: str) -> None:
        super().__init__(state, make, name)
        empty, table = make({}), self.table
        self._noun, self._counted = empty.noun, empty.counted
        tools = tool_row(
            table.command(f"Add {self._noun}", self.add, "Ctrl+Return", "plus"),
            table.command("Duplicate", self.duplicate, "Ctrl+Shift+D", "content-duplicate"),
            table.command("Remove", self.remove, "Ctrl+-", "minus"),
            table.paste_action,
            table.fill_action,
            table.command("Move up", lambda: self.shift(-1), "Alt+Up", "arrow-up"),
            table.command("Move down", lambda: self.shift(1), "Alt+Down", "arrow-down"),
            named=4,
        )
        self._summary = Line(role="muted")
        self._summary.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        top = row(tools, self._summary, grow=self._summary)
        self.body = column(top, self.remark, table, gap=4, grow=table)
        self.setLayout(self.body)

    def refresh(self) -> None:
        super().refresh()
        rows = self.model.sheet.rows
        self._summary.setText(self._counted(rows) if rows else "Add a row, or paste from a spreadsheet.")

    def add(self) -> None:
        at = rows[-1] + 1 if (rows := self._rows()) else self.model.sheet.rows
        block = Block(range(at, at + 1), range(1))
        self.model.change(f"Add {self._noun}", lambda sheet: Outcome(sheet.added(at), block=block))
        self.table.setFocus()

    def duplicate(self) -> None:
        if rows := self._rows():
            block = Block(range(rows[-1] + 1, rows[-1] + 1 + len(rows)), range(self.model.sheet.width))
            label = f"Duplicate {self._counted(len(rows))}"
            self.model.change(label, lambda sheet: Outcome(sheet.duplicated(rows), block=block))

    def remove(self) -> None:
        if rows := self._rows():
            self.table.clearSelection()
            label = f"Remove {self._counted(len(rows))}"
            self.model.change(label, lambda sheet: Outcome(sheet.removed(rows)))

    def shift(self, step: int) -> None:
        rows, blocks = self._rows(), self.table.blocks()
        if rows and rows[0] + step >= 0 and rows[-1] + step < self.model.sheet.rows:
            label = f"Move {self._counted(len(rows))}"
            self.model.change(label, lambda sheet: Outcome(sheet.moved(rows, step)))
            self.table.select(*(Block(range(r.start + step, r.stop + step), c) for r, c in blocks))

    def _rows(self) -> list[int]:
        return sorted({index for block in self.table.blocks() for index in block.rows})
