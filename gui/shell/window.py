"""The main window, which only puts the parts in their places."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QCoreApplication, QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QWidget

from gui.plain_text import menu_text
from gui.shell.actions import Actions
from gui.shell.banner import Banner
from gui.shell.files import Files
from gui.shell.housekeeping import Housekeeping
from gui.shell.preferences import Preferences, selection_key
from gui.shell.progress import ProgressStrip
from gui.shell.solve_panel import SolvePanel
from gui.shell.state import State
from gui.shell.tabs import InstanceTabs, import_tabs
from gui.shell.tree import WorkspacePanel
from gui.shell.watcher import Watcher
from gui.shell.welcome import WelcomePage
from gui.theme import Appearance, theme
from gui.widgets.basics import Page, column
from storage.location import located

if TYPE_CHECKING:
    from gui.studies.page import StudiesPage
    from storage.workspace import Workspace

_MOST_TABS = 9
_STRIP_HEIGHT = 124


class MainWindow(QMainWindow):
    def __init__(self, workspace: Path | None = None, preferences: Preferences | None = None) -> None:
        self._preferences = preferences = preferences or Preferences()
        if (appearance := preferences.get("appearance", "")) in set(Appearance):
            theme().choose(Appearance(appearance))
        theme()
        super().__init__()
        state = self.state = State(workspace, self)
        self.files, self.housekeeping = Files(self, state), Housekeeping(state)
        commands = self.commands = Actions(self, state, self.files, self.housekeeping, preferences)
        beginnings = [commands.new, commands.open, commands.generate]
        self.workspace = WorkspacePanel(
            state, self.housekeeping, [commands.welcome, *beginnings[:2]], commands.studies
        )
        self.welcome = WelcomePage(state, [commands.import_, *beginnings])
        self.instance_tabs = InstanceTabs(state)
        self.solve_panel = SolvePanel(state, commands.solve, commands.stop)
        self.notice = Banner(state, self.housekeeping, self.files)
        self.studies: StudiesPage | None = None
        self._studying = False
        self._add_commands()

        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.instance_tabs)
        centre = Page()
        centre.setLayout(column(self.notice, self._pages, gap=0, grow=self._pages))
        widths = {self.workspace: 215, centre: 0, self.solve_panel: 240}
        self._columns = _split(Qt.Orientation.Horizontal, widths)
        self._rows = _split(Qt.Orientation.Vertical, {self._columns: 0})
        self.progress = ProgressStrip(state, self._rows, self._expanded)
        self._rows.setSizes([400, _STRIP_HEIGHT])
        self.setCentralWidget(self._rows)
        self.setAcceptDrops(True)
        self.resize(self.screen().availableSize().boundedTo(QSize(1400, 900)))
        self.workspace.tree.setFocus()

        state.plan_changed.connect(self._arrange)
        self._arrange()
        self._recall()
        if not self._expanded.isChecked():
            self._make_room(False)
        Watcher(state)
        QTimer.singleShot(50, self, self._prepare)

    def _prepare(self) -> None:
        """Get ready, while the user reads the first page, what would otherwise stall the first click."""
        import_tabs(self.state.background)
        self.state.background.run(lambda: None, lambda _: self.progress.plot)

    def _add_commands(self) -> None:
        """Those that work the window's parts."""
        add, menus = self.commands.add, self.commands.menus
        self.commands.studies.triggered.connect(self.show_studies)
        self.commands.welcome.triggered.connect(self._leave_studies)
        self.files.study_opened.connect(lambda file: self.show_studies().open_file(file))
        menus["Edit"].addActions(self.workspace.tree.actions())
        menus["Edit"].addSeparator()
        add("Edit", "&Search the workspace", self.workspace.begin_search, "Ctrl+F", "magnify")
        add("View", "W&orkspace", self.workspace.tree.setFocus, "Ctrl+0")
        self._tab_commands: list[QAction] = [
            add("View", "", partial(self._turn_to, index), f"Ctrl+{index + 1}") for index in range(_MOST_TABS)
        ]
        menus["View"].addSeparator()
        self._expanded = add("View", "&Progress in full", None, "Ctrl+J")
        self._expanded.setCheckable(True)
        self._expanded.setChecked(self._preferences.get("progress", True))
        self._expanded.toggled.connect(self._make_room)
        add("View", "&Queue", lambda: self.progress.bring_up(self.progress.queue), "Ctrl+Shift+J")
        add("View", "Lo&g", lambda: self.progress.bring_up(self.progress.log), "Ctrl+L")
        self.commands.add_appearances()

    def show_studies(self) -> StudiesPage:
        from gui.studies.page import StudiesPage  # It would delay the window.

        if self.studies is None:
            self.studies = StudiesPage(self.state, self.files)
            self._pages.addWidget(self.studies)
        self._studying = True
        self.state.deselect()
        return self.studies

    def _leave_studies(self) -> None:
        self._studying = False
        self._arrange()

    def _turn_to(self, index: int) -> None:
        self.instance_tabs.tabs.setCurrentIndex(index)
        self.instance_tabs.tabs.setFocus()

    def _make_room(self, expanded: bool) -> None:
        self.progress.fold()
        height = _STRIP_HEIGHT if expanded else self.progress.maximumHeight()
        self._rows.setSizes([self._rows.height() - height, height])

    def remember(self) -> None:
        state, keep = self.state, self._preferences.set
        for key, saved in (
            ("geometry", self.saveGeometry()),
            ("columns", self._columns.saveState()),
            ("rows", self._rows.saveState()),
        ):
            keep(key, bytes(saved.toBase64().data()).decode())
        keep("appearance", theme().appearance)
        keep("progress", self._expanded.isChecked())
        ids = [record.id for record in (state.record, state.run and state.run.record) if record]
        keep(selection_key(state.path), ids)
        if state.record:
            keep("tab", self.instance_tabs.titles[self.instance_tabs.tabs.currentIndex()])

    def _recall(self) -> None:
        state, preferences = self.state, self._preferences
        for key, restore in (
            ("geometry", self.restoreGeometry),
            ("columns", self._columns.restoreState),
            ("rows", self._rows.restoreState),
        ):
            restore(QByteArray.fromBase64(preferences.get(key, "").encode(errors="replace")))
        preferences.use(state.path)
        ids = preferences.numbers(selection_key(state.path))

        def still_there(workspace: Workspace) -> tuple[int, int | None]:
            return (
                (workspace.run(ids[1]).revision.instance_id, ids[1])
                if ids[1:]
                else (workspace.instance(ids[0]).id, None)
            )

        def shown() -> None:
            state.reselected.emit()
            state.tab_wanted.emit(preferences.get("tab", ""))

        if ids:  # Whatever the user picks meanwhile takes the place of this.
            state.query(
                still_there, lambda found: state.select(*found, shown), lambda _: None, key="selection"
            )

    def _arrange(self) -> None:
        instance = self.state.instance
        names = [
            instance and instance.name,
            self.state.path != located(None) and self.state.path.stem,
            "Ballast",
        ]
        self.setWindowTitle(" – ".join(name for name in names if name).replace("[*]", "[*][*]"))
        titles = self.instance_tabs.titles
        for index, command in enumerate(self._tab_commands):
            command.setVisible(index < len(titles))
            command.setText(menu_text(titles[index]) if index < len(titles) else "")
        self._studying &= instance is None
        studies = self.studies if self._studying else None
        self._pages.setCurrentWidget(self.instance_tabs if instance else studies or self.welcome)
        self.solve_panel.setVisible(instance is not None)

    def destroy_now(self) -> None:
        """pyqtgraph's items crash the program if they are left for the interpreter to take apart."""
        self.state.close()
        self.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        if editor := self.focusWidget():
            editor.clearFocus()  # What is being typed counts as an edit.
        self.remember()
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
