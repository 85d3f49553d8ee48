"""The commands that ask for a file: instances in and out, and other workspaces."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from core.errors import InputError
from core.instances import Instance
from gui.shell.state import State
from storage.formats.json_file import write_json
from storage.records import InstanceRecord

if TYPE_CHECKING:
    pass

_INSTANCES = "Ballast instances (*.json);;All files (*)"
_WORKSPACES = "Ballast workspaces (*.sqlite);;All files (*)"


class Files(QObject):
    switch_wanted = Signal(object)  # The path of a workspace that is known to open.
    saved = Signal(str)

    def __init__(self, window: QWidget, state: State) -> None:
        super().__init__(window)
        self._window, self._state = window, state

    def ask_open(self) -> None:
        self._ask("Open", _INSTANCES, self._state.open_file)

    def ask_save(self) -> None:
        if record := self._state.record:
            stem = re.sub(r"\W+", "-", record.name.lower()).strip("-")[:80] or "instance"
            self._ask("Save as", _INSTANCES, self.save_as, f"{stem}.json")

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

    def _ask(self, title: str, kinds: str, then: Callable[[str], object], new_name: str = "") -> None:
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
