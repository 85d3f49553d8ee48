"""The text of spreadsheet cells as values. What could mean two things raises `InputError`."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime, tzinfo

from core.errors import InputError
from core.instances.record import shown

_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NEGATIVE = re.compile(r"-\d+([.,]\d+)?(e[+-]?\d+)?")
_QUOTED = re.compile(r'"((?:[^"]|"")*)"(?=[\t\n]|\Z)|[^\t\n]*')
_QUANTITY = re.compile(r"([+-]?)([^\d\s.,+-]*)\s*([+-]?)([.,]?\d(?:[\d.,' ]*\d)?)(e[+-]?\d+)?\s*(.*)", re.S)
_SPELLINGS = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_DIGITS = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([,' ])\d{3}(\2\d{3})*)(\.\d+)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([.' ])\d{3}(\2\d{3})*)(,\d+)?"),
}
_MINUTES = {
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 1),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 60),
    **dict.fromkeys(("d", "day", "days"), 24 * 60),
}
_DATE = re.compile(r"(\d{1,4})([./-])(\d{1,2})\2(\d{1,4}),?(?: +(\d{1,2}):(\d\d)(?::(\d\d))? *([ap]m)?)?")
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}


def read_grid(text: str) -> list[list[str]]:
    """The rows of copied cells, all equally wide, without the blank lines at the end."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    rows = _quoted_rows(text) if '"' in text else [line.split("\t") for line in text.split("\n")]
    while rows and not "".join(rows[-1]).strip():
        rows.pop()
    width = max(map(len, rows), default=0)
    return [[_unguarded(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


def _quoted_rows(text: str) -> list[list[str]]:
    """The csv module would let a lone quote, as in a name typed by hand, swallow the following rows."""
    rows: list[list[str]] = [[]]
    position = 0
    while position <= len(text) and (cell := _QUOTED.match(text, position)):
        rows[-1].append(cell[0] if cell[1] is None else cell[1].replace('""', '"'))
        if text.startswith("\n", cell.end()):
            rows.append([])
        position = cell.end() + 1
    return rows


def write_grid(rows: Iterable[Sequence[str]]) -> str:
    """Text for the clipboard. A cell that a spreadsheet would run as a formula gets an apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        writer.writerow(f"'{c}" if _FORMULA.match(c) and not _NEGATIVE.fullmatch(c) else c for c in row)
    return text.getvalue()


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def split_heading(text: str) -> tuple[str, str]:
    """The name of a column in lower case, and the unit that follows it in brackets."""
    match = re.fullmatch(r"(.*?)[(\[]([^()\[\]]*)[)\]]", text.strip(), re.S)
    name, unit = match.groups() if match else (text, "")
    return " ".join(name.replace("_", " ").casefold().split()), unit.strip()


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that some of the cells prove and none contradicts."""
    proved = set()
    for cell in cells:
        if match := _QUANTITY.fullmatch(_tidy(cell)):
            marks = _possible_marks(match[4])
            if len(marks) == 1:
                proved.add(marks[0])
    return proved.pop() if len(proved) == 1 else None


def _tidy(text: str) -> str:
    return text.translate(_SPELLINGS).strip().casefold()


def _possible_marks(digits: str) -> list[str]:
    return [mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(digits)]


def parse_number(text: str, mark: str | None = None, units: Mapping[str, float] | None = None) -> int | float:
    """A number, times the factor of its unit. `units` are in lower case, without spaces.

    `mark` settles "1,234" and "1.234". Without it, the point is decimal and the comma is refused.
    """
    match = _QUANTITY.fullmatch(_tidy(text))
    if not match or (match[1] and match[3]) or not (marks := _possible_marks(match[4])):
        raise InputError(f"must be a number, not {shown(text)}")
    digits, unit = match[4], (match[2] + match[6]).replace(" ", "")
    if unit and unit not in (units or {}):
        raise InputError(f"must be a number in this column's unit, not {shown(text)}")
    if len(marks) == 2 and mark is None and "," in digits:
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise InputError(f"{shown(text)} could mean {whole} or {decimal}; write one of those")
    mark = mark if mark in marks else marks[0]
    plain = re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
    value = float(match[1] + match[3] + plain + (match[5] or ""))
    if unit and units and units[unit] != 1:
        value = float(f"{value * units[unit]:.15g}")
    if not math.isfinite(value):
        raise InputError(f"{shown(text)} is too large")
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def parse_minutes(text: str, mark: str | None = None) -> float:
    """A length of time such as "90 min", "1 h 30 min" or "1:30". A bare number is hours."""
    tidy = _tidy(text)
    if clock := re.fullmatch(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))? *h?", tidy):
        return int(clock[1]) * 60 + int(clock[2]) + int(clock[3] or 0) / 60
    parts = re.findall(r"([\d.,' ]+)([a-z]+)", tidy)
    if parts and "".join(map("".join, parts)) == tidy and all(unit in _MINUTES for _, unit in parts):
        return sum(parse_number(amount, mark) * _MINUTES[unit] for amount, unit in parts)
    if re.fullmatch(r"[\d.,' +-]+", tidy):
        return parse_number(text, mark) * 60
    raise InputError(f'must be a length of time like "1.5 h" or "90 min", not {shown(text)}')


def parse_time(text: str, zone: tzinfo) -> datetime:
    """A date with or without a time, as an aware time. It is read in `zone` unless it has an offset."""
    try:
        moment = _written_time(text.strip())
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=zone)
            if moment.utcoffset() != moment.replace(fold=1).utcoffset():
                raise InputError(f'the clocks change at {shown(text)}; add the UTC offset, like "+01:00"')
        moment.astimezone(UTC)
    except (ValueError, OverflowError):
        raise InputError(f'must be a time like "2026-03-02 06:00", not {shown(text)}') from None
    return moment


def _written_time(text: str) -> datetime:
    if not (match := _DATE.fullmatch(_tidy(text))):
        return datetime.fromisoformat(text)
    first, second, third, hour, minute, seconds = (int(match[group] or 0) for group in (1, 3, 4, 5, 6, 7))
    if match[8]:
        if not 1 <= hour <= 12:
            raise ValueError(text)
        hour = hour % 12 + 12 * (match[8] == "pm")
    if len(match[1]) == 4:
        return datetime(first, second, third, hour, minute, seconds)
    if len(match[4]) != 4:
        raise ValueError(text)
    if match[2] != "." and first != second and max(first, second) <= 12:
        raise InputError(f'{shown(text)} could have the day or the month first; write it like "2026-03-02"')
    day, month = (second, first) if second > 12 and match[2] != "." else (first, second)
    return datetime(third, month, day, hour, minute, seconds)


def write_time(moment: datetime) -> str:
    """What `parse_time` reads back in the same zone. The hour that occurs twice gets its offset."""
    twice = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
    written = moment if twice else moment.replace(tzinfo=None)
    return written.isoformat(" ", "seconds" if moment.second else "minutes")


def parse_flag(text: str) -> bool:
    if (flag := _FLAGS.get(_tidy(text))) is None:
        raise InputError(f'must be "yes" or "no", not {shown(text)}')
    return flag
