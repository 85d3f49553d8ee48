"""Columns of lengths, times, amounts and references, as the sheets of several kinds have them.

Each reader gives a value per row, None where the cell is empty or wrong, and leaves mistakes in the sheet.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta
from difflib import get_close_matches
from typing import TypeVar

from core.errors import InputError, Mistake
from core.instances.record import shown
from storage.formats import cells
from storage.formats.imports.frame import Frame, length_in_minutes
from storage.formats.imports.importer import Notes
from storage.formats.tables import Sheet, plain_words

T = TypeVar("T")

TIME_UNITS = frozenset({*cells.MINUTES, "slot", "slots"})
MONEY = dict.fromkeys(("€", "eur", "£", "gbp", "$", "usd", "chf", "kr", "dkk", "nok", "sek", "pln"), 1.0)

_NOTHING = {"", "-", "--", "–", "—", "n/a", "na", "none", "null", "nan", "keine", "aucun", "ninguno"}
_CLOCK_UNITS = re.compile(r"h+:m+(:s+)?")
_SERIAL_DAYS = re.compile(r"[3-6]\d{4}([.,]\d+)?")
_BETWEEN = re.compile(r"([;,|/+&\n]| and | und | et | y )")


def is_nothing(text: str) -> bool:
    return text.casefold() in _NOTHING


def _each(sheet: Sheet, key: str, read: Callable[[str], T]) -> list[T | None]:
    values: list[T | None] = []
    for row in sheet.rows:
        values.append(None)
        with sheet.checking(row, key):
            if not is_nothing(text := sheet.text(row, key)):
                values[-1] = read(text)
            elif sheet.fields[key].required:
                raise InputError("is required but missing")
    return values


def unknown_unit(sheet: Sheet, key: str, known: str) -> InputError:
    place = f"column {shown(sheet.headings[sheet.mapping[key]])}"
    cause = f"{shown(sheet.unit(key))} is not a unit of this column; use {known}"
    return InputError([Mistake(cause, place=place)], sheet.table.source)


def _length_reader(sheet: Sheet, key: str, frame: Frame, alone: str) -> Callable[[str], float]:
    unit, mark, slot = sheet.unit(key), sheet.decimal_mark(key), frame.slot_minutes
    bare = slot if unit.startswith("slot") else cells.MINUTES.get(unit, 60)

    def read(text: str) -> float:
        if ":" in text and bare != 60 and text.count(":") == 1:
            raise InputError(f'{shown(text)} is unclear in this column\'s unit; write it like "1 h 30 min"')
        minutes = length_in_minutes(text, mark, bare, slot)
        note = f"Numbers in {shown(sheet.headings[sheet.mapping[key]])} are {alone}."
        if unit not in TIME_UNITS and re.fullmatch(r"[\d.,]+", text) and note not in frame.notes.assumed:
            frame.notes.assumed.append(note)
        return minutes

    return read


def lengths(sheet: Sheet, key: str, frame: Frame) -> list[float | None]:
    """In minutes."""
    if (unit := sheet.unit(key)) and unit not in TIME_UNITS and not _CLOCK_UNITS.fullmatch(unit):
        raise unknown_unit(sheet, key, "min, h, d or slots")
    return _each(sheet, key, _length_reader(sheet, key, frame, "hours"))


def times(sheet: Sheet, key: str, frame: Frame, order: str) -> list[datetime | timedelta | None]:
    """Aware times, and lengths of time from the start."""
    length = _length_reader(sheet, key, frame, "hours from the start")
    unit, zone = sheet.unit(key), frame.zone

    def read(text: str) -> datetime | timedelta:
        if _SERIAL_DAYS.fullmatch(text) and unit not in TIME_UNITS:
            days = float(text.replace(",", "."))
            day = datetime(1899, 12, 30) + timedelta(minutes=round(days * 24 * 60))
            frame.notes.assumed.append(f"{shown(text)} is a spreadsheet's number for {day:%Y-%m-%d %H:%M}.")
            text = day.isoformat()
        if unit == "utc" and ":" in text and not re.search(r"(Z|UTC|:\d\d ?[+-]\d\d:?\d\d)$", text):
            text += "Z"
        if re.search(r"\d{4}|\d[./-]\d+[./-]\d|[^\W\d]{3}[ ./-]\d", text) and not text.isdigit():
            try:
                return timedelta(minutes=length(text))
            except InputError:
                moment = cells.parse_time(text, zone, order)
            if not 1900 <= moment.year <= 9000:
                raise InputError(f"{shown(text)} is not between the years 1900 and 9000")
            return moment
        return timedelta(minutes=length(text))

    return _each(sheet, key, read)


def amounts(
    sheet: Sheet, key: str, units: Mapping[str, float], usual: str, notes: Notes
) -> list[float | None]:
    """Not negative, in the unit whose factor is 1. That is `usual`, and is assumed where none is written."""
    unit, mark = sheet.unit(key), sheet.decimal_mark(key)
    if unit and unit not in units:
        raise unknown_unit(sheet, key, usual)

    def read(text: str) -> float:
        bare = re.fullmatch(r"[\d\s.,'’+−-]+(e[+-]?\d+)?", text, re.I)
        if (value := cells.parse_number(text + unit if bare else text, mark, units)) < 0:
            raise InputError(f"must not be negative, but is {shown(text)}")
        note = f"Numbers in {shown(sheet.headings[sheet.mapping[key]])} are in {usual}."
        if bare and not unit and note not in notes.assumed:
            notes.assumed.append(note)
        return value

    return _each(sheet, key, read)


def names(sheet: Sheet, key: str) -> list[str]:
    """Distinct, and with one space between words."""
    found = [" ".join(text.split()) for text in sheet.column(key)]
    first: dict[str, int] = {}
    for row, name in zip(sheet.rows, found, strict=True):
        if not name:
            sheet.refuse(row, key, "is required but missing")
        elif first.setdefault(name, row.line) != row.line:
            sheet.refuse(row, key, f"{shown(name)} is already the name in row {first[name]}")
    return found


def references(
    sheet: Sheet, key: str, known: Sequence[str], ids: str, notes: Notes
) -> list[list[str] | None]:
    """Lists of other rows, by name or by the field `ids`. Without that column, the rows count from 1."""
    numbers = sheet.column(ids) if ids in sheet.mapping else [str(n + 1) for n in range(len(known))]
    by_id: dict[str, set[str]] = {}
    by_words: dict[str, set[str]] = {}
    for number, name in zip(numbers, known, strict=True):
        by_id.setdefault(number.casefold(), set()).add(name)
        by_words.setdefault(plain_words(name), set()).add(name)
    exact, longest = set(known), max(len(_BETWEEN.split(name)) for name in known)
    counted = f"Numbers in the column {shown(sheet.fields[key].title)} count the rows of data from 1."

    def find(text: str) -> str | None:
        if (text := " ".join(text.split())) in exact:
            return text
        if found := by_id.get(text.casefold().lstrip("#")):
            if ids not in sheet.mapping and counted not in notes.assumed:
                notes.assumed.append(counted)
        elif not _BETWEEN.search(text):
            found = by_words.get(plain_words(text))
        if found and len(found) > 1:
            raise InputError(f"{shown(text)} could mean {' or '.join(map(shown, sorted(found)))}")
        return next(iter(found)) if found else None

    def read(text: str) -> list[str]:
        if name := find(text):
            return [name]
        pieces = _BETWEEN.split(re.sub(r"[ .]+", ",", text) if re.fullmatch(r"[\d .]+", text) else text)
        found, at = [], 0
        while at < len(pieces):
            # A name may itself hold a separator, so the longest run of pieces that is one wins.
            for end in range(min(len(pieces), at + longest), at, -2):
                if (piece := "".join(pieces[at:end]).strip()) and (name := find(piece)):
                    found.append(name)
                    break
            else:
                if piece:
                    close = get_close_matches(piece, known[:500], n=1)
                    hint = f"; did you mean {shown(close[0])}?" if close else ""
                    raise InputError(f"there is no row named {shown(piece)}{hint}")
            at = end + 1
        return list(dict.fromkeys(found))

    return _each(sheet, key, read)
