"""The file or pasted table to import, and what its columns mean."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QWidget

from app.catalog import TITLES
from app.importing import Imported
from core.wording import sentence
from gui.dialogs.importing.picker import ask_file
from gui.dialogs.importing.preview import Preview
from gui.dialogs.importing.price_file import choice
from gui.dialogs.importing.questions import Questions
from gui.widgets.basics import Label, Line, button, column, row

_INVITATION = (
    "Drop a sheet of jobs or tasks here, with a price file if you have one, or a project file.\n"
    "CSV and Excel files work as you saved them, and so do cells copied from a spreadsheet."
)


class SheetPage(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.source: Path | str | None = None
        self._columns: dict[str, str] = {}
        self._imported = Imported()
        self.choose, self.paste = (
            button("Choose a file…", "folder-open-outline"),
            button("Paste", "content-paste"),
        )
        self.name, self.preview, self.questions = Line(role="strong"), Preview(), Questions()
        kinds = {title: name for name, title in TITLES.items()}
        self.kind = choice("Kind of problem", {"Recognise it": None, **kinds})
        self.kind.setMinimumContentsLength(16)
        self.sheet, self._sheet_title = choice("Sheet", {}), Label("Sheet")
        self._instead = Label(_INVITATION, "muted", wrap=True)
        self._instead.setAlignment(Qt.AlignmentFlag.AlignCenter)
        choices = (self._sheet_title, self.sheet, Label("Kind"), self.kind)
        layout = column(row(self.choose, self.paste, self.name, *choices, grow=self.name))
        for part, stretch in ((self._instead, 1), (self.preview, 1), (self.questions, 0)):
            layout.addWidget(part, stretch)
        self.setLayout(layout)
        self.choose.clicked.connect(lambda: ask_file(self, "Import", lambda file: self.take(Path(file))))
        self.paste.clicked.connect(self._paste)
        QShortcut(QKeySequence.StandardKey.Paste, self, self._paste)
        self.kind.activated.connect(self._start_over)
        self.sheet.activated.connect(self._start_over)
        self.preview.mapped.connect(self._map)
        self.questions.changed.connect(self.changed)
        self.show_import(Imported())

    def take(self, source: Path | str) -> None:
        self.source = source
        self.name.setText(source.name if isinstance(source, Path) else "Pasted table")
        self.sheet.clear()
        self._start_over()

    def settings(self) -> dict[str, Any]:
        """Fields of `ImportSettings`."""
        return {
            "kind": self.kind.currentData(),
            "sheet": self.sheet.currentText() if self.sheet.count() > 1 else None,
            "columns": dict(self._columns),
            "answers": dict(self.questions.answers),
        }

    def show_import(self, imported: Imported) -> None:
        self._imported, preview = imported, imported.preview
        self.kind.setItemText(0, f"Automatic: {TITLES[imported.kind]}" if imported.kind else "Automatic")
        self.kind.setMinimumContentsLength(max(16, len(self.kind.itemText(0)) - 6))
        if preview:
            with QSignalBlocker(self.sheet):
                self.sheet.clear()
                self.sheet.addItems(preview.sheets)
                self.sheet.setCurrentText(preview.sheet)
            self.questions.forget("sheet")  # The box above has taken the answer over.
            keys = {index: key for key, index in preview.mapping.items()}
            rows = {each.line: index for index, each in enumerate(preview.rows)}
            marks = {
                (rows[mistake.path[0]], preview.mapping.get(str(mistake.path[1]))): sentence(mistake.cause)
                for mistake in imported.mistakes
                if len(mistake.path) == 2 and isinstance(mistake.path[0], int) and mistake.path[0] in rows
            }
            self.preview.show_sheet(
                preview.headings,
                [each.cells for each in preview.rows],
                [each.line for each in preview.rows],
                {field.key: field.title for field in preview.fields},
                [keys.get(index) for index in range(len(preview.headings))],
                marks,
            )
        for part in (self.sheet, self._sheet_title):
            part.setVisible(self.sheet.count() > 1)
        self.preview.setVisible(preview is not None)
        self._instead.setVisible(preview is None)
        self._instead.setText("\n".join(imported.notes.understood) or _INVITATION)

    def _paste(self) -> None:
        self.take(QApplication.clipboard().text())

    def _start_over(self) -> None:
        self._columns.clear()
        self.questions.forget()
        self.changed.emit()

    def _map(self, index: int, key: str | None) -> None:
        """The other columns stay as they are shown, or the freed meaning might jump to one of them."""
        if preview := self._imported.preview:
            for other, at in preview.mapping.items():
                self._columns[other] = preview.headings[at]
            heading = preview.headings[index]
            self._columns = {other: "" if at == heading else at for other, at in self._columns.items()}
            for answered, answer in self.questions.answers.items():
                if answered.startswith("column:"):
                    self._columns.setdefault(answered.removeprefix("column:"), answer)
            if key:
                self._columns[key] = heading
            self.questions.forget("column:")
            self.changed.emit()
