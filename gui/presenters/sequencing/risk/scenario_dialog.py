"""Where a scenario is named, and its prices are pasted, loaded or changed over a period."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QWidget,
)

from core.arrays import Floats
from core.errors import InputError
from core.wording import counted, moment, sentence
from gui.background import Background
from gui.dialogs.importing.picker import ask_file
from gui.dialogs.importing.questions import Questions
from gui.plots import TimeStack
from gui.presenters.sequencing.charts import per_slot
from gui.presenters.sequencing.risk.real_prices import as_bare, bare_prices, is_bare
from gui.presenters.sequencing.risk.timings import prices_panel
from gui.theme import MARGIN
from gui.widgets.basics import Label, button, column, row
from gui.widgets.notice import Notice
from robust.sequencing.model import Scenario, Sequencing
from robust.sequencing.what_if import risks_between
from storage.formats.questions import Question


class ScenarioDialog(QDialog):
    """`taken` are the names of the other scenarios. A `blank` one starts without prices."""

    composed = Signal(object)  # Scenario

    def __init__(
        self, parent: QWidget, instance: Sequencing, scenario: Scenario, taken: Sequence[str], blank: bool
    ) -> None:
        super().__init__(parent)
        self._instance, self._taken, self._raised = instance, taken, scenario.raised
        self._priced = any(job.load for job in instance.jobs)
        self._reader = Background(self)
        self._source: Path | str = ""
        self.questions = Questions()
        self.questions.changed.connect(self._match)
        self.setWindowTitle("Scenario")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.name, self.prices = QLineEdit(scenario.name), QPlainTextEdit()
        self.name.setAccessibleName("Name")
        self.prices.setAccessibleName("Prices, one per line")
        self.prices.setPlaceholderText(
            f"Paste {counted(instance.horizon, 'price')} here, one per line, or a table of times and prices"
        )
        self.prices.setTabChangesFocus(True)
        self.prices.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.prices.setFixedWidth(220)
        self.preview, self.notice, self.risks = TimeStack("Scenario"), Notice(), Label(role="muted")
        self.change, self.percent = QComboBox(), QDoubleSpinBox(minimum=-1e4, maximum=1e4, decimals=1)
        self.change.addItems(["Change prices by", "Let risks come true by"])
        self.change.setAccessibleName("What to change")
        self.percent.setAccessibleName("Percentage")
        self.percent.setSuffix(" %")
        self.percent.setValue(20)
        self.first, self.end = _Moment(instance, "From", 0), _Moment(instance, "Until", 1)
        self.apply, self.save = button("Apply"), button("Save", primary=True)
        load, cancel, self.no_risks = (
            button("Load a file…", "file-outline"),
            button("Cancel"),
            button("Clear risks"),
        )
        self.save.setDefault(True)
        unit = panel.unit if (panel := prices_panel(instance, Scenario(name="Unit", price=1.0))) else ""
        entry = column(Label(f"Prices ({unit}), one per slot"), self.prices, load, grow=self.prices)
        middle = QWidget()
        middle.setLayout(row(entry, self.preview, grow=self.preview))
        period = (self.change, self.percent, Label("from"), self.first, Label("until"), self.end, self.apply)
        buttons = row(self.risks, self.no_risks, None, cancel, self.save)
        parts = (
            row(Label("Name"), self.name),
            middle,
            row(*period, None),
            self.questions,
            self.notice,
            buttons,
        )
        self.setLayout(column(*parts, margin=MARGIN, grow=middle))
        self.resize(860, 480)

        self._soon = QTimer(self, singleShot=True, interval=250)
        self._soon.timeout.connect(self._review)
        self.prices.textChanged.connect(self._typed)
        self.change.currentIndexChanged.connect(
            lambda risks: self.percent.setRange(*((0, 100) if risks else (-1e4, 1e4)))
        )
        self.apply.clicked.connect(self._apply)
        self.no_risks.clicked.connect(self._clear_risks)
        self.save.clicked.connect(self._save)
        load.clicked.connect(self._browse)
        cancel.clicked.connect(self.reject)
        self.finished.connect(self._reader.close)
        if not self._priced:
            self.change.setCurrentIndex(1)
            self.change.setEnabled(False)
            middle.hide()
            self.resize(640, 0)
        if blank and self._priced:
            self.prices.setFocus()
        else:
            self._write(
                np.atleast_1d(
                    per_slot(instance.price, instance) if scenario.price is None else scenario.price
                )
            )
        self._review()

    def load(self, source: Path | str) -> None:
        """A file, or a pasted table with times."""
        self._source = source
        self.questions.forget()
        self._match()

    def _match(self) -> None:
        work = partial(as_bare, self._source, self._instance, dict(self.questions.answers))
        self._reader.run(work, self._matched, self._refuse, key=self)

    def _matched(self, found: tuple[str, str] | Question) -> None:
        self.questions.ask(found if isinstance(found, Question) else None)
        if not isinstance(found, Question):
            self.prices.setPlainText(found[0])
            self._review()
            if found[1]:
                self._soon.stop()
                self.notice.say("How the prices were read", found[1])

    def _typed(self) -> None:
        self._reader.forget(self)
        self._soon.start()

    def _browse(self) -> None:
        ask_file(self, "Load prices", lambda file: self.load(Path(file)))

    def _write(self, prices: Floats) -> None:
        self.prices.setPlainText("\n".join(map(repr, prices.tolist())))

    def _read(self) -> Floats:
        return per_slot(bare_prices(self.prices.toPlainText(), self._instance.horizon), self._instance)

    def _scenario(self, name: str) -> Scenario:
        prices = self._read()
        # Left out, the prices follow later edits of the expected ones.
        same = np.array_equal(prices, per_slot(self._instance.price, self._instance))
        scenario = {"name": name, "price": None if same else prices, "raised": self._raised}
        return self._instance.changed(scenarios=[scenario]).scenarios[0]

    def _review(self) -> None:
        self.risks.setText(f"Coming true: {counted(len(self._raised), 'risk')}")
        for widget in (self.risks, self.no_risks):
            widget.setVisible(bool(self._raised))
        scenario = Scenario(name="Preview")
        self.notice.clear()
        if not self._priced:
            self.notice.say("No job has a load, so prices change nothing", "Let risks come true instead.")
        try:
            if not is_bare(text := self.prices.toPlainText()):
                self.load(text)
            elif text.strip():
                scenario = self._scenario("Preview")
        except InputError as error:
            self._refuse(str(error))
        panel = prices_panel(self._instance, scenario)
        self.preview.draw(self._instance.timeline, self._instance.horizon, [panel] if panel else [])

    def _apply(self) -> None:
        first, end, share = self.first.value(), self.end.value(), self.percent.value() / 100
        if first >= end:
            self._refuse("the period must end after it begins")
            return
        if self.change.currentIndex():
            outside = [risk for risk in self._raised if risk.slot is None or not first <= risk.slot < end]
            self._raised = (*outside, *(risks_between(self._instance, first, end, share) if share else ()))
        else:
            try:
                prices = self._read().copy()
            except InputError as error:
                self._refuse(str(error))
                return
            # A rise makes a negative price dearer too.
            prices[first:end] = (prices + np.abs(prices) * share)[first:end].round(12)
            self._write(prices)
        self._review()

    def _clear_risks(self) -> None:
        self._raised = ()
        self._review()

    def _save(self) -> None:
        name = self.name.text().strip()
        try:
            if not name or name in self._taken:
                raise InputError("another scenario has this name" if name else "give the scenario a name")
            self.composed.emit(self._scenario(name))
        except InputError as error:
            self._refuse(str(error))
        else:
            self.accept()

    def _refuse(self, cause: str) -> None:
        self._soon.stop()
        self.notice.say(sentence(cause.partition("\n")[0]), problem=True)


class _Moment(QSpinBox):
    """A slot, followed by its time. `past` is 1 for the end of a period."""

    def __init__(self, instance: Sequencing, name: str, past: int) -> None:
        super().__init__(minimum=past, maximum=instance.horizon - 1 + past, prefix="slot ")
        self._timeline = instance.timeline
        self.setAccessibleName(name)
        self.setValue(past * instance.horizon)
        self.valueChanged.connect(self._name)
        self._name(self.value())

    def _name(self, slot: int) -> None:
        self.setSuffix(f" · {moment(slot, self._timeline)}" if self._timeline else "")
