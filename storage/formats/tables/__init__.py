"""Tables as people save them: first as rows of text, then as the fields that a reader looks for."""

from storage.formats.questions import Question
from storage.formats.tables.fields import Field, plain_words
from storage.formats.tables.finding import find_sheet
from storage.formats.tables.reading import parse_table, read_tables
from storage.formats.tables.sheet import Row, Sheet
from storage.formats.tables.table import Table

__all__ = [
    "Field",
    "Question",
    "Row",
    "Sheet",
    "Table",
    "find_sheet",
    "parse_table",
    "plain_words",
    "read_tables",
]
