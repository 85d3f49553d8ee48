"""The files that charging instances are read from. A reader is imported when its format turns up."""

import re
from pathlib import Path

from core.lazy import Lazy
from storage.formats.charging.vehicle_fields import FIELDS, SIGNS
from storage.formats.imports import FileFormat, Importer

JOBS_FILE, CONSTANTS_FILE = "jobs.csv", "constants.csv"


def _is_benchmark(path: Path, head: bytes) -> bool:
    """A sheet of one's own may be named jobs.csv too, but it begins with headings."""
    if path.name.lower() == JOBS_FILE:
        text = re.sub(rb"(?i)^\W*sep=.\W*?\n", b"", head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe"))
        return bool(re.match(rb'\s*[\d.,;\t "+eE-]+([\r\n]|$)', text))
    folder = path.parent if path.name.lower() == CONSTANTS_FILE else path
    return (folder / JOBS_FILE).is_file()


FORMATS = (FileFormat("Charging benchmark", (".csv",), _is_benchmark, Lazy(f"{__name__}.benchmark:read")),)

IMPORTER = Importer(FIELDS, Lazy(f"{__name__}.vehicle_sheet:build"), FORMATS, SIGNS, asks=("capacity",))
