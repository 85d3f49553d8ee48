"""JSON files, with mistakes reported by line and column."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from core.errors import InputError, Mistake
from core.instances.record import shown
from storage.formats.text import read_text, require_few, write_text

MOST_DEPTH = 32
MOST_TEXTS = 3_000_000
"""Texts, keys, lists and objects together."""

# The tokens that the standard parser accepts but must not, and those needed to place them.
_TOKEN = re.compile(r'("[^"\\]*+(?:\\.[^"\\]*+)*+"?)(\s*+:)?|[][{}]|NaN|Infinity', re.DOTALL)

_HINTS = {
    "'": "text needs straight double quotes",
    "“": "text needs straight double quotes",
    "”": "text needs straight double quotes",
    "„": "text needs straight double quotes",
    "/": "JSON has no comments",
    "#": "JSON has no comments",
    "\xa0": "this is a non-breaking space; use a plain one",
}


def read_json(path: Path) -> Any:
    return parse_json(read_text(path), str(path))


def parse_json(text: str, source: str) -> Any:
    if not text.strip():
        raise InputError("the file is empty", source)
    require_few(text.count(","), "values", source)
    require_few(
        text.count('"') // 2 + text.count("[") + text.count("{"),
        "texts, lists and objects",
        source,
        MOST_TEXTS,
    )
    try:
        for position, cause in _refusals(text):
            raise json.JSONDecodeError(cause, text, position)
        return json.loads(text)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError([Mistake(_cause(error), place=place)], source) from None
    except ValueError:
        raise InputError("holds a number with thousands of digits", source) from None


def _refusals(text: str) -> Iterator[tuple[int, str]]:
    open_keys: list[set[str]] = []
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token in ("[", "{"):
            open_keys.append(set())
            if len(open_keys) > MOST_DEPTH:
                yield match.start(), f"brackets are nested more than {MOST_DEPTH} deep"
        elif token in ("NaN", "Infinity"):
            yield match.start(), f"{token} is not allowed; numbers must be finite"
        elif not open_keys:
            return  # Not an object or a list; the parser or the model says so.
        elif token in ("]", "}"):
            open_keys.pop()
        elif match[2]:
            try:
                key = json.loads(match[1])
            except ValueError:
                return  # The parser stops here or earlier.
            if key in open_keys[-1]:
                yield match.start(), f"the key {shown(key)} appears twice in one object"
            open_keys[-1].add(key)


def _cause(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip(" \t\n")
    if not rest:
        return "the file ends before its brackets are closed"
    if "trailing comma" in error.msg or (before.endswith(",") and rest[0] in "]}"):
        return "a comma must not come before a closing bracket"
    if error.msg.startswith(("Expecting", "Extra")):
        if rest[0] in _HINTS:
            return f"not valid JSON: {_HINTS[rest[0]]}"
        return f"not valid JSON: {error.msg.lower()}, found {shown(rest[:20].splitlines()[0])}"
    if error.msg.startswith(("Invalid", "Unterminated")):
        return f"not valid JSON: {error.msg.lower().removesuffix(' at').removesuffix(' starting')}"
    return error.msg


def write_json(path: Path, document: Any) -> None:
    write_text(path, format_json(document) + "\n")


def format_json(value: Any, indent: str = "") -> str:
    """Indented for editing by hand, but with each list of plain values on one line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{format_json(key)}: {format_json(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        return "[\n" + ",\n".join(inner + format_json(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
