"""When the plan runs, its prices and how uncertain they are, beside a chart of the outcome."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLineEdit, QScrollArea, QWidget

from core.instances import Timeline
from core.tariff import Tariff
from core.wording import counted
from gui.background import Background
from gui.dialogs.importing.price_file import PriceFile, choice, list_columns, zone_choice
from gui.dialogs.importing.questions import Questions
from gui.dialogs.tariff import STARTER, TariffDialog
from gui.plots import TimeStack
from gui.presenters.sequencing.price_band import band_panel
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Label, button, column, row
from gui.widgets.options_form import form_layout
from robust.forecast import OutlookSettings
from storage.formats.imports import Importer
from storage.formats.imports.settings import ABOUT_PRICES

_SOURCES = {
    "A price file": "file",
    "A weekly tariff": "tariff",
    "One flat price": "flat",
    "No prices": "none",
}
_BASES = {
    "From history, else a percentage": "auto",
    "From history only": "history",
    "A percentage": "percent",
    "Low and high columns": "range",
}
_CURRENCIES = ("EUR", "GBP", "USD", "CHF", "DKK", "NOK", "SEK", "PLN")


class PriceChoices(QWidget):
    changed = Signal()

    def __init__(self, reader: Background) -> None:
        super().__init__()
        self.tariff, self._priced = STARTER, True
        self.editor: TariffDialog | None = None
        self.source, self.file = choice("Prices", _SOURCES), PriceFile(reader)
        self.questions, self.edit_tariff = Questions(), button("", "pencil-outline")
        self.flat = QDoubleSpinBox(decimals=4, minimum=-1e4, maximum=1e4, value=0.2, suffix=" per kWh")
        self.flat.setSingleStep(0.01)
        self.currency = choice("Currency", {code: code for code in _CURRENCIES})
        self.basis, self.low, self.high = choice("Uncertainty", _BASES), choice("Low", {}), choice("High", {})
        self.percent = QDoubleSpinBox(decimals=1, maximum=1000, value=OutlookSettings().percent, suffix=" %")
        self.percent.setPrefix("May rise by ")
        self.start = QLineEdit(placeholderText="Automatic, or like 2026-03-02 06:00")
        self.horizon = QLineEdit(placeholderText="Automatic, or like 48 h")
        self.slot = QLineEdit(placeholderText="Automatic, or like 15 min")
        self.capacity = QLineEdit(placeholderText="From the sheet, or like 150 kW or 40 h")
        self._lines = {"horizon": self.horizon, "slot": self.slot, "capacity": self.capacity}
        self._asked = Importer.asks
        self.zone = zone_choice("Time zone")
        self._form = form_layout()
        self._form.setVerticalSpacing(4)
        rows: list[tuple[str, QWidget]] = [
            ("Prices", self.source),
            ("", self.file),
            ("Tariff", self.edit_tariff),
            ("Price", self.flat),
            ("Currency", self.currency),
            ("Uncertainty", self.basis),
            ("Percentage", self.percent),
            ("Low", self.low),
            ("High", self.high),
            ("Start", self.start),
            ("Horizon", self.horizon),
            ("Slot length", self.slot),
            ("Time zone", self.zone),
            ("Capacity", self.capacity),
        ]
        for title, control in rows:
            self._add(title, control)
        self.plot, self.said = TimeStack("Expected prices"), Label(role="muted", wrap=True)
        self._empty = Label("The expected prices, and how far they may rise, will be drawn here.", "muted")
        fields, scroll = QWidget(), QScrollArea(widgetResizable=True)
        fields.setLayout(column(self._form, None))
        self._form.setContentsMargins(0, 0, GAP, 0)
        scroll.setWidget(fields)
        scroll.setFixedWidth(380)
        outcome = column(self._empty, self.plot, self.said, grow=self.plot)
        outcome.addStretch()
        halves = row(scroll, outcome, gap=MARGIN, grow=outcome)
        self.setLayout(column(halves, self.questions, grow=halves))
        self.file.changed.connect(self.changed)
        self.file.replaced.connect(self.questions.forget)
        self.file.listed.connect(self._list)
        self.file.column.activated.connect(lambda: self.questions.forget(f"{ABOUT_PRICES}column"))
        self.file.unit.activated.connect(lambda: self.questions.forget(f"{ABOUT_PRICES}unit"))
        self.file.zone.activated.connect(lambda: self.questions.forget(f"{ABOUT_PRICES}timezone"))
        self.questions.changed.connect(self.changed)
        self.edit_tariff.clicked.connect(self._edit_tariff)
        self.changed.connect(self._arrange)
        self._arrange()
        self.draw({})

    def _add(self, title: str, control: QWidget) -> None:
        if not title:
            self._form.addRow(control)
            return
        control.setAccessibleName(title)
        self._form.addRow(Label(title, "field"), control)
        if isinstance(control, QComboBox):
            control.currentIndexChanged.connect(self.changed)
        elif isinstance(control, QLineEdit | QDoubleSpinBox):
            control.textChanged.connect(self.changed)

    def take(self, file: str | Path) -> None:
        self.source.setCurrentIndex(self.source.findData("file"))
        self.file.take(file)

    def offer_prices(self, priced: bool) -> None:
        """Without prices, the page is only about time."""
        self._priced = priced
        self._arrange()

    def ask_for(self, settings: tuple[str, ...]) -> None:
        """As in `Importer.asks`."""
        self._asked = settings
        self._arrange()

    def settings(self) -> dict[str, Any]:
        """Fields of `ImportSettings`."""
        lines = {"start": self.start} | {key: self._lines[key] for key in self._asked}
        given: dict[str, Any] = {key: line.text().strip() or None for key, line in lines.items()}
        given |= {"timezone": self.zone.currentData(), "answers": {}}
        source, basis = self._chosen()
        given["outlook"] = OutlookSettings.parse({"basis": basis, "percent": self.percent.value()})
        if source == "file":
            given |= self.file.settings(self.questions.answers)
            if basis == "range" and self.file.path:
                given |= {"low": self.low.currentData(), "high": self.high.currentData()}
                given["price_column"] = given["low"] or given["price_column"]
        elif source != "none":
            tariff = self.tariff if source == "tariff" else Tariff(base_price=self.flat.value())
            given["prices"] = tariff.changed(currency=self.currency.currentData())
        return given

    def draw(self, document: dict[str, Any]) -> None:
        """The prices of an instance's document, if it has any."""
        timeline = Timeline.parse(document["timeline"]) if document.get("timeline") else None
        horizon = document.get("horizon", 1)
        panel = band_panel(document.get("price", 0), document.get("price_deviation", 0), horizon, timeline)
        self.plot.setVisible(panel is not None)
        self._empty.setVisible(panel is None and self._priced)
        gamma = document.get("uncertainty", {}).get("gamma", 0)
        self.said.setText(
            f"{counted(horizon, 'slot')}. Suggested protection: Γ = {gamma:g}." if panel else ""
        )
        if panel:
            self.plot.draw(timeline, horizon, [panel])

    def _chosen(self) -> tuple[str, str]:
        source = self.source.currentData() if self._priced else "none"
        return source, self.basis.currentData() if source == "file" else "percent"

    def _arrange(self) -> None:
        source, basis = self._chosen()
        shown: dict[QWidget, bool] = {
            self.source: self._priced,
            self.file: source == "file",
            self.edit_tariff: source == "tariff",
            self.flat: source == "flat",
            self.currency: source in ("tariff", "flat"),
            self.basis: source == "file",
            self.percent: source != "none" and basis in ("auto", "percent"),
            self.low: basis == "range",
            self.high: basis == "range",
            **{line: key in self._asked for key, line in self._lines.items()},
        }
        for control, visible in shown.items():
            self._form.setRowVisible(control, visible)
        self.edit_tariff.setText(f"Edit {counted(len(self.tariff.periods), 'period')}…")

    def _list(self, names: list[str]) -> None:
        for box in (self.low, self.high):
            list_columns(box, "Choose a column…", names)

    def _edit_tariff(self) -> None:
        self.editor = TariffDialog(self, self.tariff)
        self.editor.composed.connect(self._keep_tariff)
        self.editor.open()

    def _keep_tariff(self, tariff: Tariff) -> None:
        self.tariff = tariff
        self.changed.emit()
