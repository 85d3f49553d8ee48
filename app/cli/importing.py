"""`ballast import`."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from app.cli.loading import refuse_overwriting
from app.cli.output import say, say_json, tell
from app.cli.session import Session
from app.importing import Imported, ImportSettings, Question, import_file
from core.errors import InputError, Mistake
from core.instances.record import shown
from core.tariff import Tariff
from robust.forecast import OutlookSettings
from storage.formats import cells
from storage.formats.imports import Notes
from storage.formats.imports.settings import ABOUT_PRICES
from storage.formats.json_file import read_json, write_json
from storage.formats.text import decode

_CHOICES = {"decimal": ("point", "comma"), "dates": ("dmy", "mdy")}
_PRICE_FLAGS = {"low": "--low-column", "high": "--high-column"}


def import_instance(
    session: Session, file: str, output: Path, flags: Mapping[str, Any], answers: Mapping[str, str]
) -> int:
    """`flags` are named as in `ImportSettings`, but for "columns", "deviation" and "tariff"."""
    for key, answer in answers.items():
        if answer not in (choices := _CHOICES.get(key.removeprefix(ABOUT_PRICES), (answer,))):
            raise InputError(f"must be {' or '.join(choices)}, not {shown(answer)}", _flag(key).strip())
    refuse_overwriting(output, file, flags.get("prices"), flags.get("tariff"))
    settings = _settings(dict(flags), answers)
    pasted = file == "-"
    source = decode(sys.stdin.buffer.read(), file, answers.get("encoding"))[0] if pasted else Path(file)
    imported = import_file(source, settings)
    if imported.instance:
        write_json(output, imported.instance.document())
    if session.as_json:
        say_json(_document(imported, output))
    elif imported.instance:
        _say_notes(imported.notes)
        say(f"Wrote {imported.instance.name} to {output}")
    if imported.error:
        tell("\n".join(_complaints(imported.error)), "red")
    return 2 if imported.error else 0


def _settings(flags: dict[str, Any], answers: Mapping[str, str]) -> ImportSettings:
    columns = {}
    for pair in flags.pop("columns", ()):
        key, equals, heading = pair.partition("=")
        if not equals:
            raise InputError(f"must look like FIELD=HEADING, not {shown(pair)}", "--column")
        columns[key.strip().lower()] = heading.strip()
    if tariff := flags.pop("tariff", None):
        if "prices" in flags:
            raise InputError("give --prices or --tariff, not both")
        flags["prices"] = Tariff.parse(read_json(tariff), str(tariff))
    if (deviation := flags.pop("deviation", None)) is not None:
        if "prices" not in flags or flags.keys() & {"low", "high"}:
            raise InputError("needs --prices or --tariff, and no low or high column", "--deviation")
        flags["outlook"] = _outlook(deviation)
    return ImportSettings(columns=columns, answers=answers, **flags)


def _outlook(deviation: str) -> OutlookSettings:
    if deviation == "history":
        return OutlookSettings(basis="history")
    try:
        percent = cells.parse_number(deviation, units={"%": 1})
        if "%" not in deviation and 0 < percent <= 1:
            raise InputError("could be a share")
    except InputError:
        cause = f'must be a percentage like "20%" or the word "history", not {shown(deviation)}'
        raise InputError(cause, "--deviation") from None
    return OutlookSettings.parse({"basis": "percent", "percent": percent}, "--deviation")


def _flag(key: str) -> str:
    """What goes before the answer to a question."""
    if key.startswith(ABOUT_PRICES):
        key = key.removeprefix(ABOUT_PRICES)
        return _PRICE_FLAGS.get(key, f"--price-{key}") + " "
    return f"--column {key.removeprefix('column:')}=" if key.startswith("column:") else f"--{key} "


def _complaints(error: InputError) -> Iterable[str]:
    """Every mistake, since mending ten at a time is slow."""
    for mistake in error.mistakes:
        if mistake.path == (mistake.place,) and not error.source:
            mistake = Mistake(mistake.cause, place=_PRICE_FLAGS.get(mistake.place, f"--{mistake.place}"))
        yield f"{error.source}: {mistake}" if error.source else str(mistake)
    if isinstance(error, Question):
        yield "Settle it with one of:"
        for answer, label in error.choices.items():
            word = answer if answer.replace("_", "").isalnum() else f'"{answer}"'
            yield f"  {_flag(error.key)}{word}" + (f"  ({label})" if label != answer else "")


def _say_notes(notes: Notes) -> None:
    for title, lines in asdict(notes).items():
        if lines:
            say(title.replace("_", " ").capitalize(), "bold")
        for line in lines:
            say(f"  {line}")


def _document(imported: Imported, output: Path) -> dict[str, Any]:
    preview, asked = imported.preview, imported.question
    return {
        "file": str(output) if imported.instance else None,
        "kind": imported.kind,
        "name": imported.instance and imported.instance.name,
        "columns": {key: preview.headings[at] for key, at in preview.mapping.items()} if preview else {},
        **asdict(imported.notes),
        "mistakes": [{"place": mistake.place, "cause": mistake.cause} for mistake in imported.mistakes],
        "question": asked
        and {"wording": str(asked), "flag": _flag(asked.key).strip(), "choices": asked.choices},
    }
