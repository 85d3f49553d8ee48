"""The commands that ask for a file: instances in and out, and other workspaces."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from core.errors import InputError
from core.instances import Instance
from gui.dialogs.importing.picker import READABLE
from gui.shell.state import State
from storage.formats.json_file import write_json
from storage.formats.text import read_bytes
from storage.records import InstanceRecord

if TYPE_CHECKING:
    from app.sources import Loaded
    from gui.dialogs.importing.wizard import ImportWizard
    from storage.workspace import Workspace

_INSTANCES = "Ballast instances (*.json);;All files (*)"
_WORKSPACES = "Ballast workspaces (*.sqlite);;All files (*)"


class Files(QObject):
    switch_wanted = Signal(object)  # The path of a workspace that is known to open.
    saved = Signal(str)
    study_opened = Signal(str)

    def __init__(self, window: QWidget, state: State) -> None:
        super().__init__(window)
        self._window, self._state = window, state
        self.wizard: ImportWizard | None = None

    def ask_open(self) -> None:
        self._ask("Open", READABLE, lambda file: self.open([file]))

    def open(self, files: list[str]) -> None:
        """Instances and studies open at once, and anything else goes to the import wizard."""
        for file in (studies := [file for file in files if file.lower().endswith(".toml")]):
            self.study_opened.emit(file)
        files = [file for file in files if file not in studies]

        def go(others: list[str]) -> None:
            for file in files:
                if file not in others:
                    self._state.open_file(file)
            if others:
                self.ask_import(others)

        self._state.background.run(lambda: [file for file in files if _needs_importing(file)], go)

    def ask_import(self, files: list[str] | None = None) -> None:
        from gui.dialogs.importing.wizard import ImportWizard  # Its readers would delay the window.

        self.wizard = ImportWizard(self._window)
        self.wizard.imported.connect(self._add)
        self.wizard.take(files or [])
        self.wizard.open()

    def _add(self, loaded: Loaded, solve: bool) -> None:
        def store(workspace: Workspace) -> int:
            stored.append(
                workspace.add_instance(loaded.instance.document(), loaded.source or None).instance_id
            )
            return stored[0]

        def solve_if_shown(_: None) -> None:
            if self._state.record and self._state.record.id in stored:
                self._state.solve_wanted.emit()

        stored: list[int] = []
        self._state.create(store, "The import cannot be stored", "Plan")
        if solve:  # Tasks end in order, so by then the instance is the current one.
            self._state.background.run(lambda: None, solve_if_shown)

    def ask_save(self) -> None:
        if record := self._state.record:
            self._ask("Save as", _INSTANCES, self.save_as, f"{_stem(record.name[:80])}.json")

    def ask_export(
        self, title: str, name: str, formats: Mapping[str, str], write: Callable[[Path, Workspace], None]
    ) -> None:
        """`formats` are titles by extension. `write` is called in the background."""
        suffixes = {f"{about} (*{suffix})": suffix for suffix, about in formats.items()}

        def save(file: str) -> None:
            failure = "The file was not written"
            self._state.query(partial(write, Path(file)), lambda _: self.saved.emit(file), failure)

        dialog = self._ask(title, ";;".join(suffixes), save, _stem(name))
        dialog.setDefaultSuffix(next(iter(formats)))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes[chosen]))

    def ask_study(self) -> None:
        self._ask("Open study", "Ballast studies (*.toml);;All files (*)", self.study_opened.emit)

    def ask_workspace(self) -> None:
        self._ask("Open workspace", _WORKSPACES, self.switch)

    def ask_new_workspace(self) -> None:
        self._ask("New workspace", _WORKSPACES, lambda file: self.switch(file, new=True), "plans.sqlite")

    def save_as(self, file: str) -> None:
        failure = "The instance cannot be saved as a file"

        def write(_: InstanceRecord, instance: Instance) -> None:
            self._state.query(
                lambda _: write_json(Path(file), instance.document()),
                lambda _: self.saved.emit(file),
                failure,
            )

        self._state.when_saved(write, failure)

    def switch(self, file: str | Path, new: bool = False) -> None:
        """This needs no open workspace, so it is also the way out of a damaged one."""

        def try_it() -> Path:
            if new and Path(file).exists():
                raise InputError("exists already; open it, or choose another name", str(file))
            from storage.workspace import Workspace

            with Workspace(file) as workspace:
                return workspace.path

        def go(path: Path) -> None:
            if path != self._state.path:
                self.switch_wanted.emit(path)

        self._state.background.run(
            try_it, go, lambda cause: self._state.failed.emit("The workspace cannot be opened", cause)
        )

    def _ask(self, title: str, kinds: str, then: Callable[[str], object], new_name: str = "") -> QFileDialog:
        dialog = QFileDialog(self._window, title, "", kinds)
        if new_name:
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setOption(QFileDialog.Option.DontConfirmOverwrite, kinds == _WORKSPACES)  # Never replaced.
            dialog.setDefaultSuffix(Path(new_name).suffix)
            dialog.selectFile(new_name)
        else:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(then)
        dialog.open()
        return dialog


def _stem(name: str) -> str:
    return re.sub(r"\W+", "-", name.lower()).strip("-") or "ballast"


def _needs_importing(file: str) -> bool:
    """JSON counts as an instance, however damaged, unless it is a market's download."""
    try:
        content = read_bytes(Path(file)).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    except InputError:
        return False  # Opening it says what is wrong, or finds the example of that name.
    if content.startswith(b"{") or file.lower().endswith(".json"):
        return b'"kind"' not in content and b'"marketprice"' in content
    return True
