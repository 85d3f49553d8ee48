"""TOML files, in any encoding, with mistakes reported by line and column."""

import re
import tomllib
from pathlib import Path
from typing import Any

from core.errors import InputError, Mistake
from storage.formats.text import read_text

MOST_CHARACTERS = 1_000_000
MOST_KEY_PARTS = 32

_DEEP_KEY = re.compile(
    rf"""(?m)^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){{{MOST_KEY_PARTS}}}"""
)


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path)
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"is longer than the limit of {MOST_CHARACTERS:,} characters", str(path))
    if _DEEP_KEY.search(text):  # The parser's memory grows with the square of their number.
        raise InputError(f"has a key of more than {MOST_KEY_PARTS} parts", str(path))
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).removesuffix(")").rpartition(" (at ")
        hint = "; write a Windows path in single quotes" * bool(re.search(r"hex value|Unescaped", cause))
        mistake = Mistake(f"not valid TOML: {cause[:1].lower()}{cause[1:]}{hint}", place=place)
        raise InputError([mistake], str(path)) from None
    except RecursionError:
        raise InputError("brackets are nested too deep", str(path)) from None
    except ValueError:
        raise InputError("holds a number with thousands of digits", str(path)) from None
