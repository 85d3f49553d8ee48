"""CSV files and Excel workbooks."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import datetime

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from core.report import Cell, Column, Report, Table
from storage.formats.export.text import cell_text, printable

_WIDEST, _ROWS_MEASURED, _LONGEST_SHEET_NAME = 60, 500, 31
_FIRST_EXCEL_YEAR = 1901  # Its calendar begins in 1900, and has that year wrong.


def csv_bytes(table: Table, decimal_comma: bool = False) -> bytes:
    """With the mark by which Excel knows UTF-8. Where commas are decimal, it expects semicolons."""

    def field(cell: Cell) -> str:
        if isinstance(cell, str):
            text = printable(cell)
            return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
        if isinstance(cell, datetime):
            return cell.replace(tzinfo=None).isoformat(" ", "seconds")
        return "" if cell is None else f"{cell:.15g}".replace(".", "," if decimal_comma else ".")

    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if decimal_comma else ",")
    writer.writerow(field(column.heading) for column in table.columns)
    writer.writerows(map(field, row) for row in table.rows)
    return out.getvalue().encode("utf-8-sig")


def xlsx_bytes(report: Report) -> bytes:
    out = io.BytesIO()
    with Workbook(out, {"in_memory": True, "remove_timezone": True, "nan_inf_to_errors": True}) as book:
        sheets = _Sheets(book)
        sheets.add_summary(report)
        for table in report.tables:
            sheets.add_table(table)
    return out.getvalue()


class _Sheets:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._bold = book.add_format({"bold": True})
        self._header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF6"})
        self._time = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        self._amount = book.add_format({"num_format": "#,##0.00"})
        self._small = book.add_format({"num_format": "0.00###"})

    def add_summary(self, report: Report) -> None:
        sheet = self._sheet("Summary")
        sheet.set_column(0, 2, 24)
        lines: list[tuple[Sequence[Cell], Format | None]] = [([report.title], self._bold), ([], None)]
        for figure in report.figures:
            value = figure.value if figure.number is None else figure.number
            lines.append(([Column(figure.caption, figure.unit).heading, value, figure.meaning], None))
        lines += [(fact, None) for fact in report.facts]
        for note in report.notes:
            lines += [([], None), ([note.heading], self._bold), *(([line], None) for line in note.lines)]
        for row, (cells, look) in enumerate(lines):
            self._write(sheet, row, cells, look)

    def add_table(self, table: Table) -> None:
        sheet = self._sheet(table.title)
        self._write(sheet, 0, [column.heading for column in table.columns], self._header)
        for row, cells in enumerate(table.rows, 1):
            self._write(sheet, row, cells)
        for index, column in enumerate(table.columns):
            texts = [column.heading, *(cell_text(cells[index]) for cells in table.rows[:_ROWS_MEASURED])]
            sheet.set_column(index, index, min(max(map(len, texts)) + 4, _WIDEST))
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)

    def _sheet(self, title: str) -> Worksheet:
        name = re.sub(r"[\[\]:*?/\\']", " ", printable(title))[:_LONGEST_SHEET_NAME].strip()
        taken = {sheet.name.lower() for sheet in self._book.worksheets()}
        sheet = self._book.add_worksheet(None if name.lower() in taken else name)
        sheet.fit_to_pages(1, 0)
        return sheet

    def _write(self, sheet: Worksheet, row: int, cells: Sequence[Cell], look: Format | None = None) -> None:
        for column, cell in enumerate(cells):
            if isinstance(cell, datetime) and cell.year >= _FIRST_EXCEL_YEAR:
                sheet.write_datetime(row, column, cell, self._time)
            elif isinstance(cell, float):
                sheet.write_number(row, column, cell, self._small if abs(cell) < 1 else self._amount)
            elif isinstance(cell, int):
                sheet.write_number(row, column, cell)
            elif (text := cell_text(cell)).startswith(
                "<r>"
            ):  # XlsxWriter would take this for its own markup.
                sheet.write_rich_string(row, column, text[0], text[1], text[2:])
            elif text:
                sheet.write_string(row, column, text, look)
