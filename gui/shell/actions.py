"""The window's commands and menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMenu, QMessageBox

from app.sources import Example, examples
from app.versions import ballast_version
from gui.dialogs.generate import GenerateDialog
from gui.plain_text import menu_text
from gui.shell.state import State
from gui.theme import Appearance, Ink, set_icon, theme

_APPEARANCES = {Appearance.SYSTEM: "Follow the &system", Appearance.LIGHT: "&Light", Appearance.DARK: "&Dark"}


class Actions:
    """`menus` holds the menu bar's menus by plain title, for other parts to add to."""

    def __init__(self, window: QMainWindow, state: State) -> None:
        self._window, self._state = window, state
        titles = ("File", "Solve", "View", "Help")
        self.menus = {title: window.menuBar().addMenu(f"&{title}") for title in titles}
        keys = QKeySequence.StandardKey

        self.open = self.add("File", "&Open…", self._choose_file, keys.Open, "folder-open-outline")
        self._examples = QMenu("Open &example", window)
        self.menus["File"].addMenu(self._examples)
        self.generate = self.add("File", "&Generate…", self._generate, "Ctrl+G", "dice-multiple-outline")
        self.menus["File"].addSeparator()
        self.add("File", "&Quit", window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)
        self.solve = self.add("Solve", "&Solve", None, "Ctrl+R", "play")
        self.stop = self.add("Solve", "S&top", None, "Ctrl+.", "stop")
        self.welcome = self.add("View", "&Welcome page", state.deselect, "Alt+Home", "home-outline")
        self._add_appearances()
        self.add("Help", "&About Ballast", self._about).setMenuRole(QAction.MenuRole.AboutRole)
        state.background.run(examples, self._list_examples)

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

    def _add_appearances(self) -> None:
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

    def _choose_file(self) -> None:
        dialog = QFileDialog(self._window, "Open", "", "Ballast instances (*.json);;All files (*)")
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self._state.open_file)
        dialog.open()

    def _generate(self) -> None:
        GenerateDialog(self._state, self._window).open()

    def _about(self) -> None:
        text = "Schedules with the best worst case, and a proof of how good they are."
        QMessageBox.about(self._window, "About Ballast", f"Ballast {ballast_version()}\n\n{text}")
