"""Files and pasted text as tables. The content decides the format, not the file's name."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from core.errors import InputError, Mistake
from storage.formats.tables.table import MOST_ROWS, Table
from storage.formats.tables.workbook import is_workbook, read_workbook
from storage.formats.text import decode, read_bytes, require_few

PASTED = "Pasted table"

_SEPARATORS = "\t;,|"  # In the order that settles a tie.
_SAMPLE = 200
_DECLARED = re.compile(r'"?sep=(.)"?[\t;, ]*\n', re.I)
_WRAPPED = re.compile(r'^"((?:[^"\n]|"")*+)"[\t;,]*$', re.M)
_FENCE = re.compile(r"^```\w*$", re.M)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a]")


def read_tables(path: Path, encoding: str | None = None) -> list[Table]:
    """The table in a text file, or one for each visible worksheet that holds anything."""
    content, source = read_bytes(path), str(path)
    if is_workbook(content):
        tables = read_workbook(content, source)
    else:
        text, assumed = decode(content, source, encoding)
        notes = (f"The file is not UTF-8 and was read as {assumed}; check the accents.",) if assumed else ()
        tables = [Table.of(path.stem, _rows(text, source), source, notes)]
    if not (tables := [table for table in tables if table.rows]):
        raise InputError("the file is empty", source)
    return tables


def parse_table(text: str) -> Table:
    return Table.of(PASTED, _rows(text.replace("\r\n", "\n").replace("\r", "\n"), PASTED), PASTED)


def _rows(text: str, source: str) -> Iterator[tuple[int, list[str]]]:
    text, separators = _FENCE.sub("", _INVISIBLE.sub("", text)), _SEPARATORS
    if declared := _DECLARED.match(text):
        text, separators = text[declared.end() - 1 :], declared[1].replace('"', ",")
    sample = _sample(text)
    if 2 * sum(bool(_WRAPPED.fullmatch(line)) for line in sample) > len(sample):
        text = _WRAPPED.sub(lambda line: line[1].replace('""', '"'), text)
        sample = _sample(text)
    separator = max(separators, key=lambda candidate: _fit(sample, candidate))
    require_few(text.count("\n"), "rows", source, MOST_ROWS)
    require_few(text.count(separator), "cells", source)
    fit, width = _fit(sample, separator), _usual_width(sample, separator)[0]
    if 2 * fit < len(sample) and any("  " in line.strip() for line in sample):
        require_few(text.count("  "), "cells", source)
        yield from enumerate((re.split(r" {2,}", line.strip()) for line in text.split("\n")), 1)
        return
    for line, row in _split(text, separator, source):
        if row and separator in row[0] and "\n" not in row[0] and not any(row[1:]):
            inner = next(csv.reader(row[:1], delimiter=separator))
            row = inner if len(inner) == width else row  # A spreadsheet wraps only the lines with quotes.
        yield line, row


def _sample(text: str) -> list[str]:
    return [line for line in text[:100_000].split("\n") if line.strip()][:_SAMPLE]


def _widths(sample: list[str], separator: str) -> Counter[int]:
    """Quoted text is dropped first: with the wrong separator, the csv module would split inside it."""
    counts = (re.sub(r'"[^"]*"', "", line).count(separator) for line in sample)
    return Counter(count + 1 for count in counts if count)


def _usual_width(sample: list[str], separator: str) -> tuple[int, int]:
    return next(iter(_widths(sample, separator).most_common(1)), (1, 0))


def _fit(sample: list[str], separator: str) -> int:
    """A separator splits many lines, and most of them equally."""
    return _widths(sample, separator).total() + _usual_width(sample, separator)[1]


def _split(text: str, separator: str, source: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=separator, skipinitialspace=separator != " ")
    lines: list[str] = []
    line = 1
    try:
        for row in reader:
            if reader.line_num > line:  # A line break in a cell, unless a stray quote swallowed some rows.
                lines = lines or text.split("\n")
                record = "\n".join(lines[line - 1 : reader.line_num])
                next(csv.reader([record], delimiter=separator, skipinitialspace=True, strict=True))
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        cause = "a quotation mark is opened and not closed, or a cell is far too long"
        raise InputError([Mistake(cause, place=f"row {line}")], source) from None
