"""The lists inside named records as one sheet, with a row for each entry."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from core.errors import InputError, Path
from core.instances.record import shown
from gui.editors.document import Document, listed, read, written
from gui.editors.records import RecordSheet
from gui.editors.sheet import Cell, Column, Values

_MOST_ROWS = 1_000_000


class PartSheet(RecordSheet):
    """The entries under `key` of the records at `path`. The first column names the owner, and moves an entry.

    Each of `records` is an owner's index and an entry. With `required`, no owner may lose its last entry.
    """

    def __init__(
        self,
        document: Document,
        path: Path,
        key: str,
        columns: Sequence[Column],
        noun: str,
        new: Mapping[str, Any],
        required: bool = False,
    ) -> None:
        self._key, self._required, self._owners = key, required, listed(document, *path)
        super().__init__(document, path, columns, noun, new, _MOST_ROWS)
        self._first_rows = {owner: row for row, (owner, _) in reversed(list(enumerate(self.records)))}

    def spelled_out(self, entry: Any) -> Any:
        """An entry in its long form, if it has a short one."""
        return entry

    def value(self, row: int, column: int) -> Any:
        owner, entry = self.records[row]
        return read(self.spelled_out(entry), self.columns[column].path) if column else self._name(owner)

    def place(self, row: int, column: int) -> str:
        return f"{self.text(row, 0) or f'Row {row + 1}'}, {self.columns[column].title}"

    def locate(self, path: Path) -> Cell | None:
        if path[: len(self.path)] != self.path:
            return None
        match path[len(self.path) :]:
            case (int(owner), self._key, int(position), *inner) if owner in self._first_rows:
                paths = [column.path for column in self.columns]
                row = min(self._first_rows[owner] + position, self.rows - 1)
                return row, paths.index(tuple(inner)) if inner and tuple(inner) in paths else 1
        return None

    def with_values(self, values: Values, rows: int) -> Document:
        records = self.records + [self._fresh(self.rows)] * (rows - self.rows) if rows else []
        indices = {str(self._name(owner)): owner for owner in range(len(self._owners))}
        for column, cells in values.items():
            for row, value in cells.items():
                owner, entry = records[row]
                if column:
                    records[row] = owner, written(self.spelled_out(entry), self.columns[column].path, value)
                elif value not in indices:
                    noun = self.columns[0].title.lower()
                    raise InputError(f"There is no {noun} named {shown(value or '')}. Nothing was changed.")
                elif value != self._name(owner):
                    records[row] = indices[value], entry
        return self._holding(records)

    def added(self, row: int) -> Document:
        return self._holding([*self.records[:row], self._fresh(row), *self.records[row:]])

    def removed(self, rows: Collection[int]) -> Document:
        rows = set(rows)
        return self._holding([record for row, record in enumerate(self.records) if row not in rows])

    def duplicated(self, rows: Sequence[int]) -> Document:
        end = rows[-1] + 1
        return self._holding([*self.records[:end], *(self.records[row] for row in rows), *self.records[end:]])

    def _name(self, owner: int) -> Any:
        return read(self._owners[owner], ("name",))

    def _fresh(self, row: int) -> tuple[int, Any]:
        """It belongs to the owner of the row above."""
        if not self._owners:
            raise InputError(f"There is nothing yet that a {self.noun} could belong to.")
        return self.records[row - 1][0] if row else len(self._owners) - 1, dict(self._new)

    def _read(self, document: Document) -> list[Any]:
        return [(at, entry) for at, owner in enumerate(self._owners) for entry in listed(owner, self._key)]

    def _holding(self, records: list[Any]) -> Document:
        entries: list[list[Any]] = [[] for _ in self._owners]
        for owner, entry in records:
            entries[owner].append(entry)
        owners = list(self._owners)
        for at, own in enumerate(entries):
            if own != listed(owners[at], self._key):
                if self._required and not own:
                    raise InputError(f"{shown(self._name(at))} needs at least one {self.noun}.")
                owners[at] = written(owners[at], (self._key,), own or None)
        return written(self.document, self.path, owners)
