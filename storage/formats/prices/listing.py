"""Which rows of a table hold prices, and which columns their times."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from core.errors import InputError, Mistake
from core.instances.record import shown
from storage.formats.prices.markets import Market, market_of
from storage.formats.prices.stamps import is_clock, is_date
from storage.formats.prices.units import unit_in
from storage.formats.tables import Table, plain_words

MISSING = frozenset(
    {"", "-", "–", "—", "--", "n/a", "n/e", "na", "nan", "null", "none", "#n/a", "#nv", "n.v."}
)
_SAMPLE = 80
_NUMBER = re.compile(r"[^\w\s]{0,2} ?(?:[A-Z]{3} ?)?[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?\D{0,10}")
_PERIOD = re.compile(
    r"(settlement |delivery |trading )?(hours?|hora|ora|heure|stunde|uur|period[oe]?|he|time)( ending)?"
)
_END = re.compile(r"\b(end|ende|to|bis|until|till|fin|hasta|tot)\b")
_NOT_START = re.compile(r"\b(updated?|created|published|issued|modified)")
_PRICE = re.compile(r"price|preis|prix|precio|prezzo|preco|prijs|pris|hinta|cena|\brate\b|tarif|cost|\bvalue")
_NOT_PRICE = re.compile(r"volum|\b([kmg]w|id|index|sequence|year|month|weekday|resolution|quantity|#)\b")
_GROUP = re.compile(r"sequence|area|zone$|region|country|map ?code|resolution|payment")


@dataclass(frozen=True)
class Column:
    """A series of prices: a column, within the rows of one area or sequence if the file has several."""

    name: str
    index: int
    rows: list[int]


class Listing:
    """`start` is the column of dates, and `clock` or `period` that of the time of day, if it stands apart."""

    def __init__(self, table: Table) -> None:
        self.table, self.source = table, table.source
        top = table.rows[:_SAMPLE]
        dated = [[is_date(cell) for cell in row[:12]] for row in top]
        counts = [sum(column) for column in zip(*dated, strict=True)]
        dates = [index for index, count in enumerate(counts) if count and 2 * count >= max(counts)]
        if not dates:
            raise InputError('no column holds times with their dates, like "2026-03-02 06:00"', self.source)
        first = next(
            (n for n, row in enumerate(top) if dated[n][dates[0]] and self._has_value(row)),
            next(n for n in range(len(top)) if dated[n][dates[0]]),
        )
        while first and dated[first - 1][dates[0]]:  # A first row with a bad price is not a title.
            first -= 1
        self._above, self.rows, self.lines = table.rows[:first], table.rows[first:], table.lines[first:]
        self._find_headings()
        self._sample = [row for row, has in zip(top[first:], dated[first:], strict=False) if has[dates[0]]]
        self._find_times(dates)

    @staticmethod
    def _has_value(row: list[str]) -> bool:
        return any(
            cell and (cell.casefold() in MISSING or _NUMBER.fullmatch(cell)) and not is_date(cell)
            for cell in row
        )

    def _find_headings(self) -> None:
        blank = [""] * len(self.rows[0])
        full = [row for row in self._above if sum(map(bool, row)) > 1 or any(row[1:])]
        # A second row that only gives units does not replace the names.
        header = max(
            reversed(full), key=lambda row: sum(bool(c) and c[0] not in "[(" for c in row), default=blank
        )
        named = [" ".join(cell.split()) for cell in header]
        self.headings = [
            f"Column {n}" if not cell else f"Column {n}: {cell}" if cell in named[: n - 1] else cell
            for n, cell in enumerate(named, 1)
        ]
        self._header = header
        self.titles = " ".join(cell for row in self._above if row is not header for cell in row if cell)

    def _find_times(self, dates: list[int]) -> None:
        self._words = words = [plain_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", h)) for h in self.headings]

        def mostly(test: Callable[[str], object]) -> list[int]:
            columns = (index for index in range(min(len(words), 12)) if index not in dates)
            return [i for i in columns if 2 * sum(bool(test(r[i])) for r in self._sample) > len(self._sample)]

        def start_and_end(columns: list[int]) -> tuple[int | None, int | None]:
            columns = [i for i in columns if not _NOT_START.search(words[i])] or columns
            ends = [i for i in columns if _END.search(words[i])]
            starts = [i for i in columns if i not in ends]
            return next(iter(starts), None), next(iter(ends), None)

        start, self.end = start_and_end(dates)
        self.start = dates[0] if start is None else start
        clocks = mostly(is_clock)
        periods = [
            i for i in mostly(str.isdecimal) if _PERIOD.fullmatch(re.sub(r" (cet|utc).*", "", words[i]))
        ]
        self._times = {*dates, *clocks, *periods}
        self.clock = self.end_clock = self.period = None
        written = {row[self.start] for row in self._sample}
        if not any(
            re.search(r"(?<![\d:+-])(?!0?0:00|12:00(:00)? AM)\d\d?:\d\d|^\d{10}", cell) for cell in written
        ):
            self.clock, self.end_clock = start_and_end(clocks)
            self.period = periods[0] if periods and self.clock is None else None
        only_ends = start is None or (
            self.clock is None and self.period is None and self.end_clock is not None
        )
        if only_ends:
            heading = self.headings[self.start if self.end_clock is None else self.end_clock]
            raise InputError(
                f"{shown(heading)} says when each price ends; add a column with its start", self.source
            )

    @cached_property
    def market(self) -> Market | None:
        return market_of(" ".join([self.titles, *self.headings]))

    @property
    def time_heading(self) -> str:
        return " ".join(self.headings[i] for i in (self.start, self.clock, self.period) if i is not None)

    def unit_texts(self, column: Column) -> list[str]:
        """Where the unit of a column may be stated, the most telling place first."""
        rows = [self.rows[n] for n in column.rows if self.rows[n][column.index].casefold() not in MISSING]
        beside = [
            i
            for i, words in enumerate(self._words)
            if re.search(r"\b(units?|currency|einheit|wahrung)$", words)
        ]
        for index in beside:
            cells = (
                {row[index] for row in rows if row[index] and is_date(row[self.start])}
                if len({r[index] for r in rows}) > 1
                else set()
            )
            if len({unit_in(cell) for cell in cells}) > 1:
                raise InputError(
                    f"the prices are in several units: {', '.join(sorted(cells)[:4])}", self.source
                )
        first = rows[0]
        return [
            " ".join([self.headings[column.index], re.sub(r"[-+\d.,]", "", first[column.index])]),
            " ".join(row[column.index] for row in self._above),
            " ".join(first[index] for index in beside),
            self.titles,
            self.market.unit if self.market else "",
        ]

    def check_width(self, column: Column) -> None:
        """An unquoted decimal comma in a comma-separated file leaves its digits past the last heading."""
        named = max((index + 1 for index, cell in enumerate(self._header) if cell), default=len(self._header))
        if column.index < named < len(self._header):
            for n in column.rows:
                if self.rows[n][named].isdecimal() and re.fullmatch(r"-?\d+", self.rows[n][column.index]):
                    cause = "has more cells than the header; put numbers with a decimal comma in quotes"
                    raise InputError([Mistake(cause, place=f"row {self.lines[n]}")], self.source)

    @cached_property
    def columns(self) -> list[Column]:
        """Those that are named as prices come first."""
        named: list[int] = []
        others: list[int] = []
        for index, heading in enumerate(self.headings):
            unit, words = unit_in(heading), self._words[index]
            priced = unit.money or bool(_PRICE.search(words))
            amount = _NOT_PRICE.search(words) or (unit.energy and not re.search(r"/|\bper\b", heading))
            if index not in self._times and (priced or not amount) and self._numeric(index):
                (named if priced else others).append(index)
        return [
            Column(", ".join(filter(None, [self.headings[index], label])), index, rows)
            for index in named + others
            for label, rows in self._groups.items()
            if any(_NUMBER.fullmatch(self.rows[n][index]) for n in rows)
        ]

    def _numeric(self, index: int) -> bool:
        cells = (row[index] for row in self.rows if row[index].casefold() not in MISSING)
        numbers = [bool(_NUMBER.fullmatch(cell)) for cell, _ in zip(cells, range(_SAMPLE), strict=False)]
        return bool(numbers) and 2 * sum(numbers) >= len(numbers)

    @cached_property
    def _groups(self) -> dict[str, list[int]]:
        """The rows of each area or sequence, if several have prices for the same times."""
        everything = {"": list(range(len(self.rows)))}
        labels = [
            i
            for i, words in enumerate(self._words)
            if _GROUP.search(words) and "time" not in words and not unit_in(self.headings[i]).money
        ]
        labels = [i for i in labels if 1 < len({row[i] for row in self.rows} - {"", self._header[i]}) <= 100]
        if not labels:
            return everything
        groups: dict[str, list[int]] = {}
        for n, row in enumerate(self.rows):
            groups.setdefault(", ".join(row[i] for i in labels), []).append(n)
        when = [i for i in (self.start, self.clock, self.period) if i is not None]
        times = [
            {tuple(self.rows[n][i].split(" - ")[0] for i in when) for n in rows} for rows in groups.values()
        ]
        if sum(map(len, times)) == len(set().union(*times)):
            return everything
        return dict(sorted(groups.items())) if any("sequence" in self._words[i] for i in labels) else groups
