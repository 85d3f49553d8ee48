"""Scholl's bin packing files: the number of items, the capacity of a bin, and each item's size."""

from pathlib import Path

from core.sprints.model import Sprints
from storage.formats.imports import ImportSettings, Notes
from storage.formats.projects.network_file import read_lines
from storage.formats.sprints.horizon import note_defaults, sprint_count


def read(path: Path, settings: ImportSettings, notes: Notes) -> Sprints:
    lines = read_lines(path)
    first, *rest = ((line, word) for line in lines for word in line.text.split())
    if not (count := first[0].count(first[1], "the number of items")):
        raise first[0].error("there must be at least one item")
    if len(rest) <= count:
        raise lines[-1].error(f"the file ends after {max(len(rest) - 1, 0):,} of its {count:,} items")
    if len(rest) > count + 1:
        raise rest[count + 1][0].error(f"the file goes on after the last of its {count:,} items")
    amounts = []
    for number, (line, word) in enumerate(rest):
        what = f"the size of item {number}" if number else "the capacity"
        amounts.append(line.amount(word, what))
        if not amounts[-1]:
            raise line.error(f"{what} must be more than 0")
    capacity, *sizes = amounts
    notes.understood.append(f"{count:,} items as activities named by number, in sprints of {capacity:g}.")
    document = {
        "name": path.stem,
        "sprints": sprint_count(settings, notes, count),
        "capacity": capacity,
        "activities": [{"name": str(number), "duration": size} for number, size in enumerate(sizes, 1)],
    }
    note_defaults(settings, notes, "capacity", "start", "slot", "timezone")
    return Sprints.parse(document, str(path))
