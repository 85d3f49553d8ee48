"""Prices as people paste or save them: one column, or the last of several."""

import csv
import re

from core.errors import InputError
from core.wording import counted
from storage.formats.cells import decimal_mark, parse_number


def parse_prices(text: str, horizon: int) -> float | tuple[float, ...]:
    """A price per slot, or one for all. A heading is skipped, and a single row is read across."""
    lines = text.removeprefix("\ufeff").rstrip().splitlines()
    # A comma parts columns unless every line after the heading is one number.
    one_column = not _is_numbered(lines) and all(
        re.fullmatch(r"[^,.:]*(,\d+)?\s*", line) for line in lines[len(lines) > 1 :]
    )
    delimiter = next((mark for mark in "\t;" if mark in text), "\t" if one_column else ",")
    try:
        rows = list(csv.reader(lines, delimiter=delimiter))
    except csv.Error as error:
        raise InputError(f"this is not a table of prices: {error}") from None
    if len(rows) == 1:
        cells = [(f"column {number}", cell) for number, cell in enumerate(rows[0], 1)]
    else:
        cells = [(f"line {number}", row[-1] if row else "") for number, row in enumerate(rows, 1)]
    heading = cells.pop(0)[1] if len(cells) > 1 and re.match(r"\s*[^\W\d]|\s*[€$£]\D", cells[0][1]) else ""
    if re.search(r"mwh|\bct\b|cent|\bp/", heading.lower()):
        raise InputError(f'the heading "{heading}" names another unit; give prices in money per kWh')
    mark, prices = decimal_mark(cell for _, cell in cells), []
    for place, cell in cells:
        try:
            prices.append(float(parse_number(cell, mark)))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    if len(prices) not in (1, horizon):
        raise InputError(
            f"found {counted(len(prices), 'price')}, but the horizon has {counted(horizon, 'slot')}"
        )
    return prices[0] if len(prices) == 1 else tuple(prices)


def _is_numbered(lines: list[str]) -> bool:
    """Whether the lines are like "0,31", "1,28", "2,30": slots with whole prices, not decimal commas."""
    firsts = [int(match[1]) for line in lines if (match := re.match(r"(\d{1,9}),", line))]
    return len(firsts) > 2 and firsts[0] <= 1 and firsts == list(range(firsts[0], firsts[0] + len(firsts)))
