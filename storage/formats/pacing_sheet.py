"""A sheet with a row for each task and reserve that it drains, as a pacing instance.

What belongs to a task, to a reserve or to the whole workout needs to be written only once.
"""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.errors import InputError
from core.instances.record import shown
from core.pacing.model import Pacing
from core.wording import counted
from storage.formats.imports import Importer, ImportSettings, Notes, columns
from storage.formats.imports.frame import Frame
from storage.formats.tables import Field, Row, Sheet

JOULES = {"j": 1.0, "kj": 1e3, "wh": 3600.0, "kcal": 4184.0}
WATTS = {"w": 1.0, "j/s": 1.0, "kw": 1e3}
SECONDS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "min": 60.0}
SHARES = {"%": 0.01}

FIELDS = (
    Field("name", "Task", "exercise, movement, Übung, Aufgabe, exercice, ejercicio", required=True),
    Field("energy", "Energy", "energy per repetition, Energie, energía", required=True, units=JOULES),
    Field("count", "Repetitions", "reps, Wiederholungen, Anzahl, répétitions, repeticiones"),
    Field("reserve", "Reserve", "energy system, muscle group, Speicher, reserva", required=True),
    Field("drain", "Drain", "share, drain coefficient, Anteil", units=SHARES),
    Field("capacity", "Capacity", "Kapazität, capacité, capacidad", required=True, units=JOULES),
    Field("recovery", "Recovery", "recovery rate, Erholung, récupération", required=True, units=WATTS),
    Field("initial", "Initial", "initial level, starts with, Anfangswert", units=JOULES),
    Field("repeat", "Repeat time", "between repetitions", units=SECONDS),
    Field("changeover", "Changeover", "changeover time, transition, transition time, Wechsel", units=SECONDS),
    Field("least", "Least power", "min power, minimum power, power min", units=WATTS),
    Field("most", "Greatest power", "max power, maximum power, power max", units=WATTS),
)

_UNITS = (
    (JOULES, "J", ("energy", "capacity", "initial")),
    (WATTS, "W", ("recovery", "least", "most")),
    (SECONDS, "s", ("repeat", "changeover")),
)
_POSITIVE = ("energy", "capacity", "count", "least", "most")
_USUAL_POWER = 200.0


class _Values:
    """The numbers of a sheet, gathered by what they belong to."""

    def __init__(self, sheet: Sheet, notes: Notes) -> None:
        self._sheet = sheet
        # A required value may be left out of single rows. The copy shares the list of mistakes.
        loose = replace(sheet, fields={key: replace(f, required=False) for key, f in sheet.fields.items()})
        self._columns = {
            key: columns.amounts(loose, key, units, usual, notes)
            for units, usual, keys in _UNITS
            for key in keys
        }
        self._columns["drain"] = columns.amounts(loose, "drain", SHARES, "shares or %", Notes())
        self._columns["count"] = columns.amounts(loose, "count", {"x": 1}, "plain numbers", Notes())
        self._refused = {mistake.path for mistake in sheet.mistakes}

    def one(self, key: str, indices: Sequence[int]) -> float | None:
        """The value on which some rows agree."""
        sheet, values = self._sheet, self._columns[key]
        given = [(sheet.rows[at], value) for at in indices if (value := values[at]) is not None]
        for row, value in given:
            if value != given[0][1]:
                sheet.refuse(row, key, f"differs from the value in row {given[0][0].line}")
            elif key in _POSITIVE and not value:
                sheet.refuse(row, key, "must be more than 0")
            elif key == "count" and value != int(value):
                sheet.refuse(row, key, f"must be a whole number, not {shown(sheet.text(row, key))}")
        refused = any((sheet.rows[at].line, key) in self._refused for at in indices)
        if not given and not refused and sheet.fields[key].required:
            sheet.refuse(sheet.rows[indices[0]], key, "is required but missing")
        return given[0][1] if given else None

    def filled(self, key: str, index: int) -> bool:
        return self._columns[key][index] is not None


def _name(sheet: Sheet, row: Row, key: str) -> str:
    return " ".join(sheet.text(row, key).split())


def _owners(sheet: Sheet, values: _Values) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
    """The rows of each task and of each reserve. A row without a task goes on with the one above."""
    tasks: dict[str, list[int]] = {}
    reserves: dict[str, list[int]] = {}
    spellings: dict[str, str] = {}
    task = ""
    for index, row in enumerate(sheet.rows):
        if task := _name(sheet, row, "name") or task:
            tasks.setdefault(task, []).append(index)
        else:
            sheet.refuse(row, "name", "is required but missing")
        if not columns.is_nothing(reserve := _name(sheet, row, "reserve")):
            alike = unicodedata.normalize("NFKC", reserve).casefold().rstrip(".")
            reserves.setdefault(spellings.setdefault(alike, reserve), []).append(index)
        elif any(values.filled(key, index) for key in ("drain", "capacity", "recovery", "initial")):
            sheet.refuse(row, "reserve", "is required but missing")
    return tasks, reserves


def _drains(values: _Values, own: Sequence[int], reserves: Mapping[str, list[int]]) -> dict[str, float]:
    shared = {name: sorted({*own} & {*rows}) for name, rows in reserves.items()}
    found = {name: values.one("drain", rows) for name, rows in shared.items() if rows}
    return {name: 1.0 if drain is None else drain for name, drain in found.items()}


def _power(sheet: Sheet, values: _Values, notes: Notes) -> dict[str, float]:
    least, most = (values.one(key, range(len(sheet.rows))) for key in ("least", "most"))
    if most is None:
        most = max(_USUAL_POWER, least or 0)
        notes.assumed.append(f"The greatest power is not given, and is taken as {most:g} W.")
    if least is None:
        least = most / 20
        notes.assumed.append(f"The least power is not given, and is taken as {least:g} W.")
    if least > most:
        row = next(row for at, row in enumerate(sheet.rows) if values.filled("least", at))
        sheet.refuse(row, "least", f"must not exceed the greatest power, {most:g} W")
    return {"min": least, "max": most}


def build(sheet: Sheet, settings: ImportSettings, notes: Notes) -> Pacing | None:
    if settings.prices or settings.gamma:
        raise InputError("a pacing instance has neither prices nor a gamma", sheet.table.source)
    values = _Values(sheet, notes)
    task_rows, reserve_rows = _owners(sheet, values)
    reserves: list[dict[str, Any]] = []
    for name, rows in reserve_rows.items():
        capacity, initial, recovery = (values.one(key, rows) for key in ("capacity", "initial", "recovery"))
        if capacity and initial and initial > capacity:
            row = next(sheet.rows[at] for at in rows if values.filled("initial", at))
            sheet.refuse(row, "initial", f"must not exceed the capacity, {capacity:g} J")
        reserves.append({"name": name, "capacity": capacity, "initial": initial, "recovery": recovery})
    tasks = [
        {
            "name": name,
            "energy": values.one("energy", rows),
            "count": values.one("count", rows) or 1,
            "drain": _drains(values, rows, reserve_rows),
        }
        for name, rows in task_rows.items()
    ]
    waits = [[values.one(key, rows) or 0 for key in ("changeover", "repeat")] for rows in task_rows.values()]
    transitions = [
        [wait[before == after] for after, wait in enumerate(waits)] for before in range(len(waits))
    ]
    power = _power(sheet, values, notes)
    if sheet.mistakes:
        return None
    document = {"power": power, "reserves": reserves, "tasks": tasks, "transitions": transitions}
    timeline = Frame(replace(settings, slot=None), None, notes).timeline([]) if settings.start else None
    if unused := [key for key in ("horizon", "slot", "capacity") if getattr(settings, key) is not None]:
        notes.left_out.append(f"These settings do not apply: {', '.join(unused)}.")
    instance = Pacing.parse({"name": settings.name, "timeline": timeline, **document}, sheet.table.source)
    notes.understood.append(
        f"{counted(len(tasks), 'task')} with {counted(instance.repetitions, 'repetition')} in all, "
        f"and {counted(len(reserves), 'reserve')}."
    )
    return instance


IMPORTER = Importer(FIELDS, build, signs="exercise, repetitions, reps, reserve, recovery", asks=())
