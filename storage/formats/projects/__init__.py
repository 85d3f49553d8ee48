"""The files that projects are read from and written to. A reader is imported when its format turns up."""

import re
from pathlib import Path
from typing import Any

from core.lazy import Lazy
from core.report import Format
from storage.formats.imports import FileFormat, Importer
from storage.formats.projects.task_fields import FIELDS, POWER, SIGNS


def _ascii(head: bytes) -> bytes:
    """Without the byte-order mark and the zeros that an editor's Unicode adds."""
    return head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")


def _is_psplib(path: Path, head: bytes) -> bool:
    marks = rb"(?im)^[ \t]*(jobs\s*\(incl\. supersource|precedence relations:?\s*$)"
    return path.suffix.lower() in (".sm", ".mm") or bool(re.search(marks, _ascii(head)))


def _is_patterson(path: Path, head: bytes) -> bool:
    only_numbers = rb"\s*\d+[ \t]+\d+[ \t]*[\r\n][\d\s\x1a]+"
    return path.suffix.lower() == ".rcp" or bool(re.fullmatch(only_numbers, _ascii(head)))


def _is_msproject(path: Path, head: bytes) -> bool:
    return bool(re.search(rb"<(\w+:)?Project(\s*>|\s[^>]*schemas\.microsoft\.com/project)", _xml(head)))


def _is_ganttproject(path: Path, head: bytes) -> bool:
    return path.suffix.lower() == ".gan" or bool(re.search(rb"<project\s[^>]*(gantt-|view-date)", _xml(head)))


def _xml(head: bytes) -> bytes:
    """Nothing unless it is XML: a sheet's cell may quote a tag."""
    return text if (text := _ascii(head).lstrip()).startswith(b"<") else b""


def _is_primavera(path: Path, head: bytes) -> bool:
    return path.suffix.lower() == ".xer" or _ascii(head).lstrip().startswith(b"ERMHDR")


FORMATS: tuple[FileFormat, ...] = (
    FileFormat("PSPLIB or MMLIB", (".sm", ".mm", ".dat"), _is_psplib, Lazy(f"{__name__}.psplib:read")),
    FileFormat("Patterson", (".rcp",), _is_patterson, Lazy(f"{__name__}.patterson:read")),
    FileFormat("Microsoft Project XML", (".xml",), _is_msproject, Lazy(f"{__name__}.msproject:read")),
    FileFormat("Primavera P6", (".xer",), _is_primavera, Lazy(f"{__name__}.primavera:read")),
    FileFormat("GanttProject", (".gan",), _is_ganttproject, Lazy(f"{__name__}.ganttproject:read")),
)

EXPORTS: dict[str, Format] = {
    ".xml": Format("Microsoft Project XML", Lazy(f"{__name__}.msproject_export:write"))
}


def _priced(document: dict[str, Any]) -> dict[str, Any]:
    return next((each for each in document.get("resources", ()) if each["name"] == POWER), {})


IMPORTER = Importer(FIELDS, Lazy(f"{__name__}.task_sheet:build"), FORMATS, SIGNS, priced=_priced)
