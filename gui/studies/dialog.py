"""Asks what a new study is to run."""

import json
import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QWidget,
)

from app.catalog import TITLES, Kind, kind_named
from app.studies.definition import Study, grid_size
from app.studies.planning import plan
from core.errors import InputError
from core.instances.record import shown
from core.solving import Options
from core.wording import counted
from gui.plain_text import menu_text, plain_tip
from gui.shell.state import State
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Label, button, column, row
from gui.widgets.notice import Notice
from storage.records import InstanceRecord

_ID = Qt.ItemDataRole.UserRole


def parse_values(text: str) -> list[Any]:
    """As in `1, 2, 5:8`. What does not read as JSON is text."""

    def value(word: str) -> Any:
        try:
            return json.loads(word)
        except (ValueError, RecursionError):
            return word

    return [value(word) for word in re.split(r"[,;\s]+", text) if word]


def parse_grid(text: str) -> dict[str, list[Any]]:
    """As in `size=10,20 seed=0:4`."""
    stray, *parts = re.split(r"([A-Za-z][\w-]*)\s*=", text)
    if stray.strip():
        raise InputError(f"options look like size=10,20 seed=0:4, not {shown(text)}")
    return {key: parse_values(values) for key, values in zip(parts[::2], parts[1::2], strict=True)}


def _describe(editor: QLineEdit, name: str, options: type[Options]) -> QLineEdit:
    fields = options.model_fields
    editor.setAccessibleName(name)
    editor.setPlaceholderText("  ".join(f"{key}=…" for key in list(fields)[:3]))
    editor.setToolTip(plain_tip("\n".join(f"{key}: {f.description or f.title}" for key, f in fields.items())))
    return editor


class StudyDialog(QDialog):
    """`methods` holds each method's tick box and the editor of its options."""

    planned = Signal(int)

    def __init__(self, state: State, instances: Sequence[InstanceRecord], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New study")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._state, self._instances = state, instances
        self.name, self.kind, self.seeds = QLineEdit("My study"), QComboBox(), QLineEdit("0:2")
        self.front, self.generate = QCheckBox("Compare fronts"), QCheckBox("Random instances")
        self.stored, self.notice, self.total = QListWidget(), Notice(), Label(role="muted")
        self.time_limit = QSpinBox(minimum=1, maximum=1_000_000, value=10, suffix=" s")
        self.methods: dict[str, tuple[QCheckBox, QLineEdit]] = {}
        self.generator, self._choices = QLineEdit(), QGridLayout()
        names = {"Name": self.name, "Kind of problem": self.kind, "Seeds": self.seeds}
        for title, widget in (
            names | {"Stored instances": self.stored, "Time limit": self.time_limit}
        ).items():
            widget.setAccessibleName(title)
        for kind, title in TITLES.items():
            self.kind.addItem(title, kind)
        self.kind.setCurrentIndex(self.kind.findData(instances[0].kind) if instances else 0)
        cancel, self.confirm = button("Cancel"), button("Create", primary=True)
        hint = Label("Give options several values to try them all: 1,2,5 or a range like 10:30:5.", "muted")
        left = column(
            Label("Instances", "strong"), self.stored, row(self.generate, self.generator), grow=self.stored
        )
        right = column(row(Label("Methods", "strong"), None, self.front), self._choices, None)
        sides = row(left, right, gap=2 * MARGIN)
        sides.setStretch(0, 1)
        sides.setStretch(1, 1)
        parts = (
            Label("New study", "title"),
            row(Label("Name"), self.name, Label("Kind"), self.kind, grow=self.name),
            sides,
            hint,
            row(Label("Seeds"), self.seeds, Label("Time limit for each run"), self.time_limit, None),
            self.notice,
            row(self.total, None, cancel, self.confirm),
        )
        self.setLayout(column(*parts, margin=MARGIN + 6, gap=MARGIN - 4, grow=sides))
        self._choices.setVerticalSpacing(GAP // 2)
        self._choices.setHorizontalSpacing(MARGIN)
        self._choices.setColumnStretch(1, 1)
        self.resize(860, 480)
        self.confirm.setDefault(True)

        cancel.clicked.connect(self.reject)
        self.confirm.clicked.connect(self._plan)
        self.kind.currentIndexChanged.connect(self._show_kind)
        self.front.toggled.connect(self._show_methods)
        self.generate.toggled.connect(self.generator.setEnabled)
        for signal in (
            self.seeds.textChanged,
            self.generator.textChanged,
            self.generate.toggled,
            self.stored.itemChanged,
        ):
            signal.connect(self._count)
        self._show_kind()

    @property
    def _kind(self) -> Kind:
        return kind_named(self.kind.currentData())

    def _show_kind(self) -> None:
        kind = self._kind
        self.stored.clear()
        for record in self._instances:
            if record.kind == kind.name:
                item = QListWidgetItem(record.name)
                item.setData(_ID, record.id)
                item.setCheckState(Qt.CheckState.Unchecked)
                self.stored.addItem(item)
        _describe(self.generator, "Settings of the random instances", kind.generator_options)
        self.generator.setText(f"size={kind.generator_options().document()['size']} seed=0:4")
        self.generate.setChecked(not self.stored.count())
        self.generator.setEnabled(self.generate.isChecked())
        if not self.stored.count():
            self.stored.addItem("The workspace has none of this kind.")
            self.stored.item(0).setFlags(Qt.ItemFlag.NoItemFlags)
        self.front.setVisible(bool(kind.fronts and kind.methods))
        self.front.setChecked(not kind.methods)
        self._show_methods()

    def _show_methods(self) -> None:
        for widget in [widget for pair in self.methods.values() for widget in pair]:
            self._choices.removeWidget(widget)
            widget.deleteLater()
        for index in range(len(self.methods)):
            self._choices.setRowMinimumHeight(index, 0)
        self.methods = {}
        for index, method in enumerate(self._kind.methods_for(self.front.isChecked())):
            box, editor = (
                QCheckBox(menu_text(method.name)),
                _describe(QLineEdit(), f"Options of {method.name}", method.options),
            )
            box.setToolTip(plain_tip(method.summary))
            box.setChecked(not index)
            box.toggled.connect(self._count)
            editor.textChanged.connect(self._count)
            editor.textEdited.connect(lambda _, box=box: box.setChecked(True))
            self._choices.addWidget(box, index, 0)
            self._choices.addWidget(editor, index, 1)
            editor.setVisible(bool(method.options.model_fields))
            self._choices.setRowMinimumHeight(index, editor.sizeHint().height())
            self.methods[method.name] = box, editor
        self._count()

    def study(self) -> Study:
        items = map(self.stored.item, range(self.stored.count()))
        ticked = [item.data(_ID) for item in items if item.checkState() is Qt.CheckState.Checked]
        sets: list[dict[str, Any]] = [{"stored": ticked}] if ticked else []
        if self.generate.isChecked():
            sets.append({"generate": self._kind.name, "options": parse_grid(self.generator.text())})
        chosen = {name: editor.text() for name, (box, editor) in self.methods.items() if box.isChecked()}
        if not (sets and chosen):
            raise InputError("Tick at least one instance and one method.")
        methods = [{"name": name, "options": parse_grid(text)} for name, text in chosen.items()]
        plain = {
            "name": self.name.text(),
            "time_limit": self.time_limit.value(),
            "front": self.front.isChecked(),
        }
        return Study.parse(
            plain | {"instances": sets, "methods": methods, "seeds": parse_values(self.seeds.text())}
        )

    def _count(self) -> None:
        try:
            study = self.study()
        except InputError:
            self.total.clear()
            return
        instances = sum(len(each.stored) or grid_size(each.options) for each in study.instances)
        self.total.setText(
            f"{counted(instances * study.runs_per_instance, 'run')} on {counted(instances, 'instance')}"
        )

    def _plan(self) -> None:
        def failed(cause: str) -> None:
            self.setEnabled(True)
            self.notice.say("Check the settings", cause, problem=True)

        def stored(study_id: int) -> None:
            self.planned.emit(study_id)
            self.accept()

        try:
            study = self.study()
        except InputError as error:
            failed(str(error))
            return
        self.setEnabled(False)
        self._state.query(lambda workspace: plan(workspace, study), stored, failed)

    def reject(self) -> None:
        if self.isEnabled():  # Not while the study is being stored, whose answer needs this dialog.
            super().reject()
