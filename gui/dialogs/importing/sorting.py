"""Tells a job sheet from a price file by what is in them."""

from pathlib import Path

from app.importing import import_file
from core.errors import InputError
from storage.formats.prices import price_columns


def sheet_and_prices(files: list[str]) -> tuple[Path | None, Path | None]:
    if len(files) > 2:
        raise InputError("one job sheet and one price file can be imported at a time")
    fits = {path: _fit(path) for path in map(Path, files)}
    sheet, *others = sorted(fits, key=fits.__getitem__, reverse=True)
    if others:
        return sheet, others[0]
    return (None, sheet) if not fits[sheet][0] and _has_prices(sheet) else (sheet, None)


def _fit(path: Path) -> tuple[bool, int]:
    """Whether a file has all that an instance needs, and how many of its columns are recognised."""
    imported = import_file(path)
    if (preview := imported.preview) is None:
        return imported.kind is not None, 0
    return all(field.key in preview.mapping for field in preview.fields if field.required), len(
        preview.mapping
    )


def _has_prices(path: Path) -> bool:
    try:
        return bool(price_columns(path))
    except InputError:
        return False
