"""Rows of text, whatever they were read from."""

from collections.abc import Iterable
from dataclasses import dataclass

from storage.formats.text import require_few

MOST_ROWS = 2_000_000


@dataclass(frozen=True)
class Table:
    """Trimmed cells in equally wide rows, none of them blank. `lines` has each row's number in the file.

    `name` is that of the worksheet or else of the file, `source` is for messages, and `notes` say what was
    assumed. A workbook's cells are written as "2024-06-03 08:00", "2024-06-03", "1:30:00" and "1.5". A number
    never has exactly three decimals there, so that it cannot be taken for thousands.
    """

    name: str
    rows: list[list[str]]
    lines: list[int]
    source: str = ""
    notes: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, name: str, numbered: Iterable[tuple[int, list[str]]], source: str, notes: tuple[str, ...] = ()
    ) -> "Table":
        rows, lines = [], []
        for line, cells in numbered:
            if any(row := list(map(str.strip, cells))):
                rows.append(row)
                lines.append(line)
                require_few(len(rows), "rows", source, MOST_ROWS)
        width = max(map(len, rows), default=0)
        require_few(width * len(rows), "cells", source)
        for row in rows:
            row += [""] * (width - len(row))
        return cls(name, rows, lines, source, notes)
