"""Opens the window."""

import gc
import signal
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from gui.shell.window import MainWindow
from gui.theme import Ink, icon


def run(file: str | None, workspace: Path | None) -> int:
    """Show a workspace, and in it a file or example if one is named, until the window is closed."""
    application = QApplication.instance() or QApplication(["Ballast"])
    application.setApplicationName("Ballast")
    window = MainWindow(workspace)
    window.show()
    gc.freeze()  # A full collection stalls the window, and need not walk all that was imported.
    QTimer.singleShot(0, window, lambda: window.setWindowIcon(icon("anchor", Ink.ACCENT)))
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
