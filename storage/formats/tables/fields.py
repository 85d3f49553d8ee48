"""The columns that a reader looks for, and how well a heading names one."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def plain_words(text: str) -> str:
    """In lower case, without accents or punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+|[#%]", "".join(letters)))


class Match(IntEnum):
    NONE = 0
    HINT = 1
    """The heading only contains a usual name, so the user is asked."""
    LOOSE = 2
    NAME = 3


@dataclass(frozen=True)
class Field:
    """`names` are the usual headings, separated by commas; `loose` ones count only if none of those is there.

    `units`, in lower case, may end a heading without brackets, as in "power_kw". If they are `telling`, one
    of them is enough to recognise the column.
    """

    key: str
    title: str
    names: str
    required: bool = False
    units: Collection[str] = ()
    loose: str = ""
    telling: bool = False

    @cached_property
    def _usual(self) -> dict[str, Match]:
        ranked = ((self.loose, Match.LOOSE), (f"{self.key},{self.title},{self.names}", Match.NAME))
        return {plain_words(name): rank for names, rank in ranked for name in names.split(",") if name}

    @cached_property
    def _joined(self) -> dict[str, Match]:
        return {name.replace(" ", ""): rank for name, rank in self._usual.items()}

    def split(self, heading: str) -> tuple[str, str]:
        """The heading's name in plain words, and its unit in lower case."""
        name = plain_words(_BRACKETS.sub(" ", heading))
        if brackets := [re.sub(r"^(in|en) | |\.$", "", b.casefold()) for b in _BRACKETS.findall(heading)]:
            return name, next((unit for unit in brackets if unit in self.units), brackets[-1])
        *words, last = name.split() or [""]
        if last in self.units:
            return re.sub(r" (in|en)$", "", " ".join(words)) or name, last
        return name, ""

    def match(self, heading: str) -> Match:
        name, unit = self.split(heading)
        if rank := self._joined.get(name.replace(" ", "")):
            return rank
        if self.telling and unit in self.units:
            return Match.LOOSE
        usual = (usual for usual, rank in self._usual.items() if rank is Match.NAME)
        return Match.HINT if any(f" {each} " in f" {name} " for each in usual) else Match.NONE
