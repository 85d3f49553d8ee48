"""A folder of the benchmark of Brouwer, van den Akker and Hoogeveen: jobs.csv and constants.csv."""

from pathlib import Path

from core.charging.model import Charging
from core.errors import InputError, Mistake
from core.wording import counted
from storage.formats import cells
from storage.formats.charging import CONSTANTS_FILE, JOBS_FILE
from storage.formats.imports import ImportSettings, Notes
from storage.formats.tables import Table, read_tables

_COLUMNS = ("energy", "min_rate", "max_rate", "release", "deadline", "weight", "constant")
_CAPACITY = "resource_availability"


def read(path: Path, settings: ImportSettings, notes: Notes) -> Charging:
    folder = path if path.is_dir() else path.parent
    table = read_tables(path if path.name.lower() == JOBS_FILE else folder / JOBS_FILE)[0]
    jobs, capacity = _jobs(table), _capacity(folder / CONSTANTS_FILE)
    notes.understood.append(
        f"{counted(len(jobs), 'job')}, named by row from 0, and a capacity of {capacity:g}."
    )
    document = {"name": folder.resolve().name or "Charging", "capacity": capacity, "jobs": jobs}
    return Charging.parse(document, table.source)


def _jobs(table: Table) -> list[dict[str, str | float]]:
    mark = cells.decimal_mark(cell for row in table.rows for cell in row)
    jobs: list[dict[str, str | float]] = []
    mistakes = []
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) < len(_COLUMNS) or any(row[len(_COLUMNS) :]):
            mistakes.append(Mistake(f"must have the values {'; '.join(_COLUMNS)}", place=f"row {line}"))
            continue
        job: dict[str, str | float] = {"name": str(len(jobs))}
        for key, text in zip(_COLUMNS, row, strict=False):
            try:
                job[key] = cells.parse_number(text, mark)
            except InputError as error:
                mistakes.append(Mistake(str(error), place=f"row {line}, {key}"))
        jobs.append(job)
    if mistakes:
        raise InputError(mistakes, table.source)
    return jobs


def _capacity(path: Path) -> float:
    if not path.exists():
        raise InputError(f"is missing; it must be beside {JOBS_FILE} and give the capacity", str(path))
    table = read_tables(path)[0]
    for line, row in zip(table.lines, table.rows, strict=True):
        if row[0].casefold() == _CAPACITY and len(row) > 1:
            try:
                return cells.parse_number(row[1])
            except InputError as error:
                raise InputError([Mistake(str(error), place=f"row {line}")], str(path)) from None
    raise InputError(f'has no row like "{_CAPACITY};100"', str(path))
