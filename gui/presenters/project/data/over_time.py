"""One resource's capacity, price and window limit by slot, beside their chart."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox

from core.arrays import Floats
from core.errors import Path
from core.project.model import MOST_SLOTS
from gui.dialogs.importing.load_prices import LoadPricesDialog, with_loaded_times
from gui.editors.document import Document, is_number, listed, read, timeline_of, written
from gui.editors.notations import Moment, Number
from gui.editors.pages import Halves, TablePage, tool_row
from gui.editors.series import drawable, value_at, with_values
from gui.editors.sheet import Cell, Column, Sheet, Values
from gui.editors.transfer import Outcome
from gui.editors.units import price_units
from gui.plots import Panel, TimeStack
from gui.presenters.project.data.horizon import LIMIT, horizon_of, window_slots, with_horizon
from gui.presenters.project.profiles import energy_unit, limit_panel, price_panel, price_unit
from gui.shell.state import State
from gui.widgets.basics import Label, button, column, row

_CAPACITY, _PRICE, _RISE = ("capacity",), ("price",), ("price_deviation",)


class SlotSheet(Sheet):
    """The slots of one window share its limit. Without such a resource, there are no rows."""

    def __init__(self, index: int, document: Document) -> None:
        timeline = self.timeline = timeline_of(document)
        self._path = ("resources", index)
        resource = self._resource = read(document, self._path)
        self._window, self._unit = window_slots(resource), str(read(resource, ("unit",)) or "")
        consumable = self._consumable = read(resource, ("consumable",)) is True
        self._rate = price_unit(self._unit, consumable, timeline)
        self._energy = energy_unit(self._unit, timeline)
        price = Number(0, price_units(timeline))
        columns = [
            Column("Price", _PRICE, price, self._rate, "The expected price.", width=6),
            Column("May rise by", _RISE, price, self._rate, "Each slot is one risk.", ("deviation",), 6),
        ]
        if not consumable:
            columns.insert(0, Column("Capacity", _CAPACITY, Number(), self._unit or "units", width=6))
        if self._window:
            columns.append(Column("Window limit", LIMIT, Number(), self._energy, width=6))
        if timeline:
            zone, aliases = str(timeline.zone), ("date", "start", "timestamp")
            columns.insert(0, Column("Time", (), Moment(timeline), zone, "", aliases, 15, editable=False))
        rows, most = (0, 0) if resource is None else (horizon_of(document), MOST_SLOTS)
        super().__init__(document, columns, rows, most)

    def row_title(self, row: int) -> str:
        return f"Slot {row}"

    def _step(self, path: Path) -> int:
        return self._window if path == LIMIT else 1

    def value(self, row: int, column: int) -> Any:
        field = self.columns[column]
        if not field.path:
            return row
        return value_at(read(self._resource, field.path), row // self._step(field.path), field.notation.blank)

    def locate(self, path: Path) -> Cell | None:
        for index, field in enumerate(self.columns):
            if field.path and path[:-1] == (*self._path, *field.path) and isinstance(path[-1], int):
                return min(path[-1] * self._step(field.path), self.rows - 1), index
        return None

    def with_values(self, values: Values, rows: int) -> Document:
        document = with_horizon(self.document, rows) if rows > self.rows else self.document
        for index, cells in values.items():
            field = self.columns[index]
            path, step = (*self._path, *field.path), self._step(field.path)
            changes = {slot // step: value for slot, value in cells.items()}
            series = with_values(read(document, path), changes, -(-rows // step), field.notation.blank)
            document = written(document, path, series)
        return document

    def repriced(self, changes: Document, with_gamma: bool) -> Outcome:
        document = with_horizon(self.document, changes["horizon"])
        for key in (*_PRICE, *_RISE):
            document = written(document, (*self._path, key), changes[key])
        return Outcome(with_loaded_times(document, changes, with_gamma))

    def panels(self) -> list[Panel]:
        if not self.rows:
            return []
        name, panels = str(read(self._resource, ("name",)) or ""), []

        def series(path: Path) -> Floats:
            values = drawable(read(self._resource, path), -(-self.rows // self._step(path)))
            return np.repeat(values, self._step(path))[: self.rows]

        if read(self._resource, _CAPACITY) is not None:
            word = "Stock" if self._consumable else "Capacity"
            panels.append(limit_panel(name, self._unit or "units", None, series(_CAPACITY), word))
        if self._window:
            panels.append(limit_panel(f"{name}, per window", self._energy, None, series(LIMIT), "Limit"))
        price, rise = series(_PRICE), np.nan_to_num(series(_RISE))
        if not panels or rise.any() or listed(self._resource, *_PRICE):
            panels.append(price_panel(name, self._rate, price, rise))
        return panels


class OverTimePage(TablePage):
    def __init__(self, state: State) -> None:
        resource = QComboBox()
        super().__init__(
            state, lambda document: SlotSheet(max(resource.currentIndex(), 0), document), "Values by slot"
        )
        self.resource, self.plot = resource, TimeStack("The resource over time")
        resource.setAccessibleName("Resource")
        resource.setMinimumContentsLength(16)
        resource.setPlaceholderText("Add one under Resources")
        resource.currentIndexChanged.connect(self.refresh)
        self.load = button("Load prices…", "folder-open-outline")
        self.load.setToolTip(
            "From a price file, a weekly tariff or a flat price. Not with a working calendar."
        )
        self.load.clicked.connect(self._ask_prices)
        self.dialog: LoadPricesDialog | None = None
        tools = tool_row(self.table.paste_action, self.table.fill_action)
        top, halves = row(Label("Resource"), resource, tools, None, self.load), Halves(self.table, self.plot)
        self.setLayout(column(top, self.remark, halves, gap=4, grow=halves))

    def refresh(self) -> None:
        document = self.state.document
        names = [str(read(each, ("name",)) or "") for each in listed(document, "resources")]
        chosen = max(0, min(self.resource.currentIndex(), len(names) - 1))
        with QSignalBlocker(self.resource):
            self.resource.clear()
            self.resource.addItems(names)
            self.resource.setCurrentIndex(chosen)
        super().refresh()
        sheet = SlotSheet(chosen, document)
        self.load.setEnabled(bool(names) and read(document, ("timeline", "calendar")) is None)
        self.state.background.run(sheet.panels, partial(self.plot.draw, sheet.timeline, sheet.rows), key=self)

    def _ask_prices(self) -> None:
        document = self.state.document
        horizon = horizon_of(document)
        durations = (read(each, ("modes", 0, "duration")) for each in listed(document, "activities"))
        busy = min(int(sum(filter(is_number, durations))), horizon)
        self.dialog = LoadPricesDialog(self, document, horizon, busy, MOST_SLOTS)
        self.dialog.loaded.connect(self._load)
        self.dialog.open()

    def _load(self, changes: Document, with_gamma: bool) -> None:
        self.model.change("Load prices", partial(SlotSheet.repriced, changes=changes, with_gamma=with_gamma))
