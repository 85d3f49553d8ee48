"""A drop-down list in which any of an instance's runs can be ticked."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QPoint, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QLineEdit, QTableView, QWidget

from core.wording import MISSING
from gui.presenters.registry import presenter_for
from gui.shell.labels import run_value
from gui.shell.runs import standing
from gui.theme import GAP, icon
from gui.widgets.basics import button, column, row
from gui.widgets.report_table import Index
from storage.records import RunRecord

_Role = Qt.ItemDataRole


def run_label(run: RunRecord) -> str:
    settings = presenter_for(run.revision.kind).describe(run.settings.overrides)
    return " · ".join(filter(None, [f"Run {run.id}", settings]))


def listed(runs: Sequence[RunRecord]) -> list[tuple[RunRecord, str]]:
    """Each run with its line in the list. Slow enough, for thousands, to belong in the background."""
    values = (run_value(run) or MISSING for run in runs)
    return [
        (run, f"{run_label(run)} · {value} · {run.settings.method}")
        for run, value in zip(runs, values, strict=True)
    ]


class RunPicker(QFrame):
    """`ticked` holds run numbers in the order in which they were ticked."""

    changed = Signal()
    rest_wanted = Signal()  # The user has searched, or scrolled to the end of, a partial list.

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.ticked: list[int] = []
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self._runs: Sequence[tuple[RunRecord, str]] = ()
        self._partial = False
        self._model = _Runs(self)
        self.search = QLineEdit(placeholderText="Search runs", clearButtonEnabled=True)
        self.search.setAccessibleName("Search runs")
        self.none = button("Untick all")
        # A table asks only about the rows on screen, where a list would ask about all.
        self.list = QTableView(showGrid=False, wordWrap=False)
        self.list.setTabKeyNavigation(False)
        self.list.setAccessibleName("Runs to compare")
        self.list.setStyleSheet("QTableView::indicator:unchecked { border: 1px solid gray; }")
        self.list.setModel(self._model)
        self.list.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.list.horizontalHeader().setStretchLastSection(True)
        for header in (self.list.horizontalHeader(), self.list.verticalHeader()):
            header.hide()
        self.setLayout(column(row(self.search, self.none), self.list, margin=GAP))
        self.search.textChanged.connect(self._filter)
        self.search.textChanged.connect(self._want_rest)
        self.list.verticalScrollBar().valueChanged.connect(self._scrolled)
        self.none.clicked.connect(lambda: self._tick([]))
        self.list.clicked.connect(self._toggle)
        space = QShortcut(
            QKeySequence(Qt.Key.Key_Space), self.list, context=Qt.ShortcutContext.WidgetShortcut
        )
        space.activated.connect(lambda: self._toggle(self.list.currentIndex()))

    def open_below(self, widget: QWidget) -> None:
        self.resize(420, 340)
        self.move(widget.mapToGlobal(QPoint(0, widget.height())))
        self.show()
        self.list.setFocus()

    def offer(self, runs: Sequence[tuple[RunRecord, str]], partial: bool = False) -> None:
        self._runs, self._partial = runs, partial
        current = self.list.currentIndex().row()
        self._filter()
        self.list.setCurrentIndex(self._model.index(current))

    def _scrolled(self, position: int) -> None:
        if position and position == self.list.verticalScrollBar().maximum():
            self._want_rest()

    def _want_rest(self) -> None:
        if self._partial:
            self._partial = False
            self.rest_wanted.emit()

    def _filter(self) -> None:
        wanted = self.search.text().strip().casefold()
        self._model.beginResetModel()
        self._model.shown = [entry for entry in self._runs if wanted in entry[1].casefold()]
        self._model.endResetModel()

    def _toggle(self, index: Index) -> None:
        if index.isValid():
            run_id = self._model.shown[index.row()][0].id
            others = [other for other in self.ticked if other != run_id]
            self._tick(others if run_id in self.ticked else [*others, run_id])

    def _tick(self, run_ids: list[int]) -> None:
        self.ticked = run_ids
        self.list.viewport().update()
        self.changed.emit()


class _Runs(QAbstractListModel):
    def __init__(self, picker: RunPicker) -> None:
        super().__init__(picker)
        self._picker = picker
        self.shown: Sequence[tuple[RunRecord, str]] = ()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.shown)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        run, text = self.shown[index.row()]
        if role == _Role.CheckStateRole:
            return Qt.CheckState.Checked if run.id in self._picker.ticked else Qt.CheckState.Unchecked
        if role == _Role.DecorationRole:
            return icon(standing(run).icon, standing(run).ink)
        if role == _Role.ToolTipRole:
            return f"{standing(run).text}, {run.created.astimezone():%d %b %Y %H:%M}"
        return text if role == _Role.DisplayRole else None
