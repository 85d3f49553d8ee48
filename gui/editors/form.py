"""Single values of a document as a form."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QScrollArea

from core.errors import Path
from core.wording import sentence
from gui.editors.document import Document
from gui.editors.model import SheetModel
from gui.editors.notations import Flag
from gui.editors.pages import EditorPage
from gui.editors.sheet import Cell, Sheet
from gui.shell.state import State
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Label, Page, column


class FormPage(EditorPage):
    """Shows a sheet of one row, a field for each column. `inputs` has them by title."""

    def __init__(self, state: State, make: Callable[[Document], Sheet]) -> None:
        super().__init__()
        self._state, self.model = state, SheetModel(state, make, self)
        self.inputs: dict[str, QLineEdit | QCheckBox] = {}
        self._words: list[tuple[Label, Label, Label]] = []
        grid = QGridLayout()
        grid.setHorizontalSpacing(MARGIN)
        grid.setVerticalSpacing(GAP // 2)
        grid.setColumnStretch(2, 1)
        for index, field in enumerate(self.model.sheet.columns):
            control = QCheckBox() if isinstance(field.notation, Flag) else QLineEdit()
            if isinstance(control, QLineEdit):
                control.setMaxLength(2**30)
                control.editingFinished.connect(partial(self._enter, index, control))
            else:
                control.clicked.connect(partial(self._tick, index, control))
            control.setAccessibleName(field.title)
            self.inputs[field.title] = control
            title, meaning, cause = (
                Label(role="field"),
                Label(role="muted", wrap=True),
                Label("", "bad", True),
            )
            self._words.append((title, meaning, cause))
            grid.addWidget(title, index, 0)
            if field.grows:
                grid.addLayout(column(control, meaning, cause, gap=0), index, 1, 1, 2)
            else:
                control.setFixedWidth(self.fontMetrics().averageCharWidth() * 30)
                grid.addWidget(control, index, 1)
                grid.addLayout(column(meaning, cause, gap=0), index, 2)
        content, scroll = Page(), QScrollArea(widgetResizable=True)
        content.setLayout(column(grid, None, margin=GAP // 2))
        scroll.setWidget(content)
        self._scroll = scroll
        self.setLayout(column(scroll))

    def refresh(self) -> None:
        self.model.refresh()
        sheet = self.model.sheet
        causes: dict[Cell | None, str] = {sheet.locate(m.path): m.cause for m in self._state.mistakes}
        for index, (field, (title, meaning, cause)) in enumerate(
            zip(sheet.columns, self._words, strict=True)
        ):
            control, found = self.inputs[field.title], causes.get((0, index))
            control.setEnabled(field.editable)
            if isinstance(control, QCheckBox):
                control.setChecked(sheet.value(0, index) is True)
            elif not control.isModified() and control.text() != sheet.text(0, index):
                control.setText(sheet.text(0, index))
                control.setCursorPosition(0)
            title.setText(field.heading)
            meaning.setText(field.help)
            cause.setText(sentence(sheet.cause((0, index), found)) if found else "")
            control.setAccessibleDescription(cause.text() or field.help)
            meaning.setVisible(bool(field.help) and not found)
            cause.setVisible(bool(found))

    def reveal(self, path: Path) -> None:
        if cell := self.model.sheet.locate(path):
            control = self.inputs[self.model.sheet.column(cell[1]).title]
            self._scroll.ensureWidgetVisible(control)
            control.setFocus()

    def _enter(self, index: int, control: QLineEdit) -> None:
        if control.isModified():
            text = control.text()
            control.setText(text)  # Empties the field's own history, so that Undo reaches the document.
            self.model.setData(self.model.index(0, index), text)
            self.refresh()

    def _tick(self, index: int, control: QCheckBox) -> None:
        self.model.setData(self.model.index(0, index), "yes" if control.isChecked() else "no")
