"""What holds for the whole instance."""

from contextlib import suppress
from datetime import UTC, date, datetime, tzinfo
from typing import Any

from PySide6.QtCore import QTimeZone

from core.errors import InputError, Path
from core.wording import length
from gui.editors.document import Document, read, timeline_of, written
from gui.editors.notations import Flag, Length, Notation, Number, Time
from gui.editors.sheet import Cell, Column, Sheet, Values
from gui.presenters.sequencing.data.horizon import horizon_of, with_horizon
from storage.formats.cells import parse_time

_START, _ZONE = ("timeline", "start"), ("timeline", "timezone")
_DEFAULTS: dict[Path, Any] = {("timeline", "slot_minutes"): 60, ("uncertainty", "gamma"): 0}


class SettingsSheet(Sheet):
    def __init__(self, document: Document) -> None:
        timeline, timed = timeline_of(document), document.get("timeline") is not None
        horizon = Length(timeline)
        slots = f"{length(horizon_of(document), None)}. " if timeline else ""

        def timing(title: str, key: str, notation: Notation, meaning: str, unit: str = "") -> Column:
            return Column(title, ("timeline", key), notation, unit, meaning, editable=timed)

        minutes = Number(units={"min": 1, "h": 60})
        columns = [
            Column("Name", ("name",), grows=True),
            Column("Description", ("description",), grows=True),
            Column(
                "Horizon", ("horizon",), horizon, horizon.unit, f"{slots}Added slots repeat the last values."
            ),
            Column(
                "Real dates", ("timeline",), Flag(), help="Dates, hours and kW instead of numbered slots."
            ),
            timing("Start", "start", Time(_zone(document)), "When the first slot begins."),
            timing("Slot length", "slot_minutes", minutes, "Jobs keep their number of slots.", "min"),
            timing("Time zone", "timezone", Notation(), "Such as Europe/Berlin."),
            timing("Currency", "currency", Notation(), "Such as EUR. Amounts are not converted."),
            Column(
                "Protection Γ", ("uncertainty", "gamma"), Number(), "risks", "How many may come true at once."
            ),
            Column(
                "Whole risks only",
                ("uncertainty", "discrete"),
                Flag(),
                help="A risk comes true in full or not at all.",
            ),
        ]
        super().__init__(document, columns, 1, 1)

    def place(self, row: int, column: int) -> str:
        return self.columns[column].title

    def value(self, row: int, column: int) -> Any:
        field = self.columns[column]
        value = read(self.document, field.path)
        if field.path == ("timeline",):
            return value is not None
        return _DEFAULTS.get(field.path) if value is None and field.editable else value

    def locate(self, path: Path) -> Cell | None:
        return next(((0, index) for index, field in enumerate(self.columns) if field.path == path), None)

    def with_values(self, values: Values, rows: int) -> Document:
        document = self.document
        for index, cells in values.items():
            path, value = self.columns[index].path, cells[0]
            if path == ("horizon",):
                document = with_horizon(document, value)
            elif path == ("timeline",):
                document = written(document, path, _from_today() if value else None)
            elif path == _ZONE:
                document = _in_zone(document, value)
            else:
                document = written(document, path, value)
        return document


def _zone(document: Document) -> tzinfo:
    """The zone in which the start is written, even while other parts of the timeline are mistaken."""
    start, name = read(document, _START), read(document, _ZONE)
    for part in ({"start": "2000-01-01T00:00Z", "timezone": name} if name else None, {"start": start}):
        if timeline := timeline_of({"timeline": part}):
            return timeline.zone
    return UTC


def _in_zone(document: Document, name: str | None) -> Document:
    """The start keeps its time on the clock, as the user typed it."""
    changed = written(document, _ZONE, name)
    with suppress(InputError):
        clock = Time(_zone(document)).show(read(document, _START))
        changed = written(changed, _START, parse_time(clock, _zone(changed)).isoformat())
    return changed


def _from_today() -> Document:
    start = datetime.combine(date.today(), datetime.min.time()).astimezone().isoformat()
    local = {"start": start, "timezone": bytes(QTimeZone.systemTimeZoneId().data()).decode()}
    return local if timeline_of({"timeline": local}) else {"start": start}
