"""The text of spreadsheet cells as values. What could mean two things raises `InputError`."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime, timedelta, tzinfo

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
MINUTES: Mapping[str, float] = {
    spelling: minutes
    for minutes, spellings in {
        1 / 60: "s sec secs second seconds sek sekunden",
        1: "m min mins minute minutes minuten minuto minutos minuti mn",
        60: "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur",
        24 * 60: "d day days tag tage j jour jours día días dia dias giorni dagen",
        7 * 24 * 60: "w wk week weeks woche wochen semaine semaines semana semanas",
    }.items()
    for spelling in spellings.split()
}
_MONTHS = {
    spelling: number
    for number, spellings in enumerate(
        (
            "jan january januar jän jänner janv janvier ene enero gen gennaio januari",
            "feb february februar févr fév février febrero febbraio februari",
            "mar march mär mrz märz mars marzo mrt maart",
            "apr april avr avril abr abril aprile",
            "may mai mayo mag maggio mei",
            "jun june juni juin junio giu giugno",
            "jul july juli juil juillet julio lug luglio",
            "aug august août ago agosto augustus",
            "sep sept september septembre septiembre set settembre",
            "oct october okt oktober octobre octubre ott ottobre",
            "nov november novembre noviembre",
            "dec december dez dezember déc décembre dic diciembre dicembre",
        ),
        1,
    )
    for spelling in spellings.split()
}
_WEEKDAY = r"(?:[^\W\d]+\.?,? +)??"
_CLOCK = (
    r"(?:(?:,? +(?:at |um |à |- )?|t)(?P<hour>\d{1,2})(?:[:.h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.0+)?)?)?"
    r" *(?P<suffix>[ap]\.?m\.?|uhr|h)? *(?P<offset>z|utc|gmt|(?:utc|gmt)?[+-]\d\d:?\d\d)?)?"
)
_DATE = re.compile(
    rf"{_WEEKDAY}(?P<a>\d{{1,4}})(?P<mark>[./-]) ?(?P<b>\d{{1,2}})(?P=mark) ?(?P<c>\d{{1,4}}),?{_CLOCK}"
)
_NAMED_DATES = [
    re.compile(rf"{_WEEKDAY}{date}(?P<year>\d{{4}}|\d\d){_CLOCK}")
    for date in (
        r"(?P<day>\d{1,2})(?:st|nd|rd|th|er)?[ ./-]*(?:de )?(?P<month>[^\W\d]+)[ .,/-]*(?:de )?",
        r"(?P<month>[^\W\d]+)[ ./-]+(?P<day>\d{1,2})(?:st|nd|rd|th)?[ ,/-]+",
    )
]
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
    return [[unguarded(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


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


def unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running the cell as a formula."""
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


def needs_mark(text: str) -> bool:
    """Whether a number, such as "1.234", depends on the decimal mark."""
    match = _QUANTITY.fullmatch(_tidy(text))
    return bool(match and not match[4].isdigit() and len(_possible_marks(match[4])) == 2)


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


def parse_minutes(text: str, mark: str | None = None, bare: float = 60) -> float:
    """A length of time such as "90 min", "1 h 30 min" or "1:30". A number alone counts `bare` minutes each."""
    tidy = _tidy(text)
    if clock := re.fullmatch(r"(\d{1,9})(?::| ?h ?)([0-5]\d)(?::([0-5]\d))? *h?", tidy):
        return int(clock[1]) * 60 + int(clock[2]) + int(clock[3] or 0) / 60
    tidy = re.sub(r"(?<=[^\W\d])[.,](?= |$)", "", tidy)
    if re.fullmatch(r"(?:[\d.,' ]++[^\W\d]++)+", tidy):
        parts = re.findall(r"([\d.,' ]+)([^\W\d]+)", tidy)
        if all(unit in MINUTES for _, unit in parts):
            return sum(parse_number(amount, mark) * MINUTES[unit] for amount, unit in parts)
    if re.fullmatch(r"[\d.,' +-]+(e[+-]?\d+)?", tidy):
        return parse_number(text, mark) * bare
    raise InputError(f'must be a length of time like "1.5 h" or "90 min", not {shown(text)}')


def date_orders(cells: Iterable[str]) -> set[str]:
    """Which of "dmy" and "mdy" some of the cells prove. Dates with points have the day first."""
    proved = set()
    for match in filter(None, (_DATE.fullmatch(_tidy(cell)) for cell in cells)):
        first, second = int(match["a"]), int(match["b"])
        if len(match["a"]) < 3 and min(first, second) <= 12:
            if first > 12 or (match["mark"] == "." and second <= 12):
                proved.add("dmy")
            elif second > 12:
                proved.add("mdy")
    return proved


def needs_order(text: str) -> bool:
    """Whether a date, such as "01/02/2024", depends on whether the day or the month comes first."""
    match = _DATE.fullmatch(_tidy(text))
    if not match or match["mark"] == ".":
        return False
    return int(match["a"]) != int(match["b"]) and max(int(match["a"]), int(match["b"])) <= 12


def parse_time(text: str, zone: tzinfo, order: str | None = None) -> datetime:
    """A date with or without a time, as an aware time. It is read in `zone` unless it has an offset.

    `order`, "dmy" or "mdy", settles "01/02/2024" and admits years of two digits.
    """
    try:
        moment = written_time(text, order)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=zone)
            if moment.utcoffset() != moment.replace(fold=1).utcoffset():
                raise InputError(f'the clocks change at {shown(text)}; add the UTC offset, like "+01:00"')
        moment.astimezone(UTC)
    except (ValueError, OverflowError):
        raise InputError(f'must be a time like "2026-03-02 06:00", not {shown(text)}') from None
    return moment


def written_time(text: str, order: str | None = None) -> datetime:
    """The time as it stands, naive unless it has an offset. Raises `ValueError` if it is none."""
    tidy = " ".join(_tidy(text).split())
    if match := _DATE.fullmatch(tidy):
        year, month, day = _numbered_date(match, order)
    elif (match := _NAMED_DATES[0].fullmatch(tidy) or _NAMED_DATES[1].fullmatch(tidy)) and (
        match["month"] in _MONTHS
    ):
        year, month, day = match["year"], _MONTHS[match["month"]], int(match["day"])
    else:
        return datetime.fromisoformat(tidy.upper())
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if (suffix := match["suffix"] or "").startswith(("a", "p")):
        if not 1 <= hour <= 12:
            raise ValueError(text)
        hour = hour % 12 + 12 * suffix.startswith("p")
    midnight = (hour, minute, second) == (24, 0, 0)
    moment = datetime(
        int(year) + 2000 * (len(year) == 2), month, day, 0 if midnight else hour, minute, second
    )
    if match["offset"]:
        moment = datetime.fromisoformat(moment.isoformat() + (match["offset"].lstrip("zutcgm") or "Z"))
    return moment + timedelta(days=midnight)


def _numbered_date(match: re.Match[str], order: str | None) -> tuple[str, int, int]:
    first, second = int(match["a"]), int(match["b"])
    if len(match["a"]) == 4:
        return match["a"], second, int(match["c"])
    if len(match["c"]) not in ((2, 4) if order else (4,)):
        raise ValueError(match[0])
    if order is None and needs_order(match[0]):
        raise InputError(
            f'{shown(match[0])} could have the day or the month first; write it like "2026-03-02"'
        )
    month_first = order == "mdy" if order else second > 12 and match["mark"] != "."
    return (match["c"], first, second) if month_first else (match["c"], second, first)


def write_time(moment: datetime) -> str:
    """What `parse_time` reads back in the same zone. The hour that occurs twice gets its offset."""
    twice = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
    written = moment if twice else moment.replace(tzinfo=None)
    return written.isoformat(" ", "seconds" if moment.second else "minutes")


def parse_flag(text: str) -> bool:
    if (flag := _FLAGS.get(_tidy(text))) is None:
        raise InputError(f'must be "yes" or "no", not {shown(text)}')
    return flag
