"""The settings that every kind with slots and a timeline has."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, tzinfo
from typing import Any

from core.errors import InputError, Path
from core.wording import length
from gui.editors.document import Document, read, timeline_of, written
from gui.editors.notations import Flag, Length, Notation, Number, Time
from gui.editors.sheet import Cell, Column, Sheet, Values
from gui.local_time import from_midnight
from storage.formats.cells import parse_time

_START, _ZONE = ("timeline", "start"), ("timeline", "timezone")
_DEFAULTS: dict[Path, Any] = {("timeline", "slot_minutes"): 60, ("uncertainty", "gamma"): 0}


class Settings(Sheet):
    """Single values of a document, for a form."""

    def __init__(self, document: Document, columns: Sequence[Column]) -> None:
        super().__init__(document, columns, 1, 1)

    def default(self, path: Path) -> Any:
        """What a key that is left out stands for."""
        return _DEFAULTS.get(path)

    def place(self, row: int, column: int) -> str:
        return self.columns[column].title

    def value(self, row: int, column: int) -> Any:
        field = self.columns[column]
        value = read(self.document, field.path)
        if field.path == ("timeline",):
            return value is not None
        return self.default(field.path) if value is None and field.editable else value

    def locate(self, path: Path) -> Cell | None:
        """The field that holds the place most closely."""
        holding = [at for at, field in enumerate(self.columns) if path[: len(field.path)] == field.path]
        return (0, max(holding, key=lambda at: len(self.columns[at].path))) if holding else None

    def with_values(self, values: Values, rows: int) -> Document:
        document = self.document
        for index, cells in values.items():
            document = self.with_setting(document, self.columns[index].path, cells[0])
        return document

    def with_setting(self, document: Document, path: Path, value: Any) -> Document:
        """A kind extends this, at least to make its series follow the horizon."""
        if path == ("timeline",):
            return written(document, path, from_midnight() if value else None)
        return _in_zone(document, value) if path == _ZONE else written(document, path, value)


class TimedSettings(Settings):
    """A kind's `own` columns come between those on time and those on protection."""

    def __init__(self, document: Document, slot_count: int, own: Sequence[Column] = ()) -> None:
        timeline, timed = timeline_of(document), document.get("timeline") is not None
        horizon = Length(timeline)
        slots = f"{length(slot_count, None)}. " if timeline else ""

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
            timing("Start", "start", Time(start_zone(document)), "When the first slot begins."),
            timing("Slot length", "slot_minutes", minutes, "Durations keep their number of slots.", "min"),
            timing("Time zone", "timezone", Notation(), "Such as Europe/Berlin."),
            timing("Currency", "currency", Notation(), "Such as EUR. Amounts are not converted."),
            *own,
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
        super().__init__(document, columns)


def start_zone(document: Document) -> tzinfo:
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
        clock = Time(start_zone(document)).show(read(document, _START))
        changed = written(changed, _START, parse_time(clock, start_zone(changed)).isoformat())
    return changed
