"""The main window, which only puts the parts in their places."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication, QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QWidget

from gui.shell.actions import Actions
from gui.shell.solve_panel import SolvePanel
from gui.shell.state import State
from gui.shell.tabs import InstanceTabs
from gui.shell.tree import WorkspacePanel
from gui.shell.welcome import WelcomePage
from gui.theme import theme
from gui.widgets.basics import Page, column
from gui.widgets.notice import Notice

if TYPE_CHECKING:
    from gui.shell.progress import ProgressStrip


class MainWindow(QMainWindow):
    def __init__(self, workspace: Path | None = None) -> None:
        theme()
        super().__init__()
        state = self.state = State(workspace, self)
        commands = self.commands = Actions(self, state)
        self.workspace = WorkspacePanel(state, [commands.welcome, commands.open, commands.generate])
        self.welcome = WelcomePage(state, [commands.open, commands.generate])
        self.instance_tabs = InstanceTabs(state)
        self.solve_panel = SolvePanel(state, commands.solve, commands.stop)
        self.notice = Notice(closable=True)

        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.instance_tabs)
        self.notice.setObjectName("banner")
        centre = Page()
        centre.setLayout(column(self.notice, self._pages, gap=0, grow=self._pages))
        top = _split(Qt.Orientation.Horizontal, {self.workspace: 225, centre: 0, self.solve_panel: 250})
        self._rows = _split(Qt.Orientation.Vertical, {top: 0})
        self.setCentralWidget(self._rows)
        self.setAcceptDrops(True)
        self.resize(self.screen().availableSize().boundedTo(QSize(1400, 900)))

        state.plan_changed.connect(self._arrange)
        state.revealed.connect(self.notice.clear)
        state.failed.connect(self._complain)
        self._arrange()
        QTimer.singleShot(100, self, lambda: self.progress)

    @cached_property
    def progress(self) -> "ProgressStrip":
        """Built just after the window is up, since the plotting library is slow to import."""
        from gui.shell.progress import ProgressStrip

        strip = ProgressStrip(self.state, self._rows)
        self._rows.setSizes([400, 140])
        return strip

    def _arrange(self) -> None:
        instance = self.state.instance
        self.setWindowTitle(f"{instance.name.replace('[*]', '[*][*]')} – Ballast" if instance else "Ballast")
        self._pages.setCurrentWidget(self.instance_tabs if instance else self.welcome)
        self.solve_panel.setVisible(instance is not None)

    def destroy_now(self) -> None:
        """pyqtgraph's items crash the program if they are left for the interpreter to take apart."""
        self.state.close()
        self.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def _complain(self, title: str, cause: str) -> None:
        self.notice.say(title, cause, problem=True)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in event.mimeData().urls():
            if url.isLocalFile():
                self.state.open_file(url.toLocalFile())
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.state.close()
        event.accept()


def _split(orientation: Qt.Orientation, sizes: dict[QWidget, int]) -> QSplitter:
    """The part of size 0 takes what the others leave."""
    splitter = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    for index, (part, size) in enumerate(sizes.items()):
        splitter.addWidget(part)
        splitter.setStretchFactor(index, int(size == 0))
    splitter.setSizes([size or 400 for size in sizes.values()])
    return splitter
