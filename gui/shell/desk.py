"""Keeps one window open, on whichever workspace the user turns to."""

import os
from pathlib import Path

from PySide6.QtCore import QObject, Qt

from gui.shell.preferences import Preferences
from gui.shell.window import MainWindow


class Desk(QObject):
    """Each workspace gets a new window, so that no view can mistake one's ids for another's."""

    def __init__(self, workspace: Path | None, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        if workspace is None and not os.environ.get("BALLAST_WORKSPACE"):
            workspace = next(iter(preferences.recent()), None)
        self.window = self._open(workspace)

    def _open(self, workspace: Path | None) -> MainWindow:
        window = MainWindow(workspace, self._preferences)
        window.files.switch_wanted.connect(self._switch, Qt.ConnectionType.QueuedConnection)
        window.show()
        return window

    def _switch(self, workspace: Path) -> None:
        old = self.window
        old.remember()
        self.window = self._open(workspace)  # First, or the program would end with its last window.
        old.hide()
        old.destroy_now()
