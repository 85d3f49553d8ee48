"""A list of named records as a sheet, with a row for each."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from core.errors import Path
from gui.editors.document import Document, listed, read, written
from gui.editors.notations import Names
from gui.editors.sheet import Cell, Column, Sheet, Values


class RecordSheet(Sheet):
    """`new` is an added row without its name. Columns of `Names` refer to rows, and follow them.

    `follow(document, names)` mends references elsewhere, given each old name's new one, or None if it is gone.
    """

    def __init__(
        self,
        document: Document,
        path: Path,
        columns: Sequence[Column],
        noun: str,
        new: Mapping[str, Any],
        most_rows: int,
        follow: Callable[[Document, Mapping[str, str | None]], Document] = lambda document, names: document,
        plural: str = "",
    ) -> None:
        self.path, self.noun, self._new, self._follow = path, noun, new, follow
        self.records, self._plural = self._read(document), plural or f"{noun}s"
        super().__init__(document, columns, len(self.records), most_rows)

    def counted(self, rows: int) -> str:
        return f"{rows:,} {self.noun if rows == 1 else self._plural}"

    def value(self, row: int, column: int) -> Any:
        return read(self.records[row], self.columns[column].path)

    def place(self, row: int, column: int) -> str:
        return f"{_name(self.records[row]) or f'Row {row + 1}'}, {self.columns[column].title}"

    def locate(self, path: Path) -> Cell | None:
        depth = len(self.path)
        if path[:depth] == self.path and len(path) > depth and isinstance(row := path[depth], int):
            for index, column in enumerate(self.columns):
                if row < self.rows and path[depth + 1 :][: len(column.path)] == column.path:
                    return row, index
        return None

    def with_values(self, values: Values, rows: int) -> Document:
        names = self._free_names()
        records = self.records + [{"name": next(names)} for _ in range(rows - self.rows)]
        for column, cells in values.items():
            for row, value in cells.items():
                records[row] = written(records[row], self.columns[column].path, value)
        before, after = Counter(map(_name, self.records)), Counter(map(_name, records))
        # A reference never moves to a name that two rows share: it could not be told apart again.
        renamed = {
            old: new
            for old, new in zip(map(_name, self.records), map(_name, records), strict=False)
            if old != new and new and before[old] == after[new] == 1
        }
        return self._referring(records, renamed, values)

    def added(self, row: int) -> Document:
        record = {"name": next(self._free_names()), **self._new}
        return self._holding([*self.records[:row], record, *self.records[row:]])

    def removed(self, rows: Collection[int]) -> Document:
        rows = set(rows)
        kept = [record for row, record in enumerate(self.records) if row not in rows]
        gone = set(map(_name, self.records)) - set(map(_name, kept))
        return self._referring(kept, dict.fromkeys(gone), {})

    def duplicated(self, rows: Sequence[int]) -> Document:
        """The copies follow the last of `rows`."""
        taken, copies = set(map(_name, self.records)), []
        for row in rows:
            name = next(_numbered(_name(self.records[row]) or self.noun.capitalize(), 2, taken))
            taken.add(name)
            copies.append(written(self.records[row], ("name",), name))
        return self._holding([*self.records[: rows[-1] + 1], *copies, *self.records[rows[-1] + 1 :]])

    def moved(self, rows: Sequence[int], step: int) -> Document:
        """`rows` one place up (-1) or down (1), where there must be room."""
        records = list(self.records)
        for row in sorted(rows, reverse=step > 0):
            records[row], records[row + step] = records[row + step], records[row]
        return self._holding(records)

    def _read(self, document: Document) -> list[Any]:
        return listed(document, *self.path)

    def _holding(self, records: list[Any]) -> Document:
        return written(self.document, self.path, records)

    def _free_names(self) -> Iterator[str]:
        return _numbered(self.noun.capitalize(), self.rows + 1, set(map(_name, self.records)))

    def _referring(self, records: list[Any], names: Mapping[str, str | None], given: Values) -> Document:
        """References renamed, or dropped for None, except in the cells just `given`."""
        for index, column in enumerate(self.columns):
            if names and isinstance(column.notation, Names):
                for row, record in enumerate(records):
                    old = listed(record, *column.path)
                    new = [column.notation.renamed(entry, names) for entry in old]
                    if new != old and row not in given.get(index, ()):
                        records[row] = written(record, column.path, [name for name in new if name] or None)
        return self._follow(self._holding(records), names) if names else self._holding(records)


def _name(record: Any) -> str:
    name = read(record, ("name",))
    return name if isinstance(name, str) else ""


def _numbered(stem: str, first: int, taken: Collection[str]) -> Iterator[str]:
    return (name for number in count(first) if (name := f"{stem} {number}") not in taken)
