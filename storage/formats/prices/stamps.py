"""Columns of written times as numbers. Each distinct date and time of day is parsed only once."""

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.clock import DAY, HOUR
from storage.formats.cells import written_time
from storage.formats.prices.markets import OFFSETS

_EPOCH = re.compile(r"[1-3]\d{9}(\d{3})?(\.0+)?")
_PARTS = re.compile(r"(.*?\d)(?:T|,? +(?:- )?)(\d\d?:\d\d.*)", re.I)
_RANGE = re.compile(r"\s+(?:[-–—]|to|bis)\s+|(?<=:\d\d)[–—]|(?<=Z)/")
_CLOCK_RANGE = re.compile(r"(\d\d?(?::\d\d){0,2})\s*[-–—]\s*(\d\d?(?::\d\d){0,2})")
_ZONE = re.compile(rf"\s*\(?\b({'|'.join(OFFSETS)})\)?$", re.I)
_NONE = (math.nan, math.nan)


class Stamps(NamedTuple):
    """Clock times in seconds since 1970, their UTC offsets and lengths. NaN stands for what is not stated."""

    local: Floats
    offset: Floats
    length: Floats


def _halves(text: str) -> tuple[str, str]:
    """The start and the end of a range. In "01.02.2024 - 08:00" the dash only sets off the time."""
    first, dash, last = text.partition(" - ")  # The usual forms are told without a pattern, for speed.
    if dash and ":" in first:
        return first, last
    if text.count(" ") < 2 and text.isascii() and "Z/" not in text:
        return text, ""
    start, *end = _RANGE.split(text, 1)
    return (start, end[0]) if end and (":" in start or len(end[0]) > 8) else (text, "")


def _date_and_clock(text: str) -> tuple[str, str]:
    if text[13:14] == ":" and text[10] in " T" and text[9].isdigit():
        return text[:10], text[11:]
    return (match[1], match[2]) if (match := _PARTS.fullmatch(text)) else (text, "")


def date_part(text: str) -> str:
    return _date_and_clock(_halves(text)[0])[0]


def is_date(text: str) -> bool:
    """Whether a cell holds a date, with or without a time, in either order of day and month."""
    if text.isdigit() and not _EPOCH.fullmatch(text) and not re.fullmatch(r"20\d{6}", text):
        return False
    return any(not math.isnan(read_stamps([text], order).local[0]) for order in ("dmy", "mdy"))


def is_clock(text: str) -> bool:
    return (":" in text or bool(_CLOCK_RANGE.fullmatch(text))) and not math.isnan(
        read_clocks([text]).local[0]
    )


def _moment(text: str, order: str | None) -> tuple[float, float]:
    if _EPOCH.fullmatch(text):
        return float(text[:10]), 0.0
    named = _ZONE.search(text)
    try:
        moment = written_time(text[: named.start()] if named else text, order)
    except (ValueError, OverflowError):
        return _NONE
    if not 1970 <= moment.year < 2200:
        return _NONE
    offset = timedelta(hours=OFFSETS[named[1].upper()]) if named else moment.utcoffset()
    seconds = (moment.replace(tzinfo=None) - datetime(1970, 1, 1)).total_seconds()
    return round(seconds), math.nan if offset is None else offset.total_seconds()


def _clock(text: str) -> tuple[float, float]:
    return _moment(f"1970-01-01 {text}", None) if text else _NONE


def read_stamps(cells: Sequence[str], order: str | None) -> Stamps:
    """Dates with times, or ranges of them. A cell that is neither gives NaN."""
    dates, clocks = cache(lambda text: _moment(text, order)), cache(_clock)

    def read(text: str) -> tuple[float, float]:
        date, clock = _date_and_clock(text)
        if not clock:
            return dates(date)
        seconds, offset = clocks(clock)
        return dates(date)[0] + seconds, offset

    def row(text: str) -> tuple[float, float, float]:
        first, last = _halves(text)
        start, offset = read(first)
        if not last:
            return start, offset, math.nan
        end = read(last)[0]
        return start, offset, (clocks(last)[0] - start) % DAY if math.isnan(end) else end - start

    return Stamps(*np.array([row(cell) for cell in cells], float).reshape(-1, 3).T)


def read_clocks(cells: Sequence[str]) -> Stamps:
    """Times of day such as "13:00", "1:00 PM" or "13 - 14", counted from midnight."""

    @cache
    def row(text: str) -> tuple[float, float, float]:
        if span := _CLOCK_RANGE.fullmatch(text):
            start, end = _clock(span[1])[0], _clock(span[2])[0]
            return start, math.nan, (end - start) % DAY or HOUR
        first, last = _halves(text)
        start, offset = _clock(first)
        return start, offset, (_clock(last)[0] - start) % DAY

    return Stamps(*np.array([row(cell) for cell in cells], float).reshape(-1, 3).T)
