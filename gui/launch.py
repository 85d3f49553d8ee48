"""Opens the window."""

import signal
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from gui.shell.window import MainWindow


def run(file: str | None, workspace: Path | None) -> int:
    """Show a workspace, and in it a file or example if one is named, until the window is closed."""
    application = QApplication.instance() or QApplication(["Ballast"])
    application.setApplicationName("Ballast")
    window = MainWindow(workspace)
    window.show()
    if file is not None:
        window.state.open_file(file)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, window.close))
    # Python handles a signal only while it runs, which an idle event loop never lets it do.
    pulse = QTimer(window, interval=250)
    pulse.timeout.connect(lambda: None)
    pulse.start()
    try:
        return application.exec()
    finally:
        window.destroy_now()
