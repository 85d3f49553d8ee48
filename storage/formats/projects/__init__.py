"""The files that projects are read from and written to. A reader is imported when its format turns up."""

import re
from pathlib import Path

from core.lazy import Lazy
from core.report import Format
from storage.formats.imports import FileFormat, Importer


def _ascii(head: bytes) -> bytes:
    """Without the byte-order mark and the zeros that an editor's Unicode adds."""
    return head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")


def _is_psplib(path: Path, head: bytes) -> bool:
    marks = rb"(?im)^[ \t]*(jobs\s*\(incl\. supersource|precedence relations:?\s*$)"
    return path.suffix.lower() in (".sm", ".mm") or bool(re.search(marks, _ascii(head)))


def _is_patterson(path: Path, head: bytes) -> bool:
    only_numbers = rb"\s*\d+[ \t]+\d+[ \t]*[\r\n][\d\s\x1a]+"
    return path.suffix.lower() == ".rcp" or bool(re.fullmatch(only_numbers, _ascii(head)))


FORMATS: tuple[FileFormat, ...] = (
    FileFormat("PSPLIB or MMLIB", (".sm", ".mm", ".dat"), _is_psplib, Lazy(f"{__name__}.psplib:read")),
    FileFormat("Patterson", (".rcp",), _is_patterson, Lazy(f"{__name__}.patterson:read")),
)

EXPORTS: dict[str, Format] = {}

IMPORTER = Importer(formats=FORMATS)
