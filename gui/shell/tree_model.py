"""The workspace's instances with their runs. Runs are read when first wanted, and added in batches."""

from collections import deque
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel

from app.catalog import KINDS
from core.wording import elapsed, number
from gui.plain_text import plain_tip
from gui.presenters.registry import presenter_for
from gui.shell.runs import Run, standing
from gui.shell.state import State
from storage.records import InstanceRecord, RunRecord

RECORD = Qt.ItemDataRole.UserRole + 1
"""The role that holds a row's `InstanceRecord` or `RunRecord`. A stand-in for unread runs has none."""

_BATCH = 150


class WorkspaceModel(QStandardItemModel):
    """Rows live in C++, since a view asks a Python model about every row whenever it lays them out."""

    grew = Signal()

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._state = state
        self._instances: dict[int, QStandardItem] = {}
        self._runs: dict[int, QStandardItem] = {}
        self._read: set[int] = set()
        self._waiting: deque[RunRecord] = deque()
        self._batches = QTimer(self, interval=0)
        self._batches.timeout.connect(self._add_batch)
        state.instances_listed.connect(self._list)
        state.bridge.queued.connect(self._update)
        state.bridge.progressed.connect(self._update)

    def find(self, instance_id: int, run_id: int | None = None) -> QStandardItem | None:
        return self._instances.get(instance_id) if run_id is None else self._runs.get(run_id)

    def read_runs(self, instance_id: int) -> None:
        if instance_id in self._instances and instance_id not in self._read:
            self._read.add(instance_id)
            self._state.query(lambda workspace: workspace.runs(instance_id), partial(self._take, instance_id))

    def _list(self, records: list[InstanceRecord]) -> None:
        for gone in self._instances.keys() - {record.id for record in records}:
            self._remove(gone)
        for position, record in enumerate(records):
            if (item := self._instances.get(record.id)) is None:
                item = self._instances[record.id] = _item()
                self.insertRow(position, [item])
            item.setText(" ".join(record.name.split()))
            item.setToolTip(plain_tip(record.name))
            item.setData(record, RECORD)
            if record.runs and record.id not in self._read and not item.hasChildren():
                item.appendRow([_item("Reading…")])
        self.grew.emit()

    def _remove(self, instance_id: int) -> None:
        item = self._instances.pop(instance_id)
        self._read.discard(instance_id)
        for row in range(item.rowCount()):
            if run := item.child(row).data(RECORD):
                del self._runs[run.id]
        self.removeRow(item.row())

    def _take(self, instance_id: int, runs: list[RunRecord]) -> None:
        if item := self._instances.get(instance_id):
            if item.hasChildren() and item.child(item.rowCount() - 1).data(RECORD) is None:
                item.removeRow(item.rowCount() - 1)
            self._waiting.extend(runs)
            self._batches.start()

    def _add_batch(self) -> None:
        for _ in range(min(_BATCH, len(self._waiting))):
            run = self._waiting.popleft()
            if run.id not in self._runs:
                self._put(run, newest=False)
        if not self._waiting:
            self._batches.stop()
        self.grew.emit()

    def _update(self, run: Run) -> None:
        self._put(run.record, newest=True)
        self.grew.emit()

    def _put(self, run: RunRecord, newest: bool) -> None:
        if (parent := self._instances.get(run.revision.instance_id)) is None:
            return
        item = self._runs.get(run.id) or _item()
        settings = presenter_for(run.revision.kind).describe(run.settings.overrides)
        kind = KINDS.get(run.revision.kind)
        method = "" if kind and run.settings.method == kind.methods[0].name else run.settings.method
        value = "" if run.objective is None else number(run.objective)
        item.setText(" · ".join(filter(None, [f"Run {run.id}", settings, value, method])))
        when = f"{run.created.astimezone():%d %b %Y %H:%M}"
        item.setToolTip(
            plain_tip(f"{standing(run).text}\n{run.settings.method}, {elapsed(run.seconds)}\n{when}")
        )
        item.setAccessibleDescription(standing(run).text)
        item.setData(run, RECORD)
        if run.id not in self._runs:
            self._runs[run.id] = item
            parent.insertRow(0 if newest else parent.rowCount(), [item])


def _item(text: str = "") -> QStandardItem:
    item = QStandardItem(text)
    item.setEditable(False)
    return item
