"""Text and values in a form that every format can hold."""

import re
from datetime import datetime

from core.report import Cell

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


def printable(text: str) -> str:
    """One line, without the characters that XML and calendars forbid."""
    return _UNPRINTABLE.sub(" ", text)


def cell_text(cell: Cell) -> str:
    """For reading rather than for calculating."""
    if isinstance(cell, datetime):
        return f"{cell:%a} {cell.day} {cell:%b %Y %H:%M}"
    if isinstance(cell, float):
        return f"{cell:.3g}" if 0 < abs(cell) < 0.1 else f"{cell + 0.0:,.2f}"
    return "" if cell is None else printable(str(cell))
