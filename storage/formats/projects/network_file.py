"""What the research formats share: numbered jobs with modes and successors, in lines of numbers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from core.errors import InputError, Mistake
from core.instances.record import shown
from core.project.model import Project
from core.wording import counted
from storage.formats.imports import ImportSettings, Notes
from storage.formats.text import read_text, require_few

_UNUSED_SETTINGS = ("start", "horizon", "slot", "timezone", "prices", "gamma")


@dataclass(frozen=True)
class Line:
    source: str
    number: int
    text: str

    def error(self, cause: str) -> InputError:
        return InputError([Mistake(cause, place=f"line {self.number}")], self.source)

    def amount(self, word: str, what: str, signed: bool = False) -> float:
        try:
            value = float(word.replace(",", "."))
        except ValueError:
            value = math.nan
        if not abs(value) < 1e12:
            raise self.error(f"{what} must be a number, not {shown(word)}")
        if value < 0 and not signed:
            raise self.error(f"{what} must not be negative, but is {word}")
        return value

    def count(self, word: str, what: str) -> int:
        if (value := self.amount(word, what)) % 1:
            raise self.error(f"{what} must be a whole number, not {word}")
        return int(value)

    def successor(self, word: str, job: int, jobs: int) -> int:
        if not 1 <= (other := self.count(word, f"a successor of job {job}")) <= jobs:
            raise self.error(f"job {job} has the successor {other}, but the jobs are numbered 1 to {jobs}")
        return other


@dataclass
class Job:
    """A mode is a duration and a use of each resource."""

    successors: list[int]
    modes: list[tuple[int, list[float]]] = field(default_factory=list)


def read_lines(path: Path) -> list[Line]:
    """Those that are not blank. Old files may end in the DOS end-of-file mark."""
    try:
        text = read_text(path)
    except InputError:
        text = read_text(path, "latin-1")  # Only remarks can be outside ASCII, so any code page will do.
    require_few(len(text), "characters", str(path))
    text = text.replace("\x1a", "")
    lines = [Line(str(path), n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise InputError("is empty", str(path))
    return lines


def one_after_another(jobs: Sequence[Job]) -> int:
    """A horizon that rules out no choice of modes."""
    return max(1, sum(max(duration for duration, _ in job.modes) for job in jobs))


def project_of(
    path: Path,
    jobs: Sequence[Job],
    resources: Sequence[Mapping[str, Any]],
    horizon: int,
    settings: ImportSettings,
    notes: Notes,
    release: int = 0,
) -> Project:
    after: list[list[str]] = [[] for _ in jobs]
    for number, job in enumerate(jobs, 1):
        for successor in dict.fromkeys(job.successors):
            after[successor - 1].append(str(number))
    names = [resource["name"] for resource in resources]
    activities = [
        {
            "name": str(number),
            "modes": [
                {"duration": duration, "use": {n: u for n, u in zip(names, use, strict=True) if u}}
                for duration, use in job.modes
            ],
            "after": after[number - 1],
            "release": release,
        }
        for number, job in enumerate(jobs, 1)
    ]
    notes.understood.append(
        f"{counted(len(jobs), 'job')}, named by number, and {counted(len(names), 'resource')}."
    )
    if unused := [key for key in _UNUSED_SETTINGS if getattr(settings, key) is not None]:
        notes.left_out.append(f"These settings do not apply to this format: {', '.join(unused)}.")
    document = {"name": path.stem, "horizon": horizon, "resources": resources, "activities": activities}
    return Project.parse(document, str(path))
