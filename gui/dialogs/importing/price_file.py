"""A price file, and how to read it."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, QTimeZone, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from gui.background import Background
from gui.dialogs.importing.picker import ask_file
from gui.widgets.basics import Label, Line, button, row
from gui.widgets.options_form import form_layout
from storage.formats.imports.settings import ABOUT_PRICES
from storage.formats.prices import price_columns

AUTOMATIC = "Automatic"
_UNITS = {"Per MWh": "MWh", "Per kWh": "kWh", "Cents or pence per kWh": "ct/kWh"}


def choice(name: str, items: dict[str, Any]) -> QComboBox:
    """A box that long items do not widen."""
    box = QComboBox(minimumContentsLength=12)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    for title, value in items.items():
        box.addItem(title, value)
    box.view().setMinimumWidth(220)
    return box


def zone_choice(name: str) -> QComboBox:
    zones = [bytes(zone.data()).decode() for zone in QTimeZone.availableTimeZoneIds()]
    return choice(name, {AUTOMATIC: None, "UTC": "UTC"} | {zone: zone for zone in zones if "/" in zone})


class PriceFile(QWidget):
    """A form, or with `across` a single line."""

    changed = Signal()
    replaced = Signal()  # Another file, to which earlier answers do not apply.
    listed = Signal(object)  # The names of its columns of prices.

    def __init__(self, reader: Background, across: bool = False) -> None:
        super().__init__()
        self._reader = reader
        self.path: Path | None = None
        self.name, self.choose = Line("or drop one here", "muted"), button("Choose…", "folder-open-outline")
        self.column = choice("Column of prices", {AUTOMATIC: None})
        self.unit = choice("Unit of the prices", {AUTOMATIC: None, **_UNITS})
        self.zone = zone_choice("Time zone of the price file")
        boxes = {"Column": self.column, "Unit": self.unit, "Its times": self.zone}
        for box in boxes.values():
            box.currentIndexChanged.connect(self.changed)
        if across:
            self.name.setText("")
            self.choose.setText("Price file…")
            for box, title in zip(
                boxes.values(), ("First column", "Its own unit", "Its own zone"), strict=True
            ):
                box.setItemText(0, title)
                box.setMinimumContentsLength(8)
            self.setLayout(row(self.choose, self.name, *boxes.values(), grow=self.name))
        else:
            form = form_layout()
            form.setVerticalSpacing(4)
            form.addRow(Label("File", "field"), row(self.choose, self.name, grow=self.name))
            for title, box in boxes.items():
                form.addRow(Label(title, "field"), box)
            self.setLayout(form)
        self.choose.clicked.connect(lambda: ask_file(self, "Choose a price file", self.take))

    def take(self, file: str | Path) -> None:
        path = self.path = Path(file)
        self.name.setText(path.name)
        for box in (self.unit, self.zone):
            box.setCurrentIndex(0)
        self._list([])
        # Whatever is wrong with the file is reported when its prices are read.
        self._reader.run(lambda: list(price_columns(path)), self._list, lambda _: None, key=self)
        self.replaced.emit()
        self.changed.emit()

    def settings(self, answers: dict[str, str]) -> dict[str, Any]:
        """Fields of `ImportSettings`."""
        zone = {f"{ABOUT_PRICES}timezone": name} if (name := self.zone.currentData()) else {}
        return {
            "prices": self.path,
            "price_column": self.column.currentData(),
            "price_unit": self.unit.currentData(),
            "answers": answers | zone,
        }

    def _list(self, names: list[str]) -> None:
        list_columns(self.column, self.column.itemText(0), names)
        self.listed.emit(names)


def list_columns(box: QComboBox, without: str, names: list[str]) -> None:
    with QSignalBlocker(box):
        box.clear()
        box.addItem(without, None)
        for name in names:
            box.addItem(name, name)
    box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 24, 600))
