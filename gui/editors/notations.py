"""How values are written in a cell, and read back."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any

from core.errors import InputError
from core.instances import Timeline
from core.instances.calendar import DAY_MINUTES
from core.instances.record import shown
from core.wording import length
from gui.editors.document import is_number
from storage.formats import cells


class Notation:
    """Plain text. `blank` is what an empty cell stands for."""

    numeric = False
    blank: Any = None

    def show(self, value: Any) -> str:
        return "" if value is None else value if isinstance(value, str) else shown(value)

    def parse(self, text: str, mark: str | None) -> Any:
        """Raises `InputError`. `mark` is the decimal mark, if it is known."""
        return text

    def value(self, text: str, mark: str | None = None) -> Any:
        """Text that cannot be read is kept as it is, for validation to mark."""
        try:
            return self.parse(text.strip(), mark) if text.strip() else self.blank
        except InputError:
            return text.strip()

    def objection(self, value: Any) -> str:
        """Why a value was kept as text, if it was."""
        try:
            if isinstance(value, str):
                self.parse(value, None)
        except InputError as error:
            return str(error)
        return ""


@dataclass(frozen=True)
class Number(Notation):
    """`units` may follow the number, each with its factor."""

    blank: Any = None
    units: Mapping[str, float] | None = None
    numeric = True

    def show(self, value: Any) -> str:
        return repr(value).removesuffix(".0") if is_number(value) else super().show(value)

    def parse(self, text: str, mark: str | None) -> Any:
        return cells.parse_number(text, mark, self.units)


class NumberOrForbidden(Number):
    def show(self, value: Any) -> str:
        return "forbidden" if value is None else super().show(value)

    def parse(self, text: str, mark: str | None) -> Any:
        return None if text.casefold() in ("forbidden", "x", "null") else super().parse(text, mark)


class Flag(Notation):
    blank = False

    def show(self, value: Any) -> str:
        return ("yes" if value else "no") if isinstance(value, bool) else super().show(value)

    def parse(self, text: str, mark: str | None) -> Any:
        return cells.parse_flag(text)


class Names(Notation):
    """Names between commas or semicolons. One that holds either is quoted."""

    def show(self, value: Any) -> str:
        if not isinstance(value, list):
            return super().show(value)
        return ", ".join(
            '"' + name.replace('"', '""') + '"' if re.search(r'[,;"\n]|^\s|\s$', name) else name
            for name in map(str, value)
        )

    def parse(self, text: str, mark: str | None) -> Any:
        found = re.findall(r'\s*(?:"((?:[^"]|"")*)"\s*(?=[,;\n]|$)|([^,;\n]+))', text)
        return [name for quoted, bare in found if (name := quoted.replace('""', '"') or bare.strip())] or None

    def renamed(self, entry: Any, names: Mapping[str, str | None]) -> Any:
        """An entry of the list with the new name of what it refers to, or None if that is gone."""
        return names.get(entry, entry) if isinstance(entry, str) else entry


_SLOTS = Number(units={"slot": 1, "slots": 1})


@dataclass(frozen=True)
class Length(Notation):
    """A number of slots, written in hours or days where there is a timeline. Days follow its calendar."""

    timeline: Timeline | None
    numeric = True

    @property
    def unit(self) -> str:
        return "days" if self._day else "h" if self.timeline else "slots"

    @property
    def _day(self) -> int:
        """The minutes of a day, or zero if lengths are not counted in days."""
        if self.timeline and self.timeline.calendar:
            return self.timeline.calendar.day_minutes
        return DAY_MINUTES if self.timeline and not self.timeline.slot_minutes % DAY_MINUTES else 0

    def show(self, value: Any) -> str:
        if not self.timeline or not is_number(value):
            return _SLOTS.show(value)
        minutes = value * self.timeline.slot_minutes
        if self._day and not 4 * minutes % self._day:
            return f"{minutes / self._day:.15g}"
        return f"{minutes:.15g} min" if minutes % 3 else f"{minutes / 60:.15g}{' h' * bool(self._day)}"

    def with_unit(self, value: Any) -> str:
        """For use within other text, where no heading gives the unit."""
        text = self.show(value).replace(" ", "")
        return text + self.unit[0] if self.timeline and text[-1:].isdigit() else text

    def parse(self, text: str, mark: str | None) -> Any:
        if not self.timeline or "slot" in text.casefold():
            return _SLOTS.parse(text, mark)
        calendar = self.timeline.calendar
        if calendar and (found := re.fullmatch(r"([\d.,+ -]+)(?:(d|days?)|w|wks?|weeks?)", text.casefold())):
            minutes = cells.parse_number(found[1], mark) * (self._day if found[2] else calendar.week_minutes)
        else:
            minutes = cells.parse_minutes(text, mark, self._day or 60)
        slots = minutes / self.timeline.slot_minutes
        if abs(slots) > 1e12 or abs(slots - round(slots)) > 1e-6:
            raise InputError(f"{shown(text)} is not a whole number of slots of {length(1, self.timeline)}")
        return round(slots)


@dataclass(frozen=True)
class Moment(Notation):
    """The beginning of a slot, written as a local time where there is a timeline.

    An `ending` is written as the time when work last stopped, which differs under a working calendar.
    """

    timeline: Timeline | None
    ending: bool = False

    def show(self, value: Any) -> str:
        if not self.timeline or not is_number(value):
            return _SLOTS.show(value)
        try:
            return cells.write_time(self.timeline.end(value) if self.ending else self.timeline.time(value))
        except OverflowError:
            return f"slot {value}"

    def parse(self, text: str, mark: str | None) -> Any:
        if not self.timeline or "slot" in text.casefold():
            return _SLOTS.parse(text, mark)
        slot = self.timeline.slot(cells.parse_time(text, self.timeline.zone))
        if slot < 0:
            raise InputError(f"{shown(text)} is before the first slot, {self.show(0)}")
        if slot != int(slot):
            before, after = self.show(int(slot)), self.show(int(slot) + 1)
            raise InputError(f"no slot begins at {shown(text)}; the nearest are {before} and {after}")
        return int(slot)


@dataclass(frozen=True)
class Time(Notation):
    """A time that the document holds in ISO 8601."""

    zone: tzinfo

    def show(self, value: Any) -> str:
        try:
            return cells.write_time(cells.parse_time(str(value), self.zone).astimezone(self.zone))
        except (InputError, OverflowError):
            return super().show(value)

    def parse(self, text: str, mark: str | None) -> Any:
        return cells.parse_time(text, self.zone).isoformat()
