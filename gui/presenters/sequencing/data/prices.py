"""The table of slots, beside the price and its band."""

from functools import cached_property, partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QDoubleSpinBox

from core.arrays import Floats
from core.errors import Path
from core.instances import Timeline
from gui.dialogs.importing.load_prices import LoadPricesDialog, with_loaded_times
from gui.editors.document import Document, is_number, listed, read, timeline_of, written
from gui.editors.notations import Flag, Moment, Number
from gui.editors.pages import Halves, TablePage, tool_row
from gui.editors.series import drawable, value_at, with_values
from gui.editors.sheet import Cell, Column, Sheet, Values
from gui.editors.transfer import Outcome
from gui.editors.units import cost_unit, cost_units, price_units
from gui.plots import Panel, Shading, TimeStack
from gui.presenters.sequencing.data.horizon import horizon_of, with_horizon
from gui.presenters.sequencing.price_band import band_panel
from gui.shell.state import State
from gui.widgets.basics import Label, button, column, row
from robust.sequencing.model import MOST_SLOTS


class PriceSheet(Sheet):
    """`closed` holds slots. Text that is neither yes nor no is kept there as "slot: text"."""

    def __init__(self, document: Document) -> None:
        timeline = self.timeline = timeline_of(document)
        unit, units = _price_panel(np.zeros(1), np.zeros(1), timeline).unit, price_units(timeline)
        time = Column(
            "Time",
            notation=Moment(timeline),
            unit=str(timeline and timeline.zone),
            help="When the slot begins. The start and the slot length are in Settings.",
            aliases=("date", "start", "timestamp"),
            width=15,
            editable=False,
        )
        columns = [
            Column("Price", ("price",), Number(None, units), unit, "The expected price.", width=6),
            Column(
                "May rise by",
                ("price_deviation",),
                Number(0, units),
                unit,
                "How far the price may exceed the expected one. Each slot is one risk.",
                ("deviation",),
                6,
            ),
            Column(
                "Start deviation",
                ("start_deviation",),
                Number(0, cost_units(timeline)),
                cost_unit(timeline),
                "What starting any job in this slot may cost extra. Each slot is one risk.",
                width=6,
            ),
            Column("Closed", ("closed",), Flag(), help="Nothing runs in a closed slot.", width=6),
        ]
        super().__init__(
            document, [time, *columns] if timeline else columns, horizon_of(document), MOST_SLOTS
        )
        self._indices = {column.path: index for index, column in enumerate(self.columns) if column.path}

    @cached_property
    def closed(self) -> dict[int, Any]:
        return dict(filter(None, map(_closure, listed(self.document, "closed"))))

    def row_title(self, row: int) -> str:
        return f"Slot {row}"

    def value(self, row: int, column: int) -> Any:
        path = self.columns[column].path
        if path == ("closed",):
            return self.closed.get(row, False)
        return value_at(self.document.get(str(path[0])), row) if path else row

    def locate(self, path: Path) -> Cell | None:
        if (index := self._indices.get(path[:1])) is None:
            return None
        slot = int(path[1]) if len(path) > 1 else 0
        if path[0] == "closed":
            entries = listed(self.document, "closed")
            slot = closure[0] if slot < len(entries) and (closure := _closure(entries[slot])) else 0
        return min(slot, self.rows - 1), index

    def with_values(self, values: Values, rows: int) -> Document:
        document = with_horizon(self.document, rows) if rows > self.rows else self.document
        for index, cells in values.items():
            path = self.columns[index].path
            if path == ("closed",):
                flags = sorted({**self.closed, **cells}.items())
                series = [slot if flag is True else f"{slot}: {flag}" for slot, flag in flags if flag] or None
            elif len(cells) == rows and all(value is None for value in cells.values()):
                series = None
            else:
                series = with_values(document.get(str(path[0])), cells, rows)
            document = written(document, path, series)
        return document

    def rising_by(self, percent: float) -> Outcome:
        """A negative price may rise too, by the same share of its size."""

        def rise(price: Any) -> float:
            return float(f"{abs(price) * percent / 100:.10g}") if is_number(price) else 0

        price = self.document.get("price")
        series = [rise(value) for value in price] if isinstance(price, list) else rise(price) or None
        return Outcome(written(self.document, ("price_deviation",), series))

    def repriced(self, changes: Document, with_gamma: bool) -> Outcome:
        document = with_horizon(self.document, changes["horizon"])
        document |= {key: changes[key] for key in ("price", "price_deviation")}
        return Outcome(with_loaded_times(document, changes, with_gamma))

    def panel(self) -> Panel:
        price, rise = (drawable(self.document.get(key), self.rows) for key in ("price", "price_deviation"))
        panel = _price_panel(price, np.nan_to_num(rise), self.timeline)
        closed = [slot for slot, flag in self.closed.items() if flag is True and slot < self.rows]
        shading = [Shading(closed, "Closed")] if closed else []
        heading = panel.heading if price.any() else "No prices yet: load, type or paste them"
        return Panel([*panel.layers, *shading], heading, panel.unit)


def _price_panel(price: Floats, rise: Floats, timeline: Timeline | None) -> Panel:
    """Without prices it is empty."""
    shown: Any = price if price.any() or rise.any() else np.full(len(price), np.nan)
    panel = band_panel(shown, rise, len(price), timeline)
    assert panel
    return panel


def _closure(entry: Any) -> tuple[int, Any] | None:
    if is_number(entry) and entry >= 0:
        return int(entry), True
    slot, _, text = str(entry).partition(": ")
    return (int(slot), text) if slot.isdecimal() else None


class PricePage(TablePage):
    def __init__(self, state: State) -> None:
        super().__init__(state, PriceSheet, "Prices")
        self.plot = TimeStack("Prices")
        self.percent = QDoubleSpinBox(decimals=1, maximum=1000, value=20, suffix=" %")
        self.percent.setAccessibleName("Share by which every price may rise")
        self.apply = button("Apply")
        self.apply.clicked.connect(self._rise)
        tools = tool_row(self.table.paste_action, self.table.fill_action)
        self.load = button("Load prices…", "folder-open-outline")
        self.load.setToolTip("From a price file, a weekly tariff or a flat price.")
        self.load.clicked.connect(self._ask_prices)
        self.dialog: LoadPricesDialog | None = None
        top = row(self.load, tools, None, Label("Every price may rise by"), self.percent, self.apply)
        halves = Halves(self.table, self.plot)
        self.setLayout(column(top, self.remark, halves, gap=4, grow=halves))

    def refresh(self) -> None:
        super().refresh()
        sheet = PriceSheet(self.model.sheet.document)
        draw = partial(self.plot.draw, sheet.timeline, sheet.rows)
        self.state.background.run(lambda: [sheet.panel()], draw, key=self)

    def _ask_prices(self) -> None:
        document = self.state.document
        durations = (read(job, ("duration",)) for job in listed(document, "jobs"))
        busy = int(sum(filter(is_number, durations)))
        self.dialog = LoadPricesDialog(self, document, horizon_of(document), busy, MOST_SLOTS)
        self.dialog.loaded.connect(self._load)
        self.dialog.open()

    def _load(self, changes: Document, with_gamma: bool) -> None:
        self.model.change("Load prices", partial(PriceSheet.repriced, changes=changes, with_gamma=with_gamma))

    def _rise(self) -> None:
        work = partial(PriceSheet.rising_by, percent=self.percent.value())
        self.model.change(f"Let prices rise by {self.percent.value():g} %", work, slow=True)
