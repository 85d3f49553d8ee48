"""From a file to prices, with notes on all that was understood or assumed."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from datetime import UTC
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from core.arrays import Floats
from core.clock import local_times
from core.errors import InputError, Mistake
from core.instances import Timeline
from core.instances.record import shown
from core.prices import Prices, gaps_text
from storage.formats.cells import decimal_mark, needs_mark, parse_number
from storage.formats.json_file import parse_json, read_json
from storage.formats.prices.layouts import by_time, json_table
from storage.formats.prices.listing import MISSING, Column, Listing
from storage.formats.prices.markets import likely_zones, zone_in
from storage.formats.prices.settings import PriceSettings
from storage.formats.prices.spacing import evenly_spaced
from storage.formats.prices.timing import Written, read_times
from storage.formats.prices.units import Unit, unit_in
from storage.formats.questions import Question
from storage.formats.tables import Table, parse_table, plain_words, read_tables
from storage.formats.text import read_bytes

_DEFAULTS = PriceSettings()
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[{\]])')
_UNITS = {"MWh": "per MWh", "kWh": "per kWh", "ct/kWh": "cents, pence or öre per kWh"}
_LARGEST = 1e9
_PLAIN = re.compile(r"-?\d{1,9}([.,]\d\d?)?")
"""Most prices, which mean the same whatever the decimal mark and are quick to convert."""


def read_prices(path: Path, settings: PriceSettings = _DEFAULTS) -> Prices:
    """Raises a `Question` about whatever the file and the settings leave open."""
    return _prices(*_open(path, settings))


def parse_prices(text: str, settings: PriceSettings = _DEFAULTS) -> Prices:
    """The prices in pasted text."""
    if not _JSON.match(text):
        return _prices(_listing([parse_table(text)], settings), settings)
    table = json_table(parse_json(text, "Pasted prices"), "Pasted prices")
    return _prices(_listing([table], settings), _for_json(settings))


def price_columns(path: Path, settings: PriceSettings = _DEFAULTS) -> list[str]:
    """The names that `PriceSettings.column` takes. The first is the default."""
    return [column.name for column in _open(path, settings)[0].columns]


def _open(path: Path, settings: PriceSettings) -> tuple[Listing, PriceSettings]:
    if _JSON.match(read_bytes(path)[:400].replace(b"\0", b"").decode("ascii", "ignore")):
        return _listing([json_table(read_json(path), str(path))], settings), _for_json(settings)
    return _listing(read_tables(path, settings.encoding), settings), settings


def _for_json(settings: PriceSettings) -> PriceSettings:
    return settings.changed(decimal=settings.decimal or "point")


def _listing(tables: list[Table], settings: PriceSettings) -> Listing:
    if not (tables := [table for table in tables if table.rows]):
        raise InputError("there are no prices")
    source = tables[0].source.removesuffix(f', sheet "{tables[0].name}"')
    if settings.sheet:
        names = {table.name: table.name for table in tables}
        if not (tables := [table for table in tables if table.name.casefold() == settings.sheet.casefold()]):
            raise Question("sheet", f"there is no sheet named {shown(settings.sheet)}", names, source)
    found, errors = [], []
    for table in tables:
        try:
            if not (listing := Listing(by_time(table))).columns:
                raise InputError("no column holds prices", table.source)
            found.append(listing)
        except InputError as error:
            errors.append(error)
    if len(found) > 1:
        raise Question(
            "sheet", "several sheets hold prices", {f.table.name: f.table.name for f in found}, source
        )
    if not found:
        raise errors[0]
    return found[0]


def _prices(listing: Listing, settings: PriceSettings) -> Prices:
    notes = [f"The file is laid out like those of {listing.market.name}."] if listing.market else []
    notes += listing.table.notes
    column = _column(listing, settings.column, notes)
    listing.check_width(column)
    unit = _unit(listing, column, settings, notes)
    prices, timezone = _placed(listing, _written(listing, column, settings, notes), settings, unit, notes)
    notes += prices.notes
    if missing := gaps_text(
        prices.values, Timeline(timezone=timezone, start=prices.start, slot_minutes=prices.slot_minutes)
    ):
        notes.append(f"Prices are missing from {missing}.")
    values = (prices.values / unit.divisor).round(12) + 0.0
    if (usual := float(np.nanmedian(np.abs(values)))) > 5 and unit.currency in ("EUR", "GBP", "USD", "CHF"):
        notes.append(f"A usual price of {usual:g} {unit.currency} per kWh is very high; check the unit.")
    return replace(prices, values=values, currency=unit.currency, timezone=timezone, notes=tuple(notes))


def _column(listing: Listing, name: str | None, notes: list[str]) -> Column:
    columns = listing.columns
    if name is None:
        first = f", the first of {len(columns)} price columns" if len(columns) > 1 else ""
        notes.append(f'Prices are from "{columns[0].name}"{first}.')
        return columns[0]
    words = plain_words(name)
    found = (
        [c for c in columns if c.name == name]
        or [c for c in columns if words in (plain_words(c.name), plain_words(re.split(r"[(\[]", c.name)[0]))]
        or [c for c in columns if words and f" {words} " in f" {plain_words(c.name)} "]
    )
    if len(found) != 1:
        cause = f"{'several price columns are' if found else 'no column with prices is'} named {shown(name)}"
        raise Question("column", cause, {c.name: c.name for c in found or columns}, listing.source)
    notes.append(f'Prices are from "{found[0].name}".')
    return found[0]


def _unit(listing: Listing, column: Column, settings: PriceSettings, notes: list[str]) -> Unit:
    given = unit_in(settings.unit or "")
    stated = [unit_in(text) for text in listing.unit_texts(column)]
    currency = settings.currency or next((u.currency for u in [given, *stated] if u.currency), None)
    if not (energy := next((u.energy for u in [given, *stated] if u.energy), None)):
        if not stated[0].hundredths:
            raise Question("unit", f"the unit of {shown(column.name)} is not stated", _UNITS, listing.source)
        energy = "kWh"
    hundredths = given.hundredths if settings.unit else next((u.hundredths for u in stated if u.money), False)
    unit = Unit(energy, hundredths, currency and (unit_in(currency).currency or currency))
    notes.append(f"They were read as {unit}{', as you said' if settings.unit else ''}.")
    return unit


def _written(listing: Listing, column: Column, settings: PriceSettings, notes: list[str]) -> Written:
    rows, lines = [listing.rows[n] for n in column.rows], np.array(listing.lines)[column.rows]
    stamps, period = read_times(listing, rows, settings.dates, notes)
    timed, mistakes, skipped = np.isfinite(stamps.local), [], []
    when = [i for i in (listing.start, listing.clock, listing.period) if i is not None]
    for n in np.flatnonzero(~timed).tolist():
        row = rows[n]
        time, label = " ".join(row[i] for i in when).strip(), next(filter(None, row))
        labelled = re.match(r"[^\W\d]{3}", row[when[-1]] or label) and not re.search(r"\d:\d\d", time)
        if re.search(r"\d", row[column.index]) and not labelled:
            cause = f'must have a time like "2026-03-02 06:00", not {shown(time)}'
            mistakes.append(Mistake(cause, place=f"row {lines[n]}"))
        else:
            skipped.append(f"{lines[n]} ({shown(label)})")
    if skipped:
        more = f" and {len(skipped) - 5:,} more" if len(skipped) > 5 else ""
        notes.append(f"Rows without a time were left out: {', '.join(skipped[:5])}{more}.")
    cells = [
        row[column.index] if has_time else "" for row, has_time in zip(rows, timed.tolist(), strict=True)
    ]
    values = _numbers(listing, cells, lines.tolist(), settings, mistakes)
    if mistakes or np.isnan(values).all():
        raise InputError(mistakes or f"{shown(column.name)} has no price with a time", listing.source)
    return Written(stamps, period, values, lines).only(timed)


def _numbers(
    listing: Listing, cells: list[str], lines: list[int], settings: PriceSettings, mistakes: list[Mistake]
) -> Floats:
    distinct = [cell for cell in dict.fromkeys(cells) if cell.casefold() not in MISSING]
    numbers = {cell: float(cell.replace(",", ".")) for cell in distinct if _PLAIN.fullmatch(cell)}
    others = [cell for cell in distinct if cell not in numbers]
    mark = {"point": ".", "comma": ",", None: None}[settings.decimal]
    if not mark and (unclear := next(filter(needs_mark, others), None)):
        beside = (row[column.index] for column in listing.columns for row in listing.rows[:500])
        if not (mark := decimal_mark(distinct) or decimal_mark(beside)):
            choices = {"point": "a decimal point", "comma": "a decimal comma"}
            cause = f"the mark in {shown(unclear)} could be decimal or set off thousands"
            raise Question("decimal", cause, choices, listing.source, f"row {lines[cells.index(unclear)]}")
    sign = re.sub(r"[-+−\d.,'’\s]", "", distinct[0]).casefold() if distinct else ""
    units = {sign: 1.0} if unit_in(sign).money else {}
    causes = {}
    for cell in others:
        try:
            numbers[cell] = parse_number(cell, mark, units)
            if abs(numbers[cell]) > _LARGEST:
                causes[cell] = f"{shown(cell)} is too large"
        except InputError as error:
            causes[cell] = str(error)
    if causes:
        wrong = ((line, cell) for line, cell in zip(lines, cells, strict=True) if cell in causes)
        mistakes += [Mistake(causes[cell], place=f"row {line}, price") for line, cell in wrong]
    return np.array([numbers.get(cell, math.nan) for cell in cells], float)


def _placed(
    listing: Listing, written: Written, settings: PriceSettings, unit: Unit, notes: list[str]
) -> tuple[Prices, str | None]:
    """The series in UTC, and the zone in which the market's days begin."""
    home = settings.timezone or (listing.market and listing.market.timezone) or None
    local, offset, _ = written.stamps
    if np.isfinite(offset).all() and written.period is None:
        notes.append("The times state their offset from UTC.")
        if not home and offset.any():
            utc = (local - offset).astype(np.int64)
            fits = (z for z in likely_zones(unit.currency) if (local_times(utc, ZoneInfo(z)) == local).all())
            if home := next(fits, None):
                notes.append(f"Days are assumed to begin as in {home}, which has these offsets.")
        return evenly_spaced(written, ZoneInfo(home) if home else UTC, listing.source), home
    if stated := zone_in(listing.time_heading) or zone_in(
        " ".join(re.findall(r"\b[A-Z]{3,4}\b\S*", listing.titles))
    ):
        notes.append(f"Times are in {stated}, as the file says.")
        name = stated.key if isinstance(stated, ZoneInfo) and stated.key != "UTC" else None
        return evenly_spaced(written, stated, listing.source), home or name
    if home:
        notes.append(
            f"Times are in {home}, as {'you said' if settings.timezone else 'is usual for such files'}."
        )
        return evenly_spaced(written, ZoneInfo(home), listing.source), home
    zones, readings = likely_zones(unit.currency), {}
    for zone in zones:
        with suppress(InputError):
            readings[zone] = evenly_spaced(written, ZoneInfo(zone), listing.source)
    # In the wrong zone, a change of the clocks leaves a gap. If no zone fits, the likeliest tells why.
    home = min(readings, key=lambda zone: np.isnan(readings[zone].values).sum(), default=zones[0])
    notes.append(f"The file names no time zone, so {home} was assumed. Give the zone if it is another.")
    return readings.get(home) or evenly_spaced(written, ZoneInfo(home), listing.source), home
