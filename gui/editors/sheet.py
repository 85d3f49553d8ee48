"""A part of a document seen as rows and columns. Sheets hold no Qt objects and never change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from core.errors import Path
from gui.editors.document import Document
from gui.editors.notations import Notation

Cell = tuple[int, int]
Values = Mapping[int, Mapping[int, Any]]
"""New values by column, then by row."""


@dataclass(frozen=True)
class Column:
    """`aliases` are other headings that a pasted table may give it.

    `width` is in digits. A column that `grows` takes more of the room that is left.
    """

    title: str
    path: Path = ()
    notation: Notation = field(default_factory=Notation)
    unit: str = ""
    help: str = ""
    aliases: tuple[str, ...] = ()
    width: int = 10
    editable: bool = True
    grows: bool = False

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


class Sheet:
    """Pasting may add rows up to `most_rows`. `named_columns` lets a pasted header row choose the columns."""

    named_columns = True

    def __init__(self, document: Document, columns: Sequence[Column], rows: int, most_rows: int) -> None:
        self.document, self.columns = document, columns
        self.rows, self.most_rows, self.width = rows, most_rows, len(columns)

    def column(self, index: int) -> Column:
        return self.columns[index]

    def row_title(self, row: int) -> str:
        return str(row + 1)

    def value(self, row: int, column: int) -> Any:
        raise NotImplementedError

    def with_values(self, values: Values, rows: int) -> Document:
        """The document with some cells changed, grown to `rows` rows."""
        raise NotImplementedError

    def locate(self, path: Path) -> Cell | None:
        """The cell that shows a place in the document."""
        raise NotImplementedError

    def text(self, row: int, column: int) -> str:
        return self.column(column).notation.show(self.value(row, column))

    def place(self, row: int, column: int) -> str:
        return f"{self.row_title(row)}, {self.column(column).title}"

    def cause(self, cell: Cell, found: str) -> str:
        """The notation knows better than validation why it could not read some text."""
        return self.column(cell[1]).notation.objection(self.value(*cell)) or found
