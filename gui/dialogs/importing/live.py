"""A dialog that works its outcome out again, in the background, after every change."""

from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDialog, QWidget

from gui.background import Background
from gui.dialogs.importing.picker import dropped_files
from gui.widgets.notice import Notice


class LiveDialog(QDialog):
    """`stale` is set by each change, until the subclass shows the outcome."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptDrops(True)
        self.resize(1040, 620)
        self.stale = False
        self.reader, self.notice = Background(self), Notice()
        self._soon = QTimer(self, singleShot=True, interval=150)
        self._soon.timeout.connect(self.work_out)
        self.finished.connect(self._soon.stop)
        self.finished.connect(self.reader.close)

    @property
    def idle(self) -> bool:
        return self.reader.idle and not self._soon.isActive()

    def work_out(self) -> None:
        """Start the work on `reader`, with the dialog as its key."""
        raise NotImplementedError

    def take(self, files: list[str]) -> None:
        raise NotImplementedError

    def outdate(self, *_: Any) -> None:
        self.stale = True
        self.reader.forget(self)
        self._soon.start()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.take(dropped_files(event.mimeData()))
        event.acceptProposedAction()
