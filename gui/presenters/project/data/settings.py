"""What holds for the whole project."""

from typing import Any

from core.errors import Path
from core.instances import Calendar
from gui.editors.calendar import Exceptions, WorkingWeek
from gui.editors.document import Document, read, timeline_of, written
from gui.editors.notations import Flag, Notation, Number
from gui.editors.settings import TimedSettings
from gui.editors.sheet import Column
from gui.editors.units import cost_unit, cost_units
from gui.presenters.project.data.horizon import horizon_of, with_horizon

_CALENDAR = ("timeline", "calendar")
_SHORTEST = {"objective": {"makespan": 1}}


class SettingsSheet(TimedSettings):
    def __init__(self, document: Document) -> None:
        timeline, pauses = timeline_of(document), read(document, _CALENDAR) is not None
        money = cost_unit(timeline)

        def working(title: str, key: str, notation: Notation, meaning: str) -> Column:
            return Column(title, (*_CALENDAR, key), notation, help=meaning, editable=pauses, grows=True)

        own = [
            Column(
                "Working calendar",
                _CALENDAR,
                Flag(),
                help="Slots count working time only, so work pauses overnight and on days off.",
                editable=document.get("timeline") is not None,
            ),
            working("Working week", "week", WorkingWeek(), f"Like {WorkingWeek.EXAMPLE}"),
            working("Holidays and exceptions", "exceptions", Exceptions(), f"Like {Exceptions.EXAMPLE}"),
            Column("Budget", ("budget",), Number(units=cost_units(timeline)), money, "Empty for no limit."),
            Column(
                "Weight of time",
                ("objective", "makespan"),
                Number(0),
                "per slot",
                "What finishing a slot later counts for.",
            ),
            Column(
                "Weight of cost",
                ("objective", "cost"),
                Number(0),
                f"per {money}",
                "The plan with the least weighted sum wins.",
            ),
        ]
        super().__init__(document, horizon_of(document), own)

    def value(self, row: int, column: int) -> Any:
        path = self.columns[column].path
        if path[0] == "objective":
            return read(_SHORTEST | self.document, path) or 0
        return read(self.document, path) is not None if path == _CALENDAR else super().value(row, column)

    def with_setting(self, document: Document, path: Path, value: Any) -> Document:
        if path == ("horizon",):
            return with_horizon(document, value)
        if path == _CALENDAR:
            return written(document, path, Calendar.office().document() if value else None)
        return super().with_setting(_SHORTEST | document if path[0] == "objective" else document, path, value)
