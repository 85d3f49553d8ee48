"""What one invocation holds: the shared options, its worker and its workspace."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from app.workers.process import Worker

if TYPE_CHECKING:
    from storage.workspace import Workspace

OpenWindow = Callable[[str | None, Path | None], int]


class Session(ExitStack):
    def __init__(self, open_window: OpenWindow) -> None:
        super().__init__()
        self.open_window = open_window
        self.workspace_path: Path | None = None
        self.as_json = False
        self._worker: Worker | None = None

    def worker(self) -> Worker:
        if self._worker is None:
            self._worker = Worker()
            self.callback(self._worker.close)
        return self._worker

    def open_workspace(self) -> "Workspace":
        from storage.workspace import Workspace

        return self.enter_context(Workspace(self.workspace_path))
