"""A working calendar as two lines of text: its week and its exceptions."""

import re
from datetime import UTC
from itertools import groupby
from typing import Any

from core.errors import InputError
from core.instances.calendar import Week
from core.instances.record import shown
from gui.editors.document import listed, read
from gui.editors.notations import Notation
from storage.formats.cells import parse_time

_DAYS = list(Week.model_fields)
_HOURS = r"\d{1,2}:\d\d *[-–] *\d{1,2}:\d\d"
_DAY = rf"({'|'.join(_DAYS)})[a-z]*"
_DATE = r"(\d+[-./]\d+[-./]\d+)"


def _parts(text: str) -> list[str]:
    return [part.strip() for part in text.split(";") if part.strip()]


class WorkingWeek(Notation):
    EXAMPLE = "Mon-Fri 08:00-12:00 13:00-17:00; Sat 08:00-12:00"

    def show(self, value: Any) -> str:
        if not isinstance(value, dict):
            return super().show(value)
        parts = []
        for hours, run in groupby(_DAYS, lambda day: listed(value, day)):
            days = [day.title() for day in run]
            if hours:
                parts.append(" ".join(["-".join(dict.fromkeys((days[0], days[-1]))), *map(str, hours)]))
        return "; ".join(parts)

    def parse(self, text: str, mark: str | None) -> Any:
        week: dict[str, list[str]] = {}
        for part in _parts(text):
            found = re.fullmatch(rf"{_DAY}(?: *(?:[-–]|to) *{_DAY})?((?:[ ,]+{_HOURS})+)", part.lower())
            if not found:
                raise InputError(f'must be days and hours like "{self.EXAMPLE}", not {shown(part)}')
            first, last = _DAYS.index(found[1]), _DAYS.index(found[2] or found[1])
            for day in (_DAYS * 2)[first : first + (last - first) % 7 + 1]:
                week.setdefault(day, []).extend(re.findall(_HOURS, found[3]))
        return week


class Exceptions(Notation):
    EXAMPLE = "2026-12-24 to 2026-12-31 Winter break; 2026-05-09 08:00-12:00"

    def show(self, value: Any) -> str:
        if not isinstance(value, list):
            return super().show(value)

        def words(special: Any) -> list[Any]:
            first, last, name = (read(special, (key,)) for key in ("first", "last", "name"))
            return [
                first,
                last and f"to {last}",
                *listed(special, "hours"),
                str(name or "").replace(";", ","),
            ]

        return "; ".join(" ".join(str(word) for word in words(special) if word) for special in value)

    def parse(self, text: str, mark: str | None) -> Any:
        specials = []
        for part in _parts(text):
            found = re.fullmatch(rf"{_DATE}(?: +(?:to|[-–]) +{_DATE})?((?:[ ,]+{_HOURS})*)(?: +(.*))?", part)
            if not found or (found[4] and re.search(_DATE, found[4])):
                raise InputError(f'must be dates like "{self.EXAMPLE}", not {shown(part)}')
            first, last = (day and parse_time(day, UTC).date().isoformat() for day in (found[1], found[2]))
            special = {"first": first, "last": last, "hours": re.findall(_HOURS, found[3]), "name": found[4]}
            specials.append({key: value for key, value in special.items() if value})
        return specials or None
