"""Runs one study at a time on a thread of its own."""

from PySide6.QtCore import QObject, Signal

from app.studies.coordinator import Coordinator
from gui.background import Background
from gui.shell.state import State
from storage.workspace import Workspace


class StudyRunner(QObject):
    """`study_id` is that of the study under way. Closing the window stops it, and keeps its runs."""

    changed = Signal()

    def __init__(self, state: State, parent: QObject) -> None:
        super().__init__(parent)
        self._state, self._thread = state, Background(self)
        self.study_id: int | None = None
        self.coordinator: Coordinator | None = None
        self._stopped = False
        state.closing.connect(self._close)

    def start(self, study_id: int, workers: int | None, scheduler: str | None, retry_failed: bool) -> None:
        def make(workspace: Workspace) -> Coordinator:
            return Coordinator(workspace, study_id, workers, scheduler, retry_failed)

        def go(coordinator: Coordinator) -> None:
            self.coordinator = coordinator
            if self._stopped:
                coordinator.stop()
            self._thread.run(coordinator.run, lambda _: self._end(), failed)

        def failed(cause: str) -> None:
            self._end()
            self._state.failed.emit("The study cannot go on", cause)

        self.study_id, self._stopped = study_id, False
        self._state.query(make, go, failed)
        self.changed.emit()

    def stop(self) -> None:
        self._stopped = True
        if self.coordinator:
            self.coordinator.stop()

    def _end(self) -> None:
        self.study_id = self.coordinator = None
        self.changed.emit()

    def _close(self) -> None:
        self.stop()
        self._thread.close()
