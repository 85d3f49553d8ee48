"""Links as planners write them: `Dig SS+2d, Pour`."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from core.errors import InputError
from core.instances.record import shown
from gui.editors.document import read, written
from gui.editors.notations import Length, Names

# A comma between the digits of a lag is a decimal mark.
_ENTRY = re.compile(r'\s*(?:"((?:[^"]|"")*)")?((?:[+-] *\d+,\d+ *[a-z]+|[^,;\n])*)[,;\n]?')
_TAIL = r"(FS|SS|FF|SF)? *(?:([+-]) *([\d.,][^+-]*))?"
_QUOTED = re.compile(r'[,;"\n]|^\s|\s$')


def spelled_out(link: Any) -> Any:
    return {"activity": link} if isinstance(link, str) else link


@dataclass(frozen=True)
class Predecessors(Names):
    """Text that is one of the `known` names is that name, even if it ends like a type or a lag."""

    length: Length
    known: Collection[str] = ()

    def show(self, value: Any) -> str:
        return ", ".join(map(self._entry, value)) if isinstance(value, list) else super().show(value)

    def _entry(self, link: Any) -> str:
        name, kind, lag = (read(spelled_out(link), (key,)) for key in ("activity", "link", "lag"))
        name, amount = str(name or ""), self.length.with_unit(lag or None)
        sign = "+" if amount and not amount.startswith("-") else ""
        tail = f" {kind or 'FS'}{sign}{amount}" if amount or kind not in (None, "FS") else ""
        if _QUOTED.search(name) or self._split(name + tail)[0] != name:
            name = '"' + name.replace('"', '""') + '"'
        return name + tail

    def parse(self, text: str, mark: str | None) -> Any:
        entries = [(quoted, rest.strip()) for quoted, rest in _ENTRY.findall(text) if quoted or rest.strip()]
        return [self._link(quoted.replace('""', '"'), rest, mark) for quoted, rest in entries] or None

    def _link(self, name: str, rest: str, mark: str | None) -> Any:
        if not name:
            name, rest = self._split(rest)
        if not (tail := re.fullmatch(_TAIL, rest, re.I)):
            raise InputError(f'{shown(rest)} is not a link type and lag like "SS+2"')
        kind = (tail[1] or "FS").upper()
        lag = self.length.parse(tail[3].strip(), mark) * (-1 if tail[2] == "-" else 1) if tail[3] else 0
        details = ({"link": kind} if kind != "FS" else {}) | ({"lag": lag} if lag else {})
        return {"activity": name, **details} if details else name

    def _split(self, text: str) -> tuple[str, str]:
        """After the longest known name that leaves a type and lag, or else before a type."""
        for end in range(len(text), 0, -1):
            if text[:end] in self.known and re.fullmatch(_TAIL, text[end:].strip(), re.I):
                return text[:end], text[end:].strip()
        found = re.fullmatch(rf"(.+?) +(?=FS|SS|FF|SF)({_TAIL})", text)
        return (found[1], found[2]) if found else (text, "")

    def renamed(self, entry: Any, names: Mapping[str, str | None]) -> Any:
        if isinstance(entry, str):
            return super().renamed(entry, names)
        old = read(entry, ("activity",))
        if not isinstance(old, str) or old not in names:
            return entry
        return names[old] and written(entry, ("activity",), names[old])
