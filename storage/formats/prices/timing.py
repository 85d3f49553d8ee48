"""When each row of a price table begins, as the file writes it."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.clock import DAY
from core.errors import InputError
from core.instances.record import shown
from storage.formats.cells import date_orders, needs_order
from storage.formats.prices.listing import Listing
from storage.formats.prices.stamps import Stamps, date_part, read_clocks, read_stamps
from storage.formats.questions import Question


class Written(NamedTuple):
    """The rows of one series. If `period` numbers them within their day, `stamps` are the midnights."""

    stamps: Stamps
    period: Floats | None
    values: Floats
    lines: Ints

    def only(self, rows: np.ndarray) -> "Written":
        period = None if self.period is None else self.period[rows]
        return Written(
            Stamps(*(part[rows] for part in self.stamps)), period, self.values[rows], self.lines[rows]
        )


def read_times(
    listing: Listing, rows: list[list[str]], order: str | None, notes: list[str]
) -> tuple[Stamps, Floats | None]:
    """The stamps, which are NaN in rows without a time, and the period numbers."""
    cells = [row[listing.start] for row in rows]
    if listing.clock is not None or listing.period is not None:
        for n in range(1, len(cells)):  # The date may stand only in a day's first row.
            cells[n] = cells[n] or cells[n - 1]
    order = order or _date_order(listing, cells, notes)
    local, offset, length = read_stamps(cells, order)
    if listing.period is not None:
        numbers = (row[listing.period] for row in rows)
        period = np.array([int(cell) if cell.isdecimal() and len(cell) < 4 else math.nan for cell in numbers])
        return Stamps(local + 0 * period, offset, length * math.nan), period
    if listing.clock is not None:
        clock, offset, length = read_clocks([row[listing.clock] for row in rows])
        local = local + clock
        if listing.end_clock is not None:
            length = (read_clocks([row[listing.end_clock] for row in rows]).local - clock) % DAY
    elif listing.end is not None:
        length = read_stamps([row[listing.end] for row in rows], order).local - local
    return Stamps(local, offset, length), None


def _date_order(listing: Listing, cells: list[str], notes: list[str]) -> str:
    dates = list(dict.fromkeys(map(date_part, cells)))
    proved = date_orders(dates)
    if len(proved) > 1:
        raise InputError("some dates have the day first and others the month", listing.source)
    if proved:
        return proved.pop()
    if not (unclear := next(filter(needs_order, dates), None)):
        return "dmy"
    if listing.market and listing.market.dates:
        return listing.market.dates
    labels = {"dmy": "day first", "mdy": "month first"}
    for order, label in labels.items():
        days = np.unique(read_stamps(dates, order).local)
        days = days[np.isfinite(days)]
        if 1 < len(days) < len(cells) / 4 and (np.diff(days) == DAY).all():
            notes.append(f"Dates were read with the {label}, as only then do the days follow each other.")
            return order
    raise Question("dates", f"{shown(unclear)} could have the day or the month first", labels, listing.source)
