"""A sheet with a row per vehicle as a charging instance, in hours, kW and kWh."""

from typing import Any

from core.charging.model import Charging
from core.charging.summary import time_text
from core.errors import InputError
from core.instances.record import shown
from core.wording import counted
from storage.formats import cells
from storage.formats.charging.stays import read_stays
from storage.formats.imports import ImportSettings, Notes, columns
from storage.formats.imports.frame import setting
from storage.formats.job_fields import KILOWATT_HOURS, KILOWATTS
from storage.formats.tables import Row, Sheet

_UNUSED = ("prices", "horizon", "slot", "gamma")


def build(sheet: Sheet, settings: ImportSettings, notes: Notes) -> Charging | None:
    values: dict[str, list[Any]] = {"name": columns.names(sheet, "name")}
    values["energy"] = columns.amounts(sheet, "energy", KILOWATT_HOURS, "kWh", notes)
    for key in ("min_rate", "max_rate"):
        values[key] = columns.amounts(sheet, key, KILOWATTS, "kW", notes)
    values["weight"] = _priorities(sheet, notes)
    timeline, values["release"], values["deadline"] = read_stays(sheet, settings, notes)
    jobs = [
        {key: column[index] for key, column in values.items() if column[index] is not None}
        for index in range(len(sheet.rows))
    ]
    for row, job in zip(sheet.rows, jobs, strict=True):
        _check(sheet, row, job)
    capacity = _capacity(sheet, settings, notes)
    if sheet.mistakes:
        return None

    if unused := [name for name in _UNUSED if getattr(settings, name) is not None]:
        notes.left_out.append(f"Charging has no use for these settings: {', '.join(unused)}.")
    document = {"name": settings.name, "timeline": timeline, "capacity": capacity, "jobs": jobs}
    instance = Charging.parse(document, sheet.table.source)
    notes.understood.append(
        f"{counted(len(jobs), 'vehicle')} with {sum(job.energy for job in instance.jobs):,.6g} kWh to charge"
        f" by {time_text(instance, instance.horizon)}, on a connection of {capacity:,.6g} kW."
    )
    return instance


def _priorities(sheet: Sheet, notes: Notes) -> list[float | None]:
    mark = sheet.decimal_mark("weight")
    values: list[float | None] = [None] * len(sheet.rows)
    for index, row in enumerate(sheet.rows):
        if not columns.is_nothing(text := sheet.text(row, "weight")):
            with sheet.checking(row, "weight"):
                if (value := cells.parse_number(text, mark)) < 0:
                    raise InputError(f"must not be negative, but is {shown(text)}")
                values[index] = value
    if any(values):
        notes.assumed.append("A greater priority is more urgent: 2 counts twice as much as 1, the default.")
    return values


def _check(sheet: Sheet, row: Row, job: dict[str, Any]) -> None:
    for key in ("energy", "max_rate"):
        if job.get(key) == 0:
            sheet.refuse(row, key, "must be more than 0")
    if not (most := job.get("max_rate")):
        return
    if job.get("min_rate", 0) > most:
        sheet.refuse(row, "min_rate", f"must not be above the greatest rate, {most:g} kW")
    stay = job.get("deadline", 0) - job.get("release", 0)
    if stay > 0 and job.get("energy", 0) > most * stay * (1 + 1e-9):
        cause = f"{job['energy']:g} kWh cannot be charged in {stay:.3g} h at {most:g} kW"
        sheet.refuse(row, "energy", cause)


def _capacity(sheet: Sheet, settings: ImportSettings, notes: Notes) -> float:
    """Zero if the sheet has mistakes, which are then to be shown first."""
    if settings.capacity:
        with setting("capacity"):
            if (given := cells.parse_number(settings.capacity, None, KILOWATTS)) <= 0:
                raise InputError(f"must be more than 0, not {shown(settings.capacity)}")
        if "capacity" in sheet.mapping:
            notes.left_out.append(f"The capacity is given as {given:g} kW, so its column is not used.")
        return given
    amounts = columns.amounts(sheet, "capacity", KILOWATTS, "kW", notes)
    filled = [(row, value) for row, value in zip(sheet.rows, amounts, strict=True) if value is not None]
    for row, value in filled:
        if value != filled[0][1]:
            cause = f"differs from row {filled[0][0].line}, but all vehicles share one grid connection"
            sheet.refuse(row, "capacity", cause)
    if not filled and not sheet.mistakes:
        with setting("capacity"):
            raise InputError(
                'is missing; give what the grid connection supplies, like "150 kW", or add a column "Grid capacity"'
            )
    return filled[0][1] if filled else 0
