"""The table of resources, above the chart of the one in hand."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from gui.editors.document import Document, listed, read, timeline_of, written
from gui.editors.notations import Flag, Length, Number
from gui.editors.pages import RecordPage
from gui.editors.records import RecordSheet
from gui.editors.sheet import Column, Values
from gui.editors.units import cost_unit, price_units
from gui.plots import TimeStack
from gui.presenters.project.data.horizon import LIMIT, fitted, horizon_of
from gui.presenters.project.data.over_time import SlotSheet
from gui.shell.state import State

_MOST_RESOURCES = 10_000
_VARIES = "varies"


class _Series(Number):
    def show(self, value: Any) -> str:
        return _VARIES if isinstance(value, list) else super().show(value)


class ResourceSheet(RecordSheet):
    def __init__(self, document: Document) -> None:
        timeline = timeline_of(document)
        length, time = Length(timeline), "h" if timeline else "slot"
        price, rate = _Series(units=price_units(timeline)), f"{cost_unit(timeline)}/unit·{time}"
        columns = [
            Column("Name", ("name",), aliases=("resource",), width=13, grows=True),
            Column("Unit", ("unit",), help="Such as people, kW or t.", width=6),
            Column("Consumable", ("consumable",), Flag(), help="It is used up, like concrete.", width=6),
            Column(
                "Capacity",
                ("capacity",),
                _Series(),
                "units",
                "How much there is at a time or, of a consumable, in all. Empty for no limit.",
                width=6,
            ),
            Column("Price", ("price",), price, rate, "A consumable is paid per unit, at the start.", width=6),
            Column("May rise by", ("price_deviation",), price, rate, "Each slot is one risk.", width=6),
            Column(
                "Window",
                ("window", "slots"),
                length,
                length.unit,
                "The length of the blocks in which use is limited, such as a quarter of an hour.",
                width=6,
            ),
            Column("Window limit", LIMIT, _Series(), f"unit·{time}", "The most in each window.", width=6),
        ]
        new = {"capacity": 1}
        super().__init__(document, ("resources",), columns, "resource", new, _MOST_RESOURCES, _following)

    def value(self, row: int, column: int) -> Any:
        value = super().value(row, column)
        return bool(value) if value is None and self.columns[column].path == ("consumable",) else value

    def with_values(self, values: Values, rows: int) -> Document:
        """A cell that still says "varies" keeps its series."""
        kept = {
            column: {
                row: value
                for row, value in cells.items()
                if value != _VARIES or row >= self.rows or not isinstance(self.value(row, column), list)
            }
            for column, cells in values.items()
        }
        document = super().with_values(kept, rows)
        resources = [
            fitted(written(each, ("window",), read(each, ("window",)) or None), horizon_of(document))
            for each in listed(document, "resources")
        ]
        return document | {"resources": resources}


def _following(document: Document, names: Mapping[str, str | None]) -> Document:
    def mended(mode: Any) -> Any:
        use = read(mode, ("use",))
        if not isinstance(use, dict) or not use.keys() & names.keys():
            return mode
        renamed = {new: amount for old, amount in use.items() if (new := names.get(old, old))}
        return written(mode, ("use",), renamed or None)

    activities = [
        written(each, ("modes",), list(map(mended, listed(each, "modes"))))
        for each in listed(document, "activities")
    ]
    return document | {"activities": activities}


class ResourcePage(RecordPage):
    def __init__(self, state: State) -> None:
        super().__init__(state, ResourceSheet, "Resources")
        self.plot = TimeStack("The resource over time")
        self.body.addWidget(self.plot, 1)
        self.table.selectionModel().currentRowChanged.connect(self._draw)

    def refresh(self) -> None:
        super().refresh()
        self._draw()

    def _draw(self) -> None:
        self.plot.setVisible(self.model.sheet.rows > 0)
        sheet = SlotSheet(max(self.table.currentIndex().row(), 0), self.model.sheet.document)
        self.state.background.run(sheet.panels, partial(self.plot.draw, sheet.timeline, sheet.rows), key=self)
