"""The notations of planning programs: "3 days?", "12FS+2 days;4SS" and "Crane[50%]"."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from core.errors import InputError
from core.instances import Calendar
from core.instances.calendar import DAY_MINUTES
from core.instances.record import shown
from core.project.model import LinkType
from storage.formats import cells
from storage.formats.imports import Notes

_WEEK = 7 * DAY_MINUTES
_MONTH = 30 * DAY_MINUTES
_UNITS = {
    **cells.MINUTES,
    **dict.fromkeys(("dy", "dys", "t", "tagen", "g", "wd", "workday", "workdays"), DAY_MINUTES),
    "wks": _WEEK,
    **dict.fromkeys(
        ("mo", "mon", "mons", "month", "months", "monat", "monate", "mois", "mes", "meses"), _MONTH
    ),
}
_TYPES = {
    spelling: LinkType(spellings.split()[0].upper())
    for spellings in ("fs ea fd fc fi", "ss aa dd cc ii", "ff ee", "sf ae df cf if")
    for spelling in spellings.split()
}
_LINK = re.compile(rf"(.+?)[ :]*+({'|'.join(_TYPES)})? *+(?:([+-]) *+([\d.,][^+-]*))?", re.I)
_LONGEST_LINK = 400


@dataclass(frozen=True)
class Lengths:
    """Reads lengths as working minutes: a day is a working day, and a month is four weeks."""

    calendar: Calendar
    mark: str | None
    notes: Notes

    def minutes(self, text: str, unit: str = "") -> float:
        """`unit` is that of a number alone, and days if there is none."""
        tidy = re.sub(r"(?<=[^\W\d])\.|\?$|working |work ", "", " ".join(text.casefold().split())).strip()
        if ":" in tidy:
            return cells.parse_minutes(tidy, self.mark)
        if re.fullmatch(r"[\d.,' ]+", tidy):
            if not unit:
                self._once(self.notes.assumed, "Durations and lags without a unit are working days.")
            tidy += unit or "d"
        parts = re.findall(r"([\d.,' ]+)([^\W\d]+)", tidy)
        if not parts or "".join(map("".join, parts)) != tidy or not all(is_unit(u) for _, u in parts):
            raise InputError(f'must be a length of time like "3 days" or "4 h", not {shown(text)}')
        minutes = sum(cells.parse_number(amount, self.mark) * self._worked(unit) for amount, unit in parts)
        if minutes > 1e8:
            raise InputError(f"{shown(text)} is too long")
        return minutes

    def _worked(self, unit: str) -> float:
        day, week = self.calendar.day_minutes, self.calendar.week_minutes
        if unit in _UNITS:
            return {DAY_MINUTES: day, _WEEK: week, _MONTH: 4 * week}.get(int(_UNITS[unit]), _UNITS[unit])
        self._once(
            self.notes.rounded, "Elapsed lengths are taken as the working time that they hold on average."
        )
        return _UNITS[unit[1:]] * week / _WEEK

    @staticmethod
    def _once(notes: list[str], note: str) -> None:
        if note not in notes:
            notes.append(note)


def is_unit(word: str) -> bool:
    """An "e" before it means elapsed time."""
    return word in _UNITS or (word[:1] == "e" and word[1:] in _UNITS)


class Written(NamedTuple):
    """A link as a cell has it. `lag` is a length or a percentage."""

    task: str
    link: LinkType = LinkType.FS
    sign: int = 1
    lag: str = ""


def links(text: str, find: Callable[[str], str | None]) -> Iterator[Written]:
    """`find` gives the id of the task that some text refers to."""
    for part in [text] if find(text) else re.split(r"[;|\n]", text):
        numbers = re.fullmatch(r"[\d .]+", part) and not find(part)
        pieces, at = re.split(r"[ .]" if numbers else ",", part), 0
        while at < len(pieces):
            # A name or a lag may itself hold a comma, so the longest run of pieces that is a link wins.
            for end in range(min(len(pieces), at + 6), at, -1):
                if found := _link(piece := ",".join(pieces[at:end]).strip(), find):
                    yield found
                    break
            else:
                if piece:
                    yield _dangling(piece)
            at = end


def _link(text: str, find: Callable[[str], str | None]) -> Written | None:
    if task := find(text):
        return Written(task)
    if len(text) > _LONGEST_LINK or not (match := _LINK.fullmatch(text)):
        return None
    if "," in (lag := match[4] or ""):
        decimal = re.fullmatch(r"\d+,\d+ *([^\d\s,.?]+)[.?]?", lag)
        if not decimal or not (decimal[1] == "%" or is_unit(decimal[1].casefold())):
            return None
    return _written(task, match) if (task := find(match[1])) else None


def _dangling(text: str) -> Written:
    """A number may be that of a row left out of an extract. Any other text is more likely a slip."""
    match = _LINK.fullmatch(text[:_LONGEST_LINK])
    if not match or not match[1].isdigit():
        raise InputError(f'{shown(text)} is neither a task of this sheet nor a link like "12FS+2 days"')
    return _written(match[1], match)


def _written(task: str, match: re.Match[str]) -> Written:
    return Written(task, _TYPES[(match[2] or "fs").lower()], -1 if match[3] == "-" else 1, match[4] or "")


class Assignment(NamedTuple):
    """An amount with a `unit` is of a material, or is money."""

    name: str
    amount: float
    unit: str


def assignments(text: str, mark: str | None) -> Iterator[Assignment]:
    """Where there are semicolons, a comma is part of a name."""
    for piece in re.split(r"[;\n]" if ";" in text else r"[,\n](?![^\[\]]*\])", text):
        name, bracket, rest = (" ".join(part.split()) for part in piece.partition("["))
        if not bracket:
            if name:
                yield Assignment(name, 1, "")
        elif name and (match := re.fullmatch(r"([$€£]?) ?(\d[\d.,' ]*+)(.*)\]", rest)):
            amount, unit = cells.parse_number(match[2], mark), match[1] or match[3].strip()
            if "/" in unit:
                raise InputError(f"{shown(piece.strip())} is a rate; give the task's whole amount")
            yield Assignment(name, amount / 100, "") if unit == "%" else Assignment(name, amount, unit)
        else:
            raise InputError(f'must look like "Crane[50%]" or "Steel[4 t]", not {shown(piece.strip())}')
