"""Excel and OpenDocument workbooks, with every cell as text that can be read in one way only."""

import io
import re
from datetime import date, datetime, time, timedelta
from typing import Any

from core.errors import InputError
from storage.formats.tables.table import Table

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(content: bytes, source: str) -> list[Table]:
    import python_calamine as calamine

    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.visible == calamine.SheetVisibleEnum.Visible
            and sheet.typ == calamine.SheetTypeEnum.WorkSheet
        }
    except calamine.PasswordError:
        raise InputError("the workbook has a password; save a copy without one", source) from None
    except (calamine.CalamineError, OSError, ValueError, OverflowError):
        raise InputError("is damaged, or not a workbook in xlsx, xls or ods format", source) from None
    return [
        Table.of(
            name,
            enumerate(([_text(cell) for cell in row] for row in rows), 1),
            f'{source}, sheet "{name}"' if len(sheets) > 1 else source,
        )
        for name, rows in sheets.items()
    ]


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        return text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text
    if isinstance(cell, datetime):
        # Times are stored as fractions of a day, so 08:00 can come back as 07:59:59.999.
        moment = (cell + timedelta(milliseconds=500)).replace(microsecond=0) if cell.year < 9999 else cell
        return moment.isoformat(" ", "seconds" if moment.second else "minutes")
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell)
