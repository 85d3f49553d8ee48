"""The vehicles, the capacity over time and the settings of a depot, as sheets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from core.charging.model import Job
from core.errors import InputError, Path
from core.instances import Timeline
from core.instances.record import shown
from gui.editors.document import Document, is_number, listed, read, timeline_of, written
from gui.editors.notations import Notation, Number
from gui.editors.records import RecordSheet
from gui.editors.settings import TimedSettings
from gui.editors.sheet import Cell, Column, Values
from gui.editors.units import LOAD_UNITS
from storage.formats import cells
from storage.formats.charging.stays import next_time_of_day
from storage.formats.job_fields import KILOWATT_HOURS

_MOST_ROWS = 10_000
_SETTINGS = {"Name", "Description", "Real dates", "Start", "Time zone"}


@dataclass(frozen=True)
class Instant(Notation):
    """Any time from the start on. A time of day alone is its first occurrence."""

    timeline: Timeline

    def show(self, value: Any) -> str:
        if not is_number(value):
            return super().show(value)
        try:
            time = self.timeline.time(value + 0.5 / 60 / self.timeline.slot_minutes)
        except OverflowError:
            return str(value)
        return cells.write_time(time.replace(microsecond=0))

    def parse(self, text: str, mark: str | None) -> Any:
        if re.fullmatch(r"([01]?\d|2[0-4]):[0-5]\d", text):
            return next_time_of_day(self.timeline, timedelta(minutes=cells.parse_minutes(text)), 0)
        if (time := self.timeline.slot(cells.parse_time(text, self.timeline.zone))) < 0:
            raise InputError(f"{shown(text)} is before the start, {self.show(0)}")
        return time


def _time(timeline: Timeline | None, title: str, key: str, meaning: str) -> Column:
    return Column(
        title, (key,), Instant(timeline) if timeline else Number(), "", meaning, width=15 if timeline else 8
    )


def _rate(timeline: Timeline | None, title: str, key: str, meaning: str) -> Column:
    return Column(title, (key,), Number(units=LOAD_UNITS), "kW" if timeline else "", meaning, width=6)


class _Vehicles(RecordSheet):
    def value(self, row: int, column: int) -> Any:
        """A key that is left out shows its default."""
        value, field = super().value(row, column), Job.model_fields[str(self.columns[column].path[0])]
        return field.default if value is None and not field.is_required() else value


def vehicle_sheet(document: Document) -> RecordSheet:
    timeline = timeline_of(document)
    hours = timeline.hours if timeline else 1
    energy = Number(units={unit: factor / hours for unit, factor in KILOWATT_HOURS.items()})
    unit = "" if not timeline else "kWh" if hours == 1 else "kW·slots"
    jobs = listed(document, "jobs")
    columns = [
        Column("Vehicle", ("name",), grows=True),
        Column("Energy", ("energy",), energy, unit, "What it must get before it leaves.", width=6),
        _rate(timeline, "Min rate", "min_rate", "Once started, it never draws less until it is charged."),
        _rate(timeline, "Max rate", "max_rate", "The most that the vehicle and its charger take."),
        _time(timeline, "Arrival", "release", "When it is plugged in."),
        _time(timeline, "Departure", "deadline", "When it must be charged."),
        Column("Priority", ("weight",), Number(), "", "2 counts twice as much as 1, the default.", width=5),
    ]
    if any(read(job, ("constant",)) is not None for job in jobs):
        columns.append(Column("Constant", ("constant",), Number(), "", "Added to the objective.", width=5))
    last = max(filter(is_number, (read(job, ("deadline",)) for job in jobs)), default=12)
    new = {"energy": 40, "max_rate": 11, "deadline": last}
    return _Vehicles(document, ("jobs",), columns, "vehicle", new, _MOST_ROWS)


class CapacitySheet(RecordSheet):
    """A row for each step. A capacity that is one number is a single step from the start."""

    def __init__(self, document: Document) -> None:
        timeline = timeline_of(document)
        columns = [
            _time(timeline, "From", "from", "The capacity holds from this time until the next row's."),
            _rate(timeline, "Capacity", "capacity", "The most that all vehicles may draw together."),
        ]
        super().__init__(document, ("capacity",), columns, "step", {}, _MOST_ROWS)

    def locate(self, path: Path) -> Cell | None:
        return (0, 1) if path == self.path else super().locate(path)

    def with_values(self, values: Values, rows: int) -> Document:
        records = self.records + [{}] * (rows - self.rows)
        for column, changed in values.items():
            for row, value in changed.items():
                records[row] = written(records[row], self.columns[column].path, value)
        return self._holding(records)

    def added(self, row: int) -> Document:
        """It keeps the capacity of the step above, and begins before the one below."""
        above, below = (read([None, *self.records], (at, "from")) for at in (row, row + 1))
        start = 0 if not is_number(above) else (above + below) / 2 if is_number(below) else above + 1
        step = {"from": start, "capacity": read(self.records, (max(row - 1, 0), "capacity"))}
        return self._holding([*self.records[:row], step, *self.records[row:]])

    def duplicated(self, rows: Sequence[int]) -> Document:
        end = rows[-1] + 1
        return self._holding([*self.records[:end], *(self.records[row] for row in rows), *self.records[end:]])

    def _read(self, document: Document) -> list[Any]:
        capacity = document.get("capacity")
        return capacity if isinstance(capacity, list) else [{"from": 0, "capacity": capacity}]

    def _holding(self, records: list[Any]) -> Document:
        constant = len(records) == 1 and read(records, (0, "from")) == 0
        return written(
            self.document, self.path, read(records, (0, "capacity")) if constant else records or None
        )


class SettingsSheet(TimedSettings):
    def __init__(self, document: Document) -> None:
        super().__init__(document, 0)
        helps = {
            "Real dates": "Dates, kW and kWh instead of plain numbers.",
            "Start": "Changing it moves all arrivals, departures and steps with it.",
        }
        self.columns = [
            replace(c, help=helps.get(c.title, c.help)) for c in self.columns if c.title in _SETTINGS
        ]
        self.width = len(self.columns)
