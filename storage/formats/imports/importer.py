"""What a kind of problem brings so that users' files can become its instances."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from core.instances import Instance
from storage.formats.imports.settings import ImportSettings
from storage.formats.tables import Field, Sheet


@dataclass
class Notes:
    """Sentences for the user, which a reader adds to as it goes."""

    understood: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    rounded: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class FileFormat:
    """A format that holds a whole instance. `recognises` gets the file's path and its first bytes."""

    title: str
    suffixes: tuple[str, ...]
    recognises: Callable[[Path, bytes], bool]
    read: Callable[[Path, ImportSettings, Notes], Instance]


@dataclass(frozen=True)
class Importer:
    """A sheet with `fields`, other `formats`, or both.

    `build(sheet, settings, notes)` returns None if it left mistakes in the sheet. `settings.name` is set.
    `signs` are headings, separated by commas, that speak for this kind when a sheet fits another as well.
    `asks` says which of the settings "horizon", "slot" and "capacity" `build` reads.
    If it reads prices too, `priced(document)` is the part of the instance that has `price` and `price_deviation`.
    """

    fields: tuple[Field, ...] = ()
    build: Callable[[Sheet, ImportSettings, Notes], Instance | None] | None = None
    formats: tuple[FileFormat, ...] = ()
    signs: str = ""
    asks: tuple[str, ...] = ("horizon", "slot")
    priced: Callable[[dict[str, Any]], dict[str, Any]] | None = None
