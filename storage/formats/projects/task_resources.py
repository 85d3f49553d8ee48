"""The resources of a task sheet: lists of names, columns of their own, costs and power."""

import re
from collections.abc import Sequence
from dataclasses import replace

from core.errors import InputError
from core.instances.record import shown
from storage.formats import cells
from storage.formats.imports import Notes, columns
from storage.formats.job_fields import KILOWATTS, LOAD
from storage.formats.projects.outline_parts import Outline, Supply, Task, list_in
from storage.formats.projects.task_cells import assignments
from storage.formats.projects.task_fields import POWER
from storage.formats.tables import Field, Row, Sheet, plain_words
from storage.formats.tables.fields import Match

_CURRENCIES = {"€": "EUR", "£": "GBP", "$": "USD"}
_CAPACITY_ROWS = {"capacity", "available", "availability", "max units", "kapazitat", "capacite", "capacidad"}
_MARKED = re.compile(r"res(?:ource)? ?: ?(.+)", re.I)
_LIMITED = re.compile(r"(.+?) ?[(\[](?:max\.?|capacity)[ :=]*([^()\[\]]+)[)\]]", re.I)


def take_capacity_row(sheet: Sheet) -> Row | None:
    """Takes it out of the rows of tasks."""
    for row in sheet.rows:
        if plain_words(sheet.text(row, "name")) in _CAPACITY_ROWS and not sheet.text(row, "duration"):
            sheet.rows = [other for other in sheet.rows if other is not row]
            return row
    return None


def assign(sheet: Sheet, capacities: Row | None, outline: Outline, notes: Notes) -> None:
    """The outline has a task for each row of the sheet."""
    text = "".join(sheet.column("cost")) + sheet.unit("cost").upper()
    if len(found := {code for sign, code in _CURRENCIES.items() if sign in text or code in text}) > 1:
        raise InputError(f"the costs are in {' and '.join(sorted(found))}; use one currency", outline.source)
    outline.currency = next(iter(found), outline.currency)
    for index, heading in enumerate(sheet.headings):
        if index not in sheet.mapping.values():
            _own_column(sheet, index, heading, capacities, outline, notes)
    _lists(sheet, outline, notes)
    costs = columns.amounts(sheet, "cost", columns.MONEY, "the project's currency", notes)
    for task, cost in zip(outline.tasks, costs, strict=True):
        outline.charge(task, "Cost", cost or 0)


def _own_column(
    sheet: Sheet, index: int, heading: str, capacities: Row | None, outline: Outline, notes: Notes
) -> None:
    """A column of numbers could be anything, so it is a resource only if something says so."""
    marked = _MARKED.fullmatch(heading)
    name, limit = marked[1] if marked else heading, capacities.cells[index] if capacities else ""
    if limited := _LIMITED.fullmatch(name):
        name, limit = limited[1], limited[2]
    power = LOAD.match(name) > Match.HINT and all(supply.name != POWER for supply in outline.resources)
    if not (marked or limit or power):
        return
    key = f"resource:{index}"
    own = replace(
        sheet,
        fields={key: Field(key, name, "", units=KILOWATTS if power else ())},
        mapping={key: index},
        headings=[name if power else re.sub(r"[()\[\]]", "", name)] * len(sheet.headings),
    )
    units, usual = (KILOWATTS, "kW") if power else ({"%": 0.01}, "units")
    supply = Supply(key, POWER if power else name, unit="kW" if power else "")
    _use(outline.tasks, key, columns.amounts(own, key, units, usual, notes if power else Notes()))
    if limit:
        row = Row(capacities.line if capacities else sheet.table.lines[0], [limit] * len(sheet.headings))
        supply.capacity = columns.amounts(replace(own, rows=[row]), key, units, usual, Notes())[0]
    elif not power:
        notes.assumed.append(f"{shown(name)} has no capacity, so it is unlimited.")
    outline.resources.append(supply)
    notes.understood.append(f"Column {shown(heading)} is a resource.")
    notes.left_out[:] = [note for note in notes.left_out if note != f"Column {shown(heading)} is not used."]


def _use(tasks: Sequence[Task], key: str, amounts: Sequence[float | None]) -> None:
    for task, amount in zip(tasks, amounts, strict=True):
        if amount:
            task.use[key] = amount


def _lists(sheet: Sheet, outline: Outline, notes: Notes) -> None:
    known, guessed = {supply.name.casefold(): supply for supply in outline.resources}, []
    mark = cells.decimal_mark(re.findall(r"\[(.*?)\]", "\n".join(sheet.column("resources"))))
    for row, task in zip(sheet.rows, outline.tasks, strict=True):
        with sheet.checking(row, "resources"):
            text = sheet.text(row, "resources")
            for name, amount, unit in () if columns.is_nothing(text) else assignments(text, mark):
                if unit.casefold() in columns.MONEY:
                    outline.charge(task, name, amount)
                    continue
                if (supply := known.get(name.casefold())) is None:
                    supply = Supply(f"name:{name}", name, None if unit else 1, 0, bool(unit), unit)
                    outline.resources.append(known.setdefault(name.casefold(), supply))
                    guessed += [] if unit else [name]
                if unit and unit.casefold() != supply.unit.casefold():
                    raise InputError(f"{shown(name)} is not counted in {shown(unit)} elsewhere")
                task.use[supply.id] = task.use.get(supply.id, 0) + amount
    list_in(notes.assumed, "The sheet gives no capacity, so there is one unit each of", guessed)
