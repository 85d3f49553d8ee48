"""PSPLIB and MMLIB files, and those of Rodríguez-Ballesteros, which add costs and capacities by slot."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from core.instances.record import shown
from core.project.model import Project
from core.wording import counted
from storage.formats.imports import ImportSettings, Notes
from storage.formats.projects.network_file import Job, Line, one_after_another, project_of, read_lines

_INFORMATION, _LINKS, _MODES = "PROJECT INFORMATION", "PRECEDENCE RELATIONS", "REQUESTS/DURATIONS"
_CAPACITIES, _BY_SLOT, _COSTS = "RESOURCEAVAILABILITIES", "TIMEDEPRESOURCEAVAILABILITIES", "RESOURCECOSTS"
_RESOURCE = re.compile(r"\b([RND]) ?(\d+)\b", re.I)


def _letters(text: str) -> str:
    return re.sub(r"[\s:/]", "", text).upper()


_TITLES = {_letters(title): title for title in (_INFORMATION, _LINKS, _MODES, _CAPACITIES, _BY_SLOT, _COSTS)}


class _Section(NamedTuple):
    """`lines` begin with the row of headings."""

    title: Line
    lines: list[Line]

    @property
    def rows(self) -> list[Line]:
        return self.lines[1:]

    @property
    def end(self) -> Line:
        return (self.lines or [self.title])[-1]

    def resources(self, known: Sequence[str] | None = None) -> list[str]:
        if not self.lines:
            raise self.title.error("the row of headings is missing below this line")
        heading = self.lines[0]
        names = [f"{letter.upper()}{number}" for letter, number in _RESOURCE.findall(heading.text)]
        for index, name in enumerate(names):
            if name in names[:index]:
                raise heading.error(f"{name} is named twice")
            if known is not None and name not in known:
                raise heading.error(f"{name} is not among the resources of {_MODES}")
            if name.startswith("D"):
                raise heading.error(f"{name} is doubly constrained; write it as one R and one N resource")
        if known and not names:
            raise heading.error('must name the resources, like "R 1  R 2"')
        return names


def read(path: Path, settings: ImportSettings, notes: Notes) -> Project:
    lines = read_lines(path)
    header, sections = _split(lines)
    for title in (_LINKS, _MODES, *[_CAPACITIES] * (_BY_SLOT not in sections)):
        if title not in sections:
            raise lines[-1].error(f"the file ends without a section {title}")
    if (_stated(header, "projects") or 1) > 1:
        raise header["projects"].error("a file can hold only one project")
    names = sections[_MODES].resources()
    jobs = _jobs(sections[_LINKS], sections[_MODES], names, _stated(header, "jobs"))
    resources: dict[str, dict[str, Any]] = {n: {"name": n, "consumable": n[0] == "N"} for n in names}
    for name, capacity in _capacities(sections.get(_CAPACITIES), names).items():
        resources[name]["capacity"] = capacity
    release, horizon = _release(sections.get(_INFORMATION)), _stated(header, "horizon")
    if tables := {title: sections[title] for title in (_BY_SLOT, _COSTS) if title in sections}:
        series = {title: _series(section, names, title == _COSTS) for title, section in tables.items()}
        horizon = _covered(
            horizon, {title: (tables[title], len(rows)) for title, rows in series.items()}, notes
        )
        for title, rows in series.items():
            for name in rows[0]:
                resources[name]["price" if title == _COSTS else "capacity"] = [
                    r[name] for r in rows[:horizon]
                ]
    else:
        enough = release + one_after_another(jobs)
        if horizon is not None and horizon < enough:
            notes.assumed.append(
                f"The horizon is {enough} slots, not the stated {horizon}, so that every order fits."
            )
        horizon = max(horizon or 0, enough)
    for name, resource in resources.items():
        if "capacity" not in resource:
            raise sections.get(_CAPACITIES, sections[_MODES]).end.error(f"there is no capacity for {name}")
    return project_of(path, jobs, list(resources.values()), horizon, settings, notes, release)


def _split(lines: Sequence[Line]) -> tuple[dict[str, Line], dict[str, _Section]]:
    """The header's lines by their first word, and the sections by title."""
    header: dict[str, Line] = {}
    sections: dict[str, _Section] = {}
    current = None
    for line in lines:
        if title := _TITLES.get(_letters(line.text)):
            if title in sections:
                raise line.error(f"{title} has already begun in line {sections[title].title.number}")
            current = sections[title] = _Section(line, [])
        elif not line.text.strip("*-"):
            continue
        elif current:
            current.lines.append(line)
        elif word := re.match(r"([a-z]+).*:", line.text, re.I):
            header[word[1].lower()] = line
    return header, sections


def _unknown(word: str) -> bool:
    return not word.strip("xX")


def _stated(header: dict[str, Line], key: str) -> int | None:
    if key not in header or _unknown(word := header[key].text.rpartition(":")[2].strip()):
        return None
    return header[key].count(word, shown(key))


def _release(section: _Section | None) -> int:
    if section and section.rows and len(words := section.rows[0].text.split()) > 2 and not _unknown(words[2]):
        return section.rows[0].count(words[2], "the release date")
    return 0


def _expect(line: Line, word: str, what: str, number: int) -> None:
    if line.count(word, f"the number of the {what}") != number:
        raise line.error(f"{what} {number} should come next, not {what} {word}")


def _jobs(links: _Section, modes: _Section, names: Sequence[str], stated: int | None) -> list[Job]:
    size = len(links.rows)
    if not size or stated not in (None, size):
        cause = f"{_LINKS} lists {counted(size, 'job')}"
        raise links.end.error(cause + (f", but the header says {stated}" if stated else ""))
    jobs, rows = [], iter(modes.rows)
    for number, line in enumerate(links.rows, 1):
        if len(words := line.text.split()) < 3:
            raise line.error("needs a job's number, its number of modes and its number of successors")
        _expect(line, words[0], "job", number)
        if (count := line.count(words[2], "the number of successors")) != len(words) - 3:
            raise line.error(
                f"job {number} should have {counted(count, 'successor')}, but lists {len(words) - 3}"
            )
        if not (count := line.count(words[1], "the number of modes")):
            raise line.error(f"job {number} needs at least one mode")
        jobs.append(Job([line.successor(word, number, size) for word in words[3:]]))
        for mode in range(1, count + 1):
            if (row := next(rows, None)) is None:
                raise modes.end.error(f"{_MODES} ends before mode {mode} of job {number}")
            jobs[-1].modes.append(_mode(row, number, mode, names))
    if extra := next(rows, None):
        raise extra.error(f"{_MODES} goes on after the last mode of the last job")
    return jobs


def _mode(line: Line, job: int, mode: int, names: Sequence[str]) -> tuple[int, list[float]]:
    """Only a job's first mode needs to begin with the job's number."""
    words = line.text.split()
    if mode == 1 or (len(words) == len(names) + 3 and words[0] == str(job)):
        _expect(line, words.pop(0), "job", job)
    if len(words) != len(names) + 2:
        raise line.error(
            f"mode {mode} of job {job} needs its number, a duration and {counted(len(names), 'use')}"
        )
    _expect(line, words[0], "mode", mode)
    use = [line.amount(word, f"the use of {name}") for name, word in zip(names, words[2:], strict=True)]
    return line.count(words[1], "the duration"), use


def _capacities(section: _Section | None, known: Sequence[str]) -> dict[str, float]:
    if section is None or not known:
        return {}
    names = section.resources(known)
    if not section.rows:
        raise section.end.error("the capacities are missing below this line")
    if len(section.rows) > 1:
        raise section.rows[1].error(f"{shown(section.rows[1].text)} is not a section that Ballast reads")
    line = section.rows[0]
    if len(words := line.text.split()) != len(names):
        raise line.error(f"needs a capacity for each of {', '.join(names)}")
    given = zip(names, words, strict=True)
    return {name: line.amount(word, f"the capacity of {name}") for name, word in given if not _unknown(word)}


def _series(section: _Section, known: Sequence[str], costs: bool) -> list[dict[str, float]]:
    """A row for each slot. The file may count them from 0 or from 1."""
    names, what = section.resources(known), "cost" if costs else "capacity"
    if not costs and (consumable := next((name for name in names if name[0] == "N"), None)):
        raise section.lines[0].error(f"{consumable} is a consumable, so its capacity cannot vary")
    lines = [line for line in section.rows if not line.text.lower().startswith("pattern")]
    if not lines or not names:
        raise section.end.error(f"there is no {what} below this line")
    rows = []
    for slot, line in enumerate(lines, int(lines[0].text.split()[0] == "1")):
        first, *words = line.text.split()
        _expect(line, first, "slot", slot)
        if len(words) != len(names):
            raise line.error(f"needs a {what} for each of {', '.join(names)}")
        rows.append(
            {n: line.amount(w, f"the {what} of {n}", costs) for n, w in zip(names, words, strict=True)}
        )
    return rows


def _covered(stated: int | None, tables: dict[str, tuple[_Section, int]], notes: Notes) -> int:
    """The horizon, for which every table by slot must have its rows."""
    horizon = stated or min(slots for _, slots in tables.values())
    for title, (section, slots) in tables.items():
        if slots < horizon:
            raise section.end.error(
                f"{title} ends after {counted(slots, 'slot')}, but the horizon has {horizon}"
            )
        if slots > horizon:
            notes.left_out.append(
                f"{title} has {counted(slots - horizon, 'row')} beyond the horizon of {horizon}."
            )
    return horizon
