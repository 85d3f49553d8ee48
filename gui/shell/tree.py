"""The workspace panel."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelection, QModelIndex, QPoint, QSize, QSortFilterProxyModel, Qt
from PySide6.QtGui import QAction, QKeySequence, QStandardItem
from PySide6.QtWidgets import QLineEdit, QMenu, QToolButton, QTreeView, QWidget

from gui.shell.housekeeping import Housekeeping
from gui.shell.state import State
from gui.shell.tree_model import RECORD, WORDS, WorkspaceModel
from gui.shell.tree_rows import RowDelegate
from gui.theme import GAP
from gui.widgets.basics import Label, column, row
from storage.records import InstanceRecord, RunRecord


class WorkspacePanel(QWidget):
    """`rename`, `duplicate` and `delete` act on the current row. Their keys work only in the tree."""

    def __init__(
        self, state: State, housekeeping: Housekeeping, shortcuts: list[QAction], below: QAction
    ) -> None:
        super().__init__()
        self._state, self._housekeeping = state, housekeeping
        self._revealing = False
        self.model = WorkspaceModel(state)
        self._found = QSortFilterProxyModel(self, recursiveFilteringEnabled=True, autoAcceptChildRows=True)
        self._found.setFilterRole(WORDS)
        self._found.setFilterCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self._found.setSourceModel(self.model)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the workspace")
        self.tree = QTreeView(headerHidden=True, uniformRowHeights=True, indentation=14)
        self.tree.setAccessibleName("Workspace")
        self._found.rowsAboutToBeRemoved.connect(self._let_go)  # Before the view hears of it.
        self.tree.setModel(self._found)
        self.tree.setEditTriggers(QTreeView.EditTrigger.NoEditTriggers)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        rows = RowDelegate(self)
        self.tree.setItemDelegate(rows)
        self.rename = self._command("Re&name", "F2", self._rename)
        self.duplicate = self._command("D&uplicate", "Ctrl+D", self._duplicate)
        self.delete = self._command("&Delete", "Del", self._delete)
        self.menu = QMenu(self)
        self.menu.addActions(self.tree.actions())
        self._empty = Label(role="muted", wrap=True)
        heading = row(Label("Workspace", "strong"), None, *map(_tool, shortcuts), gap=2)
        heading.setContentsMargins(4, 0, 0, 0)
        self._empty.setIndent(4)
        last = _tool(below)
        last.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setLayout(column(heading, self.search, self._empty, self.tree, last, margin=GAP, grow=self.tree))
        self.setMinimumWidth(190)

        rows.renamed.connect(housekeeping.rename)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._enter_tree)
        self.tree.customContextMenuRequested.connect(self._offer)
        self.tree.expanded.connect(self._expanded)
        self.tree.selectionModel().selectionChanged.connect(self._chosen)
        self.model.grew.connect(self._grew)
        state.revealed.connect(self.search.clear)
        state.revealed.connect(self._reveal)
        state.reselected.connect(self._reveal)
        state.instance_changed.connect(self._clear_if_none)
        self._enable()

    def index_of(self, item: QStandardItem) -> QModelIndex:
        return self._found.mapFromSource(item.index())

    def begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _command(self, text: str, keys: str, do: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(do)
        self.tree.addAction(action)
        return action

    def _current(self) -> InstanceRecord | RunRecord | None:
        chosen = self.tree.selectionModel().selectedIndexes()
        return chosen[0].data(RECORD) if chosen else None

    def _enable(self) -> None:
        record = self._current()
        of_run = isinstance(record, RunRecord)
        for action in self.tree.actions():
            action.setEnabled(record is not None)
        self.rename.setText("Re&name instance" if of_run else "Re&name")
        self.duplicate.setText("D&uplicate instance" if of_run else "D&uplicate")
        self.delete.setText("&Delete run" if of_run else "&Delete instance")

    def _rename(self) -> None:
        index = self.tree.currentIndex()
        self.tree.edit(index.parent() if index.parent().isValid() else index)

    def _duplicate(self) -> None:
        if record := self._current():
            self._housekeeping.duplicate(record.revision.instance_id)

    def _delete(self) -> None:
        if record := self._current():
            self._housekeeping.delete(record)

    def _offer(self, point: QPoint) -> None:
        if self._current():
            self.menu.popup(self.tree.viewport().mapToGlobal(point))

    def _filter(self, text: str) -> None:
        if text.strip():
            self.model.read_all_runs()
        self._found.setFilterFixedString(text.strip())
        self._grew()

    def _enter_tree(self) -> None:
        self.tree.setFocus()
        self.tree.setCurrentIndex(self._found.index(0, 0))

    def _let_go(self, parent: QModelIndex, first: int, last: int) -> None:
        """Qt would move the selection from a row that goes to its neighbour, as if the user had chosen that."""
        index = self.tree.currentIndex()
        while index.isValid() and index.parent() != parent:
            index = index.parent()
        if index.isValid() and first <= index.row() <= last:
            self.tree.selectionModel().clear()

    def _expanded(self, index: QModelIndex) -> None:
        if isinstance(record := index.data(RECORD), InstanceRecord):
            self.model.read_runs(record.id)

    def _chosen(self, selected: QItemSelection) -> None:
        self._enable()
        if self._revealing or selected.isEmpty():
            return
        index = selected.indexes()[0]
        record = index.data(RECORD)
        if isinstance(record, RunRecord):
            self._state.select(record.revision.instance_id, record.id)
        elif record:
            self._state.select(record.id)
            self.tree.expand(index)

    def _grew(self) -> None:
        searching = bool(self.search.text().strip())
        self._empty.setText(
            "Nothing matches." if searching else "What you open is kept here, with all its runs."
        )
        self._empty.setVisible(not self._found.rowCount())
        if searching:
            for position in range(self._found.rowCount()):
                self.tree.expand(self._found.index(position, 0))
        if self._revealing:
            self._reveal()

    def _reveal(self) -> None:
        """Rows arrive in the background, so this is tried again until the row is there."""
        record, run = self._state.record, self._state.run
        self._revealing = record is not None
        if record and (parent := self.model.find(record.id)):
            self.model.read_runs(record.id)
            self.tree.expand(self.index_of(parent))
            if item := self.model.find(record.id, run.record.id if run else None):
                self.tree.setCurrentIndex(self.index_of(item))
                self._revealing = False

    def _clear_if_none(self) -> None:
        if self._state.record is None:
            self.tree.selectionModel().clear()


def _tool(action: QAction) -> QToolButton:
    tool = QToolButton()
    tool.setDefaultAction(action)
    tool.setAccessibleName(action.iconText())
    tool.setIconSize(QSize(18, 18))
    return tool
