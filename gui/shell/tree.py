"""The workspace panel."""

from typing import Any

from PySide6.QtCore import QItemSelection, QModelIndex, QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QToolButton, QTreeView, QWidget

from gui.presenters.registry import presenter_for
from gui.shell.runs import standing
from gui.shell.state import State
from gui.shell.tree_model import RECORD, WorkspaceModel
from gui.theme import GAP, icon
from gui.widgets.basics import Label, column, row
from storage.records import InstanceRecord, RunRecord


class WorkspacePanel(QWidget):
    def __init__(self, state: State, shortcuts: list[QAction]) -> None:
        super().__init__()
        self._state = state
        self._revealing = False
        self.model = WorkspaceModel(state)
        self.tree = QTreeView(headerHidden=True, uniformRowHeights=True, indentation=14)
        self.tree.setAccessibleName("Workspace")
        self.tree.setModel(self.model)
        self.tree.setItemDelegate(_WithIcons(self))
        self._empty = Label("What you open is kept here, with all its runs.", "muted", wrap=True)
        heading = row(Label("Workspace", "strong"), None, *map(_tool, shortcuts), gap=2)
        heading.setContentsMargins(4, 0, 0, 0)
        self._empty.setIndent(4)
        self.setLayout(column(heading, self._empty, self.tree, margin=GAP, grow=self.tree))
        self.setMinimumWidth(170)

        self.tree.expanded.connect(self._expanded)
        self.tree.selectionModel().selectionChanged.connect(self._chosen)
        self.model.grew.connect(self._grew)
        state.revealed.connect(self._reveal)
        state.instance_changed.connect(self._clear_if_none)

    def _expanded(self, index: QModelIndex) -> None:
        if isinstance(record := index.data(RECORD), InstanceRecord):
            self.model.read_runs(record.id)

    def _chosen(self, selected: QItemSelection) -> None:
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
        self._empty.setVisible(not self.model.rowCount())
        if self._revealing:
            self._reveal()

    def _reveal(self) -> None:
        """Rows arrive in the background, so this is tried again until the row is there."""
        record, run = self._state.record, self._state.run
        self._revealing = record is not None
        if record and (parent := self.model.find(record.id)):
            self.model.read_runs(record.id)
            self.tree.expand(parent.index())
            if item := self.model.find(record.id, run.record.id if run else None):
                self.tree.setCurrentIndex(item.index())
                self._revealing = False

    def _clear_if_none(self) -> None:
        if self._state.record is None:
            self.tree.selectionModel().clear()


def _tool(action: QAction) -> QToolButton:
    tool = QToolButton()
    tool.setDefaultAction(action)
    tool.setIconSize(QSize(18, 18))
    return tool


class _WithIcons(QStyledItemDelegate):
    """Looks icons up when painting, so that they follow the theme."""

    def initStyleOption(self, option: Any, index: Any) -> None:
        super().initStyleOption(option, index)
        if record := index.data(RECORD):
            option.features |= QStyleOptionViewItem.ViewItemFeature.HasDecoration
            if isinstance(record, InstanceRecord):
                option.icon = icon(presenter_for(record.kind).icon)
            else:
                option.icon = icon(*standing(record)[1:])
