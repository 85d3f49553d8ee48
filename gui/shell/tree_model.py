"""The workspace's instances with their runs. Runs are read when first wanted, and added in batches."""

from bisect import bisect_left
from collections import deque
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel

from app.catalog import TITLES, parse_instance
from core.errors import InputError
from core.instances import Instance
from core.wording import elapsed
from gui.plain_text import plain_tip
from gui.shell.labels import run_settings, run_value
from gui.shell.runs import Run, standing
from gui.shell.state import State
from storage.records import InstanceRecord, RunRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace

RECORD = Qt.ItemDataRole.UserRole + 1
"""The role that holds a row's `InstanceRecord` or `RunRecord`. A stand-in for unread runs has none."""

DETAIL = RECORD + 1
WORDS = RECORD + 2
"""The roles of a row's second line, and of all that a search looks through."""

_BATCH = 40
_Valued = tuple[RunRecord, str]


class WorkspaceModel(QStandardItemModel):
    """Rows live in C++, since a view asks a Python model about every row whenever it lays them out."""

    grew = Signal()

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._state = state
        self._instances: dict[int, QStandardItem] = {}
        self._runs: dict[int, QStandardItem] = {}
        self._read: set[int] = set()
        self._hidden: set[int] = set()
        self._waiting: deque[_Valued] = deque()
        self._batches = QTimer(self, interval=0)
        self._batches.timeout.connect(self._add_batch)
        state.instances_listed.connect(self._list)
        state.bridge.queued.connect(self._update)
        state.bridge.progressed.connect(self._update)
        state.runs_seen.connect(self._see)
        state.run_hidden.connect(self._hide)

    def find(self, instance_id: int, run_id: int | None = None) -> QStandardItem | None:
        return self._instances.get(instance_id) if run_id is None else self._runs.get(run_id)

    def read_runs(self, instance_id: int) -> None:
        if instance_id in self._instances and instance_id not in self._read:
            self._read.add(instance_id)
            self._state.query(
                lambda workspace: _valued(workspace, workspace.runs(instance_id)),
                partial(self._take, instance_id),
            )

    def read_all_runs(self) -> None:
        for instance_id in self._instances:
            self.read_runs(instance_id)

    def _list(self, records: list[InstanceRecord]) -> None:
        for gone in self._instances.keys() - {record.id for record in records}:
            self._remove(gone)
        for position, record in enumerate(records):
            if (item := self._instances.get(record.id)) is None:
                item = self._instances[record.id] = _item()
                self.insertRow(position, [item])
                item.setEditable(True)
            elif item.data(RECORD) == record:
                continue
            item.setText(" ".join(record.name.split()))
            item.setData(TITLES.get(record.kind, record.kind), DETAIL)
            item.setData(item.text(), WORDS)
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

    def _take(self, instance_id: int, runs: list[_Valued]) -> None:
        if item := self._instances.get(instance_id):
            if item.hasChildren() and item.child(item.rowCount() - 1).data(RECORD) is None:
                item.removeRow(item.rowCount() - 1)
            self._waiting.extend(runs)
            self._batches.start()

    def _add_batch(self) -> None:
        for _ in range(min(_BATCH, len(self._waiting))):
            run, value = self._waiting.popleft()
            if run.id not in self._runs:
                self._put(run, value)
        if not self._waiting:
            self._batches.stop()
        self.grew.emit()

    def _update(self, run: Run) -> None:
        self._put(run.record, run_value(run.record, run.instance))
        self.grew.emit()

    def _see(self, runs: list[RunRecord]) -> None:
        self._state.query(lambda workspace: _valued(workspace, runs), self._take_seen)

    def _take_seen(self, runs: list[_Valued]) -> None:
        for run, value in runs:
            if run.id in self._runs:
                self._put(run, value)
            elif run.revision.instance_id in self._read:
                self._waiting.append((run, value))
                self._batches.start()

    def _hide(self, run_id: int, hidden: bool) -> None:
        """A deleted run may go on reporting until it has stopped."""
        (self._hidden.add if hidden else self._hidden.discard)(run_id)
        if hidden and (item := self._runs.pop(run_id, None)):
            item.parent().removeRow(item.row())

    def _put(self, run: RunRecord, value: str) -> None:
        if (parent := self._instances.get(run.revision.instance_id)) is None or run.id in self._hidden:
            return
        item = self._runs.get(run.id) or _item()
        detail = run_settings(run) or standing(run).text
        item.setText(" · ".join(filter(None, [f"Run {run.id}", value])))
        item.setData(detail, DETAIL)
        item.setData(f"{item.text()} {detail} {run.settings.method} {standing(run).text}", WORDS)
        when = f"{run.created.astimezone():%d %b %Y %H:%M}"
        item.setToolTip(
            plain_tip(f"{standing(run).text}\n{run.settings.method}, {elapsed(run.seconds)}\n{when}")
        )
        item.setAccessibleDescription(f"{run_settings(run)} {standing(run).text}")
        item.setData(run, RECORD)
        if run.id not in self._runs:
            self._runs[run.id] = item
            parent.insertRow(_place(parent, run.id), [item])


def _valued(workspace: "Workspace", runs: list[RunRecord]) -> list[_Valued]:
    """Each run with what it found. Neighbours mostly share their data, which is then read once."""

    @lru_cache(maxsize=4)
    def solved(revision_id: int) -> Instance | None:
        try:
            return parse_instance(workspace.document(revision_id))
        except InputError:  # Opening the run will say what is wrong.
            return None

    return [(run, run_value(run, None if run.objective is None else solved(run.revision.id))) for run in runs]


def _place(parent: QStandardItem, run_id: int) -> int:
    """Newest first. Runs mostly arrive in that order, so the end is tried first."""

    def age(row: int) -> int:
        run = parent.child(row).data(RECORD)
        return -run.id if run else 0

    rows = parent.rowCount()
    return rows if not rows or age(rows - 1) < -run_id else bisect_left(range(rows), -run_id, key=age)


def _item(text: str = "") -> QStandardItem:
    item = QStandardItem(text)
    item.setEditable(False)
    return item
