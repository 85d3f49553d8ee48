"""Everything that the commands print goes through here, so that users' text stays text."""

import io
import json
import os
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

# Control characters, lone surrogates and the marks that reorder text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_ASCII = str.maketrans({"…": "...", "−": "-", "–": "-", "█": "#", "·": ".", "Γ": "gamma", "€": "EUR "})


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader that has seen enough changes neither the run nor the exit status."""
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


out = _Console(markup=False, emoji=False, highlight=False)
err = _Console(markup=False, emoji=False, highlight=False, stderr=True)


def tolerate_any_encoding() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def plain(text: str) -> str:
    """Text on one line, with anything that a terminal would act on spelled out."""
    text = _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
    return text if out.encoding.startswith("utf") else text.translate(_ASCII)


def say(text: str = "", style: str = "", console: Console = out) -> None:
    """Lines are left for the terminal to wrap, so that paths and commands can be copied."""
    console.print(Text(plain(text), style), soft_wrap=True)


def say_lines(text: str, style: str = "", console: Console = out) -> None:
    for line in text.split("\n"):
        say(line, style, console)


def tell(text: str, style: str = "") -> None:
    say_lines(text, style, err)


def say_json(value: Any) -> None:
    out.out(json.dumps(value, allow_nan=False))


def say_table(rows: Iterable[Sequence[str]], styles: Sequence[str] = (), header: Sequence[str] = ()) -> None:
    """Aligned columns that are never cut short, and quick for thousands of rows."""
    lines = [[plain(cell) for cell in row] for row in [*([header] if header else []), *rows]]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for number, line in enumerate(lines):
        text = Text("  ")
        for index, (cell, width) in enumerate(zip(line, widths, strict=True)):
            style = "dim" if header and not number else styles[index] if index < len(styles) else ""
            text.append(cell + " " * (width - cell_len(cell) + 2), style)
        text.rstrip()
        out.print(text, soft_wrap=True)
