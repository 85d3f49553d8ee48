"""Reads the values of flags that have a syntax of their own."""

import csv
import json
from collections.abc import Iterable
from typing import Any

from core.errors import InputError
from core.instances.record import shown


def parse_options(pairs: Iterable[str]) -> dict[str, Any]:
    """`KEY=VALUE` pairs. A value is JSON if it reads as such, else text; an empty one is null."""
    options = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not (equals and key.strip()):
            raise InputError(f"must look like KEY=VALUE, not {shown(pair)}", "--option")
        try:
            value = json.loads(text or "null")
        except (ValueError, RecursionError):
            value = text
        options[key.strip().replace("-", "_")] = value
    return options


def parse_names(text: str) -> list[str]:
    """Names as in a line of CSV, so that one with a comma goes in double quotes."""
    try:
        return next(csv.reader([text], skipinitialspace=True, strict=True))
    except csv.Error:
        cause = """has a stray quote or line break; quote a name with a comma like this: 'A,"B, part 2",C'"""
        raise InputError(cause, "--order") from None
