"""Files that are not laid out with a row for each time, rearranged so that they are."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.errors import InputError
from storage.formats.prices.stamps import is_date
from storage.formats.tables import Table

_HOUR = re.compile(r"(?:h|hour|hora|stunde)? ?(\d{1,3})|h(\d\d?)q([1-4])", re.I)
_CLOCK = re.compile(r"\d\d?(:\d\d)+( ?- ?\d\d?(:\d\d)+)?|\d\d? ?- ?\d\d?")


def json_table(document: Any, source: str) -> Table:
    """The longest list of objects in a document, each counted as a row."""
    records = max(_lists(document), key=len, default=[])
    if not records:
        raise InputError("holds no list of objects with a time and a price", source)
    flat = [dict(_leaves(record)) for record in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    about = document.items() if isinstance(document, dict) else ()
    title = " ".join(
        value for key, value in about if key.lower() in ("unit", "currency") and isinstance(value, str)
    )
    rows = [[record.get(key, "") for key in keys] for record in flat]
    return Table.of("", [(0, [title]), (0, keys), *enumerate(rows, 1)], source)


def _lists(value: Any) -> Iterator[list[dict[str, Any]]]:
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        yield value
    elif isinstance(value, dict):
        columns = {k: v for k, v in value.items() if isinstance(v, list) and v and not isinstance(v[0], dict)}
        if len(columns) > 1 and len(set(map(len, columns.values()))) == 1:
            yield [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        for inner in value.values():
            yield from _lists(inner)


def _leaves(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _leaves(value, f"{key} ")
        else:
            yield prefix + key, "" if value is None else str(value)


def by_time(table: Table) -> Table:
    if table.rows[0][0].upper().startswith("MARGINALPDBC") and len(table.rows[0]) >= 6:
        return _marginal(table)
    return _unfolded(table) if any(map(_hours, table.rows[:20])) else table


def _marginal(table: Table) -> Table:
    """OMIE's rows are year, month, day, period and Portugal's and Spain's price. Spain leads, as in its report."""
    rows = [
        (line, ["-".join(row[:3]), row[3], row[5], row[4]])
        for line, row in zip(table.lines, table.rows, strict=True)
        if any(row[1:])
    ]
    head = [(1, ["OMIE"]), (1, ["Date", "Period", "Spain", "Portugal"])]
    return Table.of(table.name, head + rows, table.source, table.notes)


def _hours(row: list[str]) -> dict[int, str]:
    """By column, the times of a row that heads the hours or quarter-hours of a day."""
    cells = {index: cell for index, cell in enumerate(row) if index and cell}
    if len(cells) < 23:
        return {}
    if len(clocks := {i: cell for i, cell in cells.items() if _CLOCK.fullmatch(cell)}) >= 23:
        return clocks
    matches = {index: match for index, cell in cells.items() if (match := _HOUR.fullmatch(cell))}
    numbers = [int(m[1]) if m[1] else 4 * (int(m[2]) - 1) + int(m[3]) for m in matches.values()]
    counting = len(numbers) >= 23 and numbers in (
        list(range(first, first + len(numbers))) for first in (0, 1)
    )
    return dict(zip(matches, map(str, numbers), strict=True)) if counting else {}


def _unfolded(table: Table) -> Table:
    """Below the hours, each row is either a day, or one series of the day that the title names."""
    hours: dict[int, str] = {}
    titles, day = [], ""
    found: dict[tuple[str, int, str], tuple[int, dict[str, str]]] = {}
    for line, row in zip(table.lines, table.rows, strict=True):
        if not (hours and is_date(row[0])) and (heads := _hours(row)):
            hours = heads
            titles.append(row[0])
        elif (dated := next(filter(is_date, row[1:6]), "")) or not hours:
            day = dated or day
            titles += row
        elif is_date(row[0]) or day:
            date, name = (row[0], "Price") if is_date(row[0]) else (day, row[0])
            for index, hour in hours.items():
                if row[index]:
                    cells = found.setdefault((date, index, hour), (line, {}))[1]
                    if cells.setdefault(name, row[index]) != row[index] and name == "Price":
                        raise InputError(
                            f"row {line}: {date} is listed before with other prices", table.source
                        )
    if not found:
        raise InputError("has hours as columns, but no date for them", table.source)
    names = list(dict.fromkeys(name for _, cells in found.values() for name in cells))
    rows = [
        (line, [date, hour, *(cells.get(n, "") for n in names)])
        for (date, _, hour), (line, cells) in found.items()
    ]
    head = [(0, ["Title: " + " ".join(titles)]), (0, ["Date", "Period", *names])]
    return replace(Table.of(table.name, head + rows, table.source), notes=table.notes)
