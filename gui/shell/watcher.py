"""Notices what other programs, such as the command line, do in the same workspace."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from gui.shell.runs import read_run
from gui.shell.state import State
from storage.records import InstanceRecord, RunRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace

LOOK_EVERY_MS = 1500


class Watcher(QObject):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._state = state
        self._instances: list[InstanceRecord] = []
        self._newest: int | None = None
        self._unfinished: set[int] = set()
        self._timer = QTimer(self, singleShot=True, interval=LOOK_EVERY_MS)
        self._timer.timeout.connect(self._look)
        self._look()

    def _look(self) -> None:
        newest, unfinished = self._newest, set(self._unfinished)

        def read(workspace: Workspace) -> tuple[list[RunRecord], list[InstanceRecord]]:
            if (after := newest) is None:
                after = max((run.id for run in workspace.runs(limit=1)), default=1) - 1
            return workspace.runs_since(after, unfinished), workspace.instances()

        # Nobody asked for this, so a failure is left for the user's next step to report.
        self._state.query(read, self._take, lambda _: self._timer.start(), key=self)

    def _take(self, found: tuple[list[RunRecord], list[InstanceRecord]]) -> None:
        state, (runs, instances) = self._state, found
        self._timer.start()
        self._newest = max([self._newest or 0, *(run.id for run in runs)])
        self._unfinished = {run.id for run in runs if run.stopped_by is None}
        if instances != self._instances:
            self._instances = instances
            state.instances_listed.emit(instances)
        if foreign := [run for run in runs if not state.bridge.owns(run.id)]:
            state.runs_seen.emit(foreign)
        shown = state.run
        if shown and any(run.id == shown.record.id and run != shown.record for run in foreign):
            state.query(
                partial(read_run, run_id=shown.record.id), state.follow, lambda _: None, key="watched"
            )
