"""The window's commands and menus."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from app.catalog import TITLES
from app.continuing import obstacle
from app.sources import Example, examples
from app.versions import ballast_version
from gui.dialogs.generate import GenerateDialog
from gui.plain_text import menu_text
from gui.presenters.registry import presenter_for
from gui.shell.files import Files
from gui.shell.housekeeping import Housekeeping
from gui.shell.preferences import Preferences
from gui.shell.state import State
from gui.theme import Appearance, Ink, set_icon, theme
from storage.location import located

if TYPE_CHECKING:
    from gui.shell.exports import Exports

_APPEARANCES = {Appearance.SYSTEM: "Follow the &system", Appearance.LIGHT: "&Light", Appearance.DARK: "&Dark"}


class Actions:
    """`menus` holds the menu bar's menus by plain title, for other parts to add to."""

    def __init__(
        self,
        window: QMainWindow,
        state: State,
        files: Files,
        housekeeping: Housekeeping,
        preferences: Preferences,
    ) -> None:
        self._window, self._state, self._files, self._preferences = window, state, files, preferences
        titles = ("File", "Edit", "Solve", "View", "Help")
        self.menus = {title: window.menuBar().addMenu(f"&{title}") for title in titles}
        keys = QKeySequence.StandardKey

        self.new = self._add_new(housekeeping)
        self.open = self.add("File", "&Open…", files.ask_open, keys.Open, "folder-open-outline")
        self.import_ = self.add("File", "&Import…", files.ask_import, "Ctrl+I", "table-arrow-left")
        self._examples = self._submenu("Open &example")
        self.generate = self.add("File", "&Generate…", self._generate, "Ctrl+G", "dice-multiple-outline")
        self.save_as = self.add("File", "Save &as…", files.ask_save, "Ctrl+S", "content-save-outline")
        self.export_plan = self.add("File", "Export &plan…", lambda: self._exports().ask_plan(), "Ctrl+E")
        self.export_front = self.add("File", "Export &front…", lambda: self._exports().ask_front())
        self.export_comparison = self.add(
            "File", "Export &comparison…", lambda: self._exports().ask_comparison()
        )
        self.print_pdf = self.add("File", "Print to P&DF…", lambda: self._exports().ask_pdf(), "Ctrl+P")
        self.menus["File"].addSeparator()
        self.add("File", "New wor&kspace…", files.ask_new_workspace)
        self.add("File", "Open &workspace…", files.ask_workspace, "Ctrl+Shift+O")
        self.recent = self._submenu("&Recent workspaces")
        self.recent.aboutToShow.connect(self._list_recent)
        self.menus["File"].addSeparator()
        self.add("File", "&Quit", window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)
        self.undo, self.redo = self._add_history()
        self.solve = self.add("Solve", "&Solve", None, "Ctrl+R", "play")
        self.continue_ = self.add("Solve", "&Continue this run", state.continue_run, "Ctrl+Shift+R")
        self.stop = self.add("Solve", "S&top", None, "Ctrl+.", "stop")
        self.stop_all = self.add("Solve", "Stop &all", state.bridge.stop, "Ctrl+Shift+.")
        self.welcome = self.add("View", "&Welcome page", state.deselect, "Alt+Home", "home-outline")
        self.studies = self.add("View", "S&tudies", None, "Ctrl+T", "flask-outline")
        self.add("Help", "&About Ballast", self._about).setMenuRole(QAction.MenuRole.AboutRole)
        self._list_examples(examples())
        state.plan_changed.connect(self._enable)
        state.bridge.busy_changed.connect(self._enable)
        self._enable()

    def add(
        self,
        menu: str,
        text: str,
        do: Callable[[], object] | None,
        keys: QKeySequence.StandardKey | str = "",
        icon: str = "",
    ) -> QAction:
        action = QAction(text, self._window)
        action.setShortcut(QKeySequence(keys))
        if do:
            action.triggered.connect(lambda: do())
        if icon:
            set_icon(action, icon, Ink.TEXT)
        self.menus[menu].addAction(action)
        return action

    def _exports(self) -> "Exports":
        from gui.shell.exports import Exports  # The writers would delay the window.

        return Exports(self._window, self._state, self._files)

    def _enable(self) -> None:
        self.export_plan.setEnabled(bool(self._state.run and self._state.run.solution))
        self.export_front.setEnabled(bool(self._state.run and self._state.run.front))
        for action in (self.export_comparison, self.print_pdf):
            action.setEnabled(self._state.record is not None)
        self.save_as.setEnabled(self._state.record is not None)
        self.continue_.setEnabled(bool(self._state.run and not obstacle(self._state.run.record)))
        self.stop_all.setEnabled(self._state.bridge.busy)

    def _submenu(self, title: str) -> QMenu:
        menu = QMenu(title, self._window)
        self.menus["File"].addMenu(menu)
        return menu

    def _add_new(self, housekeeping: Housekeeping) -> QAction:
        """With several kinds to start from, New asks which."""
        kinds = QMenu(self._window)
        for kind, title in TITLES.items():
            if presenter_for(kind).starter:
                kinds.addAction(menu_text(title), partial(housekeeping.new, kind))

        def choose() -> None:
            if len(kinds.actions()) == 1:
                kinds.actions()[0].trigger()
            else:
                centre = self._window.mapToGlobal(self._window.rect().center())
                kinds.popup(centre - kinds.rect().center())
                kinds.setActiveAction(kinds.actions()[0])

        return self.add("File", "&New", choose, QKeySequence.StandardKey.New, "plus")

    def _add_history(self) -> tuple[QAction, QAction]:
        history = self._state.editing.history
        undo = self.add("Edit", "&Undo", history.undo, QKeySequence.StandardKey.Undo, "undo")
        redo = self.add("Edit", "&Redo", history.redo, icon="redo")
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        history.undoTextChanged.connect(lambda step: undo.setText(f"&Undo {menu_text(step)}".strip()))
        history.redoTextChanged.connect(lambda step: redo.setText(f"&Redo {menu_text(step)}".strip()))
        for action, possible in ((undo, history.canUndoChanged), (redo, history.canRedoChanged)):
            action.setEnabled(False)
            possible.connect(action.setEnabled)
        self.menus["Edit"].addSeparator()
        return undo, redo

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in dict.fromkeys([self._state.path, *self._preferences.recent(), located(None)]):
            action = self.recent.addAction(menu_text(str(path)), partial(self._files.switch, path))
            action.setCheckable(True)
            action.setChecked(path == self._state.path)

    def add_appearances(self) -> None:
        self.menus["View"].addSection("Appearance")
        group = QActionGroup(self._window)
        for appearance, text in _APPEARANCES.items():
            action = group.addAction(self.add("View", text, partial(theme().choose, appearance)))
            action.setCheckable(True)
            action.setChecked(appearance is theme().appearance)

    def _list_examples(self, found: list[Example]) -> None:
        for example in found:
            self._examples.addAction(
                menu_text(example.title), partial(self._state.open_example, example.name)
            )

    def _generate(self) -> None:
        GenerateDialog(self._state, self._window).open()

    def _about(self) -> None:
        text = "Schedules with the best worst case, and a proof of how good they are."
        QMessageBox.about(self._window, "About Ballast", f"Ballast {ballast_version()}\n\n{text}")
