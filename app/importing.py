"""Users' own files as instances, with an account of how they were read."""

from codecs import BOM_UTF8
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from app.catalog import KINDS, Kind, kind_named
from core.errors import InputError, Mistake
from core.instances import Instance
from core.instances.record import shown
from storage.formats.imports import FileFormat, ImportSettings, Notes
from storage.formats.tables import Field, Question, Row, Table, parse_table, read_tables
from storage.formats.tables.finding import fit, map_columns, outline
from storage.formats.text import read_head

__all__ = ["ImportSettings", "Imported", "Preview", "Question", "format_of", "import_file"]


@dataclass(frozen=True)
class Preview:
    """The rows of data as they stand in the file. `mapping` has the column of each field that has one."""

    sheet: str
    sheets: Sequence[str]
    headings: Sequence[str]
    rows: Sequence[Row]
    fields: Sequence[Field]
    mapping: Mapping[str, int]


@dataclass
class Imported:
    """As far as an import got. Either `instance` or `error` is None.

    The error may be a `Question`. The path of a mistake is (row in the file, field key) if it is in a cell,
    and (name,) if it is in one of the settings.
    """

    instance: Instance | None = None
    error: InputError | None = None
    kind: str | None = None
    preview: Preview | None = None
    notes: Notes = field(default_factory=Notes)

    @property
    def question(self) -> Question | None:
        return self.error if isinstance(self.error, Question) else None

    @property
    def mistakes(self) -> tuple[Mistake, ...]:
        return self.error.mistakes if self.error and not self.question else ()


def import_file(source: Path | str, settings: ImportSettings | None = None) -> Imported:
    """Reads a file or, given text, a pasted table. Bad input is reported in the result, not raised."""
    imported = Imported()
    try:
        imported.instance = _read(source, settings or ImportSettings(), imported)
    except InputError as error:
        imported.error = error
    return imported


def format_of(path: Path, kinds: Sequence[Kind] = ()) -> tuple[Kind, FileFormat] | None:
    """The whole-file format, other than Ballast's own, that a file is in."""
    head = read_head(path)
    if head.removeprefix(BOM_UTF8).lstrip().startswith(b"{"):
        return None  # Asking the kinds would import them all.
    known = ((kind, each) for kind in kinds or KINDS.values() for each in kind.importer.formats)
    return next((pair for pair in known if pair[1].recognises(path, head)), None)


def _read(source: Path | str, settings: ImportSettings, imported: Imported) -> Instance:
    name = settings.answers.get("kind") or settings.kind
    kinds = [kind_named(name)] if name else list(KINDS.values())
    if isinstance(source, str):
        tables = [parse_table(source)]
    elif found := format_of(source, kinds):
        imported.kind = found[0].name
        imported.notes.understood.append(f"Format: {found[1].title}.")
        instance = found[1].read(source, settings, imported.notes)
        return instance.changed(name=settings.name) if settings.name else instance
    else:
        tables = read_tables(source, settings.answers.get("encoding"))
    kind = _likeliest(kinds, tables)
    imported.kind = kind.name
    default = source.stem if isinstance(source, Path) else tables[0].name
    return _read_sheet(kind, tables, replace(settings, name=settings.name or default), imported)


def _likeliest(kinds: Sequence[Kind], tables: Sequence[Table]) -> Kind:
    fits = {
        kind.name: (fit(tables, kind.importer.fields), fit(tables, [Field("", "", kind.importer.signs)]))
        for kind in kinds
        if kind.importer.build
    }
    if not fits:
        raise InputError(f"is in no format that {kinds[0].name} is read from", tables[0].source)
    best = [kind for kind in kinds if fits.get(kind.name) == max(fits.values())]
    if len(best) > 1:
        choices = {kind.name: kind.title for kind in best}
        raise Question("kind", "the columns fit several kinds of problem", choices, tables[0].source)
    return best[0]


def _read_sheet(
    kind: Kind, tables: Sequence[Table], settings: ImportSettings, imported: Imported
) -> Instance:
    fields, answers, notes = kind.importer.fields, settings.table_answers(), imported.notes
    sheet = outline(tables, fields, answers)
    table, names = sheet.table, [each.name for each in tables]
    # The preview is wanted most while a column is in question, so it shares the mapping as that grows.
    imported.preview = Preview(table.name, names, sheet.headings, sheet.rows, fields, sheet.mapping)
    map_columns(sheet)
    used = (
        f"{f.title.lower()} in {shown(sheet.headings[sheet.mapping[f.key]])}"
        for f in fields
        if f.key in sheet.mapping
    )
    notes.understood.append(f"Columns: {', '.join(used)}.")
    notes.assumed += table.notes
    notes.left_out += sheet.left_out
    assert kind.importer.build
    if (instance := kind.importer.build(sheet, settings, notes)) is None:
        raise InputError(sorted(sheet.mistakes, key=lambda mistake: mistake.path[:1]), table.source)
    return instance
