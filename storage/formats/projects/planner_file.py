"""What the readers of planning programs' files share: XML, values, and the step to a project."""

import math
import re
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import TypeVar
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from core.errors import InputError, Mistake
from core.instances import Calendar
from core.instances.fields import LARGEST
from core.instances.record import shown
from core.project.model import Project
from storage.formats.imports import ImportSettings, Notes
from storage.formats.projects.outline import to_project
from storage.formats.projects.outline_parts import Outline, Remarks, Task
from storage.formats.text import decode, read_bytes, require_few

T = TypeVar("T")

MOST_TAGS = 6_000_000
MOST_DEPTH = 100


@dataclass(frozen=True)
class Entry:
    """The named values of a task, resource or the like. `place` says which, for messages."""

    values: Mapping[str, str]
    place: str

    def __getitem__(self, key: str) -> str:
        return self.values.get(key, "").strip()

    def wrong(self, key: str, expected: str) -> InputError:
        return InputError([Mistake(f"{key} must be {expected}, not {shown(self[key])}", place=self.place)])

    def flag(self, key: str, default: bool = False) -> bool:
        return self[key].lower() in ("1", "true", "y") if self[key] else default

    def number(self, key: str, default: float = 0) -> float:
        with suppress(ValueError):
            value = float(self[key].replace(",", ".")) if self[key] else default
            if math.isfinite(value) and abs(value) <= LARGEST:
                return value
        raise self.wrong(key, "a number")

    def time(self, key: str) -> datetime | None:
        try:
            return datetime.fromisoformat(self[key]).replace(tzinfo=None) if self[key] else None
        except ValueError:
            raise self.wrong(key, "a time like 2026-03-02T08:00") from None

    def choice(self, key: str, choices: Mapping[str, T], default: str) -> T:
        if (self[key] or default) not in choices:
            raise self.wrong(key, f"one of {', '.join(choices)}")
        return choices[self[key] or default]


class _Builder(TreeBuilder):
    """Drops namespaces, and refuses deep nesting as soon as it comes."""

    _depth = 0

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self._depth += 1
        if self._depth > MOST_DEPTH:
            raise InputError(f"its tags are nested more than {MOST_DEPTH} deep")
        return super().start(sys.intern(tag.rpartition("}")[2]), attrs)

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(tag.rpartition("}")[2])


def read_xml(path: Path, settings: ImportSettings, notes: Notes, root: str) -> Element:
    """The document without its namespaces. An editor may have re-encoded it and left the declaration."""
    content, encoding = read_bytes(path), settings.answers.get("encoding")
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!(?i:utf))([\w-]+)", content):
        encoding = encoding or declared[1].decode()
    text, assumed = decode(content, str(path), encoding)
    if assumed:
        notes.assumed.append(f"The text is read as {assumed}.")
    require_few(
        text.count("<") - text.count("</") + text.count("="), "tags and attributes", str(path), MOST_TAGS
    )
    if "<!ATTLIST" in text:  # Every element would get its own copy of a default.
        raise InputError("declares XML attributes, which are not read")
    try:
        parser = XMLParser(target=_Builder())
        parser.feed(text.strip().rstrip("\x1a"))
        document: Element = parser.close()
    except ParseError as error:
        raise InputError(f"is not well-formed XML: {error}") from None
    except DefusedXmlException:
        raise InputError("declares XML entities, which are not read") from None
    if document.tag != root:
        raise InputError(f"must begin with <{root}>, not {shown(document.tag)}")
    return document


def take_span(
    task: Task, dates: tuple[datetime, datetime] | None, calendar: Calendar, remarks: Remarks, notes: Notes
) -> None:
    """A task with a `remark` is not timed on the project's calendar, so its dates say how long it takes there."""
    if dates and task.remark and task.minutes:
        minutes = max(calendar.between(*dates), 0)
        if abs(minutes - task.minutes) >= 1:
            task.minutes = minutes
            what = f"Durations are the project's working time between the file's dates where {task.remark}"
            remarks.add(notes.assumed, what, task.name)


def read_project(
    outline_of: Callable[[Path, ImportSettings, Notes], Outline],
    path: Path,
    settings: ImportSettings,
    notes: Notes,
) -> Project:
    if settings.prices or settings.gamma is not None:
        notes.left_out.append("The prices and Γ given with the import: this file has its own rates.")
    try:
        return to_project(replace(outline_of(path, settings, notes), soft_dates=True), settings, notes)
    except OverflowError:
        raise InputError("its dates go beyond the years 1 to 9999", str(path)) from None
    except InputError as error:
        error.source = error.source or str(path)
        raise
