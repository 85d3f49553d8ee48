"""A table whose header was found and whose columns were matched with fields."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from core.errors import InputError, Mistake
from core.instances.record import shown
from storage.formats import cells
from storage.formats.questions import Question
from storage.formats.tables.fields import Field
from storage.formats.tables.table import Table

_MARKS = {"point": ".", "comma": ","}
_ORDERS = {"dmy": "day first", "mdy": "month first"}


class Row(NamedTuple):
    """`line` is the row's number in the file."""

    line: int
    cells: list[str]


@dataclass
class Sheet:
    """`headings` are distinct, and `mapping` gives the column of each field that has one.

    `left_out` words the rows and columns that are not read. `mistakes` gathers what `checking` and `refuse`
    find; the path of each is (row in the file, field key).
    """

    table: Table
    fields: Mapping[str, Field]
    headings: list[str]
    mapping: dict[str, int]
    rows: list[Row]
    answers: Mapping[str, str] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    mistakes: list[Mistake] = field(default_factory=list)

    def text(self, row: Row, key: str) -> str:
        """A field's cell, which is empty if the field has no column."""
        return cells.unguarded(row.cells[self.mapping[key]]) if key in self.mapping else ""

    def column(self, key: str) -> list[str]:
        return [self.text(row, key) for row in self.rows]

    def unit(self, key: str) -> str:
        """The unit in a field's heading, in lower case."""
        return self.fields[key].split(self.headings[self.mapping[key]])[1] if key in self.mapping else ""

    def place(self, row: Row, key: str) -> str:
        heading = self.headings[self.mapping[key]] if key in self.mapping else self.fields[key].title
        return f"row {row.line}, column {shown(heading)}"

    def refuse(self, row: Row, key: str, cause: str) -> None:
        self.mistakes.append(Mistake(cause, (row.line, key), self.place(row, key)))

    @contextmanager
    def checking(self, row: Row, key: str) -> Iterator[None]:
        """Records an `InputError` as this cell's mistake and goes on, so that all of them are found."""
        try:
            yield
        except Question:
            raise
        except InputError as error:
            for mistake in error.mistakes:
                self.refuse(row, key, mistake.cause)

    def decimal_mark(self, key: str) -> str | None:
        """The mark for `cells.parse_number`: the one that the column proves, else the answer, else a question."""
        if mark := cells.decimal_mark(self.column(key)):
            return mark
        if (row := self._first(key, cells.needs_mark)) is None:
            return None
        if self.answers.get("decimal") in _MARKS:
            return _MARKS[self.answers["decimal"]]
        numeric = (other for other in self.mapping if self.fields[other].units)
        if mark := cells.decimal_mark(cell for other in numeric for cell in self.column(other)):
            return mark
        wording = f"{shown(self.text(row, key))} could have a decimal mark or a thousands separator"
        choices = {"point": "decimal point, as in 1,234.5", "comma": "decimal comma, as in 1.234,5"}
        raise Question("decimal", wording, choices, self.table.source, self.place(row, key))

    def date_order(self, *keys: str) -> str:
        """The order for `cells.parse_time`: the answer, else the one that the columns prove, else a question."""
        if self.answers.get("dates") in _ORDERS:
            return self.answers["dates"]
        proved = cells.date_orders(cell for key in keys for cell in self.column(key))
        if len(proved) == 1:
            return proved.pop()
        for key in keys:
            if row := self._first(key, cells.needs_order):
                wording = f"{shown(self.text(row, key))} could have the day or the month first"
                raise Question("dates", wording, _ORDERS, self.table.source, self.place(row, key))
        return "dmy"

    def _first(self, key: str, test: Callable[[str], bool]) -> Row | None:
        return next((row for row in self.rows if test(self.text(row, key))), None)
