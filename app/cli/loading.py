"""Loads a command's FILE."""

from pathlib import Path

from app.cli.output import tell
from app.sources import Loaded, load
from core.errors import InputError


def load_and_tell(file: str) -> Loaded:
    """What was assumed, rounded or left out goes to standard error."""
    loaded = load(file)
    for note in loaded.notes:
        tell(note)
    return loaded


def refuse_overwriting(output: Path | None, *inputs: str | Path | None) -> None:
    for read in inputs:
        if read and output and output.exists() and Path(read).exists() and output.samefile(read):
            raise InputError("is being read; write the instance to another file", str(output))
