"""Opens the window."""

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from app.menu_entry import ICON, NAME
from gui.shell.desk import Desk
from gui.shell.preferences import Preferences, user_settings


def run(file: str | None, workspace: Path | None) -> int:
    """Show a workspace, and in it a file or example if one is named, until the window is closed."""
    application = QApplication.instance() or QApplication(["Ballast"])
    application.setApplicationName("Ballast")
    assert isinstance(application, QApplication)
    application.setDesktopFileName(NAME)
    desk = open_desk(workspace, Preferences(user_settings()))
    application.setWindowIcon(QIcon(str(ICON)))
    if file is not None:
        desk.window.files.open([file])

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, desk.window.close))
    # Python handles a signal only while it runs, which an idle event loop never lets it do.
    pulse = QTimer(desk, interval=250)
    pulse.timeout.connect(lambda: None)
    pulse.start()
    try:
        return application.exec()
    finally:
        desk.window.destroy_now()


def open_desk(workspace: Path | None, preferences: Preferences) -> Desk:
    """Show the window, in an interpreter tuned so that it does not stall."""
    # Each call from Qt into Python waits this long while a background thread computes.
    sys.setswitchinterval(0.0005)
    desk = Desk(workspace, preferences)
    gc.freeze()  # A full collection need not walk all that was imported.
    QTimer.singleShot(200, desk, lambda: desk.window.state.background.run(gc.freeze))  # Nor later imports.
    return desk
