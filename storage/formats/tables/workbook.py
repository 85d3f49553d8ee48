"""Excel and OpenDocument workbooks, with every cell as text that can be read in one way only."""

import io
import pickle
import re
import subprocess
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from core.errors import InputError
from storage.formats.tables.table import Table
from storage.formats.text import MOST_VALUES

MOST_UNPACKED = 512 * 2**20

_PATIENCE = 120
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _sheets(content: bytes, source: str) -> dict[str, list[list[Any]]]:
    """Calamine ends its process when it cannot have the memory that a file asks for, so it gets one of its own."""
    with (
        suppress(BadZipFile, ValueError, NotImplementedError, OSError),
        ZipFile(io.BytesIO(content)) as archive,
    ):
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
            raise InputError(f"unpacks to more than the limit of {MOST_UNPACKED // 2**20} MB", source)
    command = [sys.executable, "-P", str(Path(__file__).with_name("unpacking.py")), str(MOST_VALUES)]
    hidden = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, timeout=_PATIENCE, creationflags=hidden
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"could not be read in {_PATIENCE} s; save the table as CSV", source) from None
    if not done.returncode:
        return pickle.loads(done.stdout)
    if b"PasswordError" in done.stderr:
        raise InputError("the workbook has a password; save a copy without one", source)
    if re.search(rb"MemoryError|limit exceeded|memory allocation|capacity overflow", done.stderr):
        cause = (
            f"spans more cells than the limit of {MOST_VALUES:,}; delete any stray ones far from the table"
        )
        raise InputError(cause, source)
    raise InputError("is damaged, or not a workbook in xlsx, xls or ods format", source)


def read_workbook(content: bytes, source: str) -> list[Table]:
    sheets = _sheets(content, source)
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
