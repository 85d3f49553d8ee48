"""Where instances come from: files and the bundled examples."""

import os
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

import resources
from app.catalog import parse_instance
from app.importing import format_of, import_file
from core.errors import InputError, Mistake
from core.instances import Instance
from storage.formats.json_file import read_json

SHOWCASE = "furnace-week"
QUICKEST = "bakery-night"

_SHEETS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_EXAMPLES = Path(resources.__file__).parent / "examples"


@dataclass(frozen=True)
class Example:
    """`name` is what `load` and the commands take, and `title` is the instance's own name."""

    name: str
    kind: str
    title: str
    description: str


@dataclass(frozen=True)
class Loaded:
    """`source` says where the instance came from, in the form that the workspace keeps.

    `notes` say what was assumed, rounded or left out, if the file was not in Ballast's own format.
    """

    instance: Instance
    source: str
    notes: tuple[str, ...] = ()


def _example_files() -> dict[str, Path]:
    files = sorted(_EXAMPLES.glob("*.json"), key=lambda file: (file.stem != SHOWCASE, file.stem))
    return {file.stem: file for file in files}


def examples() -> list[Example]:
    """The bundled examples, the showcase first."""
    documents = {name: read_json(file) for name, file in _example_files().items()}
    return [Example(name, d["kind"], d["name"], d.get("description", "")) for name, d in documents.items()]


def load_example(name: str) -> Loaded:
    return Loaded(parse_instance(read_json(_example_files()[name]), name), f"example:{name}")


def load(file: str | Path) -> Loaded:
    """The instance in a file or, if there is no such file, in the example of that name."""
    name, known = str(file), _example_files()
    if name in known and not os.path.isfile(name):  # noqa: PTH113 (`Path` raises on odd names)
        return load_example(name)
    if not os.path.lexists(name):
        close = get_close_matches(name, known, n=1)
        hint = f'; did you mean the example "{close[0]}"?' if close else ""
        raise InputError(f"there is no such file or example{hint}", name)
    path, source = Path(name), os.path.realpath(name)
    if path.suffix.lower() not in _SHEETS and not format_of(path):
        return Loaded(parse_instance(read_json(path), name), source)
    imported = import_file(path)
    if imported.instance is None:
        assert imported.error
        advice = [Mistake("`ballast import` can settle this")] if imported.question else []
        raise InputError([*imported.error.mistakes, *advice], imported.error.source or name)
    notes = imported.notes
    return Loaded(imported.instance, source, (*notes.assumed, *notes.rounded, *notes.left_out))
