"""From a user's own files to an instance, with the same reader as `ballast import`."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from app.catalog import KINDS
from app.importing import Imported, ImportSettings, import_file
from app.sources import Loaded
from core.errors import InputError
from core.wording import counted, sentence
from gui.dialogs.importing.account import Account
from gui.dialogs.importing.live import LiveDialog
from gui.dialogs.importing.price_page import PriceChoices
from gui.dialogs.importing.sheet_page import SheetPage
from gui.dialogs.importing.sorting import sheet_and_prices
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Label, Line, button, column, row
from storage.formats.imports.settings import ABOUT_PRICES

_FILE, _PRICES, _CHECK = range(3)
_MISTAKES_SHOWN = 3


class ImportWizard(LiveDialog):
    """Any page can be visited at any time, since a row's mistake may be mended by a longer horizon."""

    imported = Signal(object, bool)  # A `Loaded`, and whether to solve it.

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Import")
        self._outcome = Imported()
        self.sheet, self.prices, self.account = SheetPage(), PriceChoices(self.reader), Account()
        self.name, self.pages, check = QLineEdit(placeholderText="As the file"), QTabWidget(), QWidget()
        self.name.setAccessibleName("Name")
        check.setLayout(column(row(Label("Name"), self.name), self.account))
        for page, title in ((self.sheet, "File"), (self.prices, "Prices and time"), (check, "Check")):
            page.setContentsMargins(0, GAP, 0, 0)
            self.pages.addTab(page, title)
        self.back, self.next, cancel = button("Back"), button("Next", primary=True), button("Cancel")
        self.finish, self.solve = button("Import"), button("Import and solve", "play", primary=True)
        self.status = Line(role="muted")
        buttons = row(self.status, cancel, self.back, self.next, self.finish, self.solve, grow=self.status)
        self.setLayout(column(self.pages, self.notice, buttons, margin=MARGIN, grow=self.pages))
        for signal in (self.sheet.changed, self.prices.changed, self.name.textChanged):
            signal.connect(self.outdate)
            signal.connect(self._arrange)
        self.pages.currentChanged.connect(self._arrange)
        self.back.clicked.connect(lambda: self._turn(-1))
        self.next.clicked.connect(lambda: self._turn(1))
        self.finish.clicked.connect(lambda: self._finish(False))
        self.solve.clicked.connect(lambda: self._finish(True))
        cancel.clicked.connect(self.reject)
        self._arrange()

    def take(self, files: list[str]) -> None:
        if len(files) == 1 and self.pages.currentIndex() == _PRICES:
            self.prices.take(files[0])
        elif files:
            self.reader.run(partial(sheet_and_prices, files), self._fill, self._refuse, key="files")

    def _fill(self, found: tuple[Path | None, Path | None]) -> None:
        sheet, prices = found
        if prices:
            self.prices.take(prices)
        if sheet:
            self.sheet.take(sheet)

    def work_out(self) -> None:
        if (source := self.sheet.source) is None:
            if file := self.prices.file.path:
                self.notice.say(f"The prices will come from {file.name}", "Now choose the job sheet.")
            return
        sheet, prices = self.sheet.settings(), self.prices.settings()
        rest = {"answers": sheet["answers"] | prices["answers"], "name": self.name.text().strip() or None}
        settings = ImportSettings(**sheet | prices | rest)

        def read() -> tuple[Imported, dict[str, Any]]:
            outcome = import_file(source, settings)
            return outcome, outcome.instance.document() if outcome.instance else {}

        self.reader.run(read, lambda found: self._show(*found), self._refuse, key=self)

    def _refuse(self, cause: str) -> None:
        self._show(Imported(error=InputError(cause)), {})

    def _show(self, outcome: Imported, document: dict[str, Any]) -> None:
        self._outcome, question, self.stale = outcome, outcome.question, False
        about_prices = bool(question and question.key.startswith(ABOUT_PRICES))
        self.sheet.show_import(outcome)
        self.sheet.questions.ask(None if about_prices else question)
        self.prices.questions.ask(question if about_prices else None)
        priced = KINDS[outcome.kind].importer.priced if outcome.kind else None
        if outcome.kind:
            self.prices.offer_prices(priced is not None)
            self.prices.ask_for(asks := KINDS[outcome.kind].importer.asks)
            unpriced = "Time and capacity" if "capacity" in asks else "Time"
            self.pages.setTabText(_PRICES, "Prices and time" if priced else unpriced)
        # A file that holds a whole instance has no columns, and brings its own times.
        self.pages.setTabVisible(_PRICES, outcome.preview is not None or outcome.instance is None)
        self.prices.draw(document | (priced(document) if priced else {}))
        mistakes = [sentence(str(mistake)) for mistake in outcome.mistakes]
        self.account.show_notes(outcome.notes, mistakes)
        self._arrange()

    def _tell(self) -> None:
        outcome = self._outcome
        if outcome.question:
            page = _PRICES if outcome.question.key.startswith(ABOUT_PRICES) else _FILE
            waiting = f"A question is waiting on the page “{self.pages.tabText(page)}”"
            self.notice.say("" if page == self.pages.currentIndex() else waiting)
        elif outcome.error:
            lines = [sentence(str(mistake)) for mistake in outcome.mistakes[:_MISTAKES_SHOWN]]
            where = f" in {Path(outcome.error.source).name}" if outcome.error.source else ""
            rest = "; the last page lists them all" if len(outcome.mistakes) > len(lines) else ""
            title = f"{counted(len(outcome.mistakes), 'mistake')}{where}{rest}"
            self.notice.say(title, "\n".join(lines), problem=True)
        else:
            self.notice.clear()

    def _arrange(self) -> None:
        page, notes = self.pages.currentIndex(), self._outcome.notes
        ready = self._outcome.instance is not None and not self.stale
        self.back.setEnabled(page != _FILE)
        self.next.setEnabled(self.sheet.source is not None or page != _FILE)
        self.next.setVisible(page != _CHECK)
        for finishing in (self.finish, self.solve):
            finishing.setVisible(page == _CHECK)
            finishing.setEnabled(ready)
        (self.solve if page == _CHECK else self.next).setDefault(True)
        counts = f"{len(notes.rounded)} rounded, {len(notes.left_out)} left out, {len(notes.assumed)} assumed"
        waiting = "Reading…" if self.stale and self.sheet.source is not None else ""
        self.status.setText(counts if ready else waiting)
        self._tell()

    def _turn(self, step: int) -> None:
        page = self.pages.currentIndex() + step
        self.pages.setCurrentIndex(page if self.pages.isTabVisible(page) else page + step)

    def _finish(self, solve: bool) -> None:
        if instance := self._outcome.instance:
            source = self.sheet.source
            self.imported.emit(
                Loaded(instance, str(source.resolve()) if isinstance(source, Path) else ""), solve
            )
            self.accept()
