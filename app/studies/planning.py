"""From a study's definition to its trials in the workspace. Nothing is stored unless all of it makes sense."""

from __future__ import annotations

import glob
import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import resources
from app.catalog import kind_named, parse_instance
from app.requests import Request
from app.sources import load
from app.studies.definition import MOST_RUNS, InstanceSet, Study, combinations, grid_size
from core.errors import InputError, Mistake
from core.instances import Instance
from core.instances.record import shown
from storage.formats.text import read_head
from storage.formats.toml_file import read_toml
from storage.records import RevisionRecord, RunSettings, Trial

if TYPE_CHECKING:
    from storage.workspace import Workspace

_BUNDLED = Path(resources.__file__).parent / "studies"
_RESULT = re.compile(rb'\s*\{\s*"(study|run)": \d')


class _Case(NamedTuple):
    """An instance under its name in the study. `origin` is its revision, or the source to store it under."""

    label: str
    family: str
    instance: Instance
    origin: RevisionRecord | str | None


def bundled_studies() -> dict[str, Study]:
    return {file.stem: Study.parse(read_toml(file)) for file in sorted(_BUNDLED.glob("*.toml"))}


def plan_file(workspace: Workspace, file: str) -> int:
    """The study in a file or, if there is no such file, the bundled one of that name. Returns its id."""
    path, source = Path(file), os.path.realpath(file)
    if not os.path.lexists(file):
        if file not in (names := sorted(each.stem for each in _BUNDLED.glob("*.toml"))):
            raise InputError(f"there is no such file; the bundled studies are {', '.join(names)}", file)
        path, source = _BUNDLED / f"{file}.toml", f"example:{file}"
    study = Study.parse({"name": path.stem} | read_toml(path), file)
    try:
        return plan(workspace, study, path.parent, source)
    except InputError as error:
        raise InputError(error.mistakes, file) from None


def plan(workspace: Workspace, study: Study, folder: Path = Path(), source: str | None = None) -> int:
    """Store a study, and return its id. Files are looked for from `folder`."""
    files, total = [], 0
    for index, each in enumerate(study.instances):
        with _at(f"instances[{index}]"):
            files.append([file for pattern in each.files for file in _matching(pattern, folder)])
        total += max(1, len(files[-1]) + len(each.stored)) * grid_size(each.options) * study.runs_per_instance
    if total > MOST_RUNS:
        raise InputError(f"makes {total:,} runs, but the limit is {MOST_RUNS:,}")
    cases: list[_Case] = []
    for index, each in enumerate(study.instances):
        with _at(f"instances[{index}]"):
            cases += _cases(workspace, each, files[index])
    if len(kinds := dict.fromkeys(case.instance.kind for case in cases)) > 1:
        raise InputError([Mistake(f"must be of one kind, not {' and '.join(kinds)}", place="instances")])
    variants = _variants(study, cases[0].instance.kind)
    _check_ranking(study, cases[0].instance, front=any(each.front for each in variants.values()))
    trials: list[Trial] = []
    for label, case in zip(_distinct([case.label for case in cases]), cases, strict=True):
        revision = case.origin
        if not isinstance(revision, RevisionRecord):
            revision = workspace.add_instance(case.instance.document(), revision)
        trials += (
            Trial(revision, replace(settings, seed=seed), label, case.family, variant)
            for seed in study.seeds
            for variant, settings in variants.items()
        )
    return workspace.studies.save(study.document(), source, trials)


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        places = (": ".join(filter(None, [place, error.source, each.place])) for each in error.mistakes)
        raise InputError(replace(m, place=at) for m, at in zip(error.mistakes, places, strict=True)) from None


def _matching(pattern: str, folder: Path) -> list[str]:
    """A name that is neither a file nor a pattern is left for the examples. Patterns pass over exported results."""
    if "\0" in pattern:
        raise InputError(f"{shown(pattern)} is not the name of a file")
    pattern = os.path.expanduser(os.path.expandvars(pattern))  # noqa: PTH111 (`Path` raises on odd names)
    if os.path.lexists(folder / pattern):
        return [str(folder / pattern)]
    if glob.escape(pattern) == pattern:
        return [str(folder / pattern) if Path(pattern).suffix else pattern]
    if not (found := sorted(glob.glob(pattern, root_dir=folder, recursive=True))):  # noqa: PTH207
        raise InputError(f"no file matches {folder / pattern}")
    return [str(folder / name) for name in found if not _RESULT.match(read_head(folder / name))]


def _cases(workspace: Workspace, chosen: InstanceSet, files: Sequence[str]) -> Iterator[_Case]:
    given = [
        _Case(Path(file).name, chosen.label, (each := load(file)).instance, each.source) for file in files
    ]
    for record in map(workspace.instance, chosen.stored):
        instance = parse_instance(workspace.document(record.revision.id), record.name)
        given.append(_Case(record.name, chosen.label, instance, record.revision))
    if chosen.generate is None:
        if chosen.options or not given:
            raise InputError(
                "has options, but no kind to generate" if chosen.options else "names no instance"
            )
        yield from given
        return
    kind = kind_named(chosen.generate)
    if others := [case.label for case in given if case.instance.kind != kind.name]:
        raise InputError(f"is not a {kind.name} instance", others[0])
    for values in combinations(chosen.options):
        options = kind.generator_options.parse(values, "options")
        family = _label(chosen.label, {key: v for key, v in values.items() if key != "seed"}, chosen.options)
        made = [(case.label, kind.offered("extend")(case.instance, options)) for case in given]
        for name, instance in made or [(chosen.label, kind.generate(options))]:
            label = _label(name, values, chosen.options) or instance.name
            yield _Case(label, family, instance.changed(name=label), None)


def _variants(study: Study, kind: str) -> dict[str, RunSettings]:
    anything, labels, found = RevisionRecord(0, 0, kind, 0), [], []
    for index, method in enumerate(study.methods):
        seconds = study.time_limit if method.time_limit is None else method.time_limit
        limits = seconds or None, max(study.seeds), method.threads or study.threads
        for options in combinations(method.options):
            for overrides in combinations(method.overrides):
                backend = method.backend or study.backend
                request = Request(anything, method.name, options, overrides, *limits, backend, study.front)
                with _at(f"methods[{index}]"):
                    found.append(request.resolve()[1])
                grid = method.options | method.overrides
                labels.append(_label(method.label or method.name, options | overrides, grid))
    return dict(zip(_distinct(labels), found, strict=True))


def _check_ranking(study: Study, instance: Instance, front: bool) -> None:
    if front and (study.evaluate or study.rank_by):
        raise InputError("fronts are compared by their indicators; leave out evaluate and rank_by")
    known = [criterion.key for criterion in kind_named(instance.kind).comparer.criteria(instance)]
    if study.rank_by not in (None, *known):
        raise InputError([Mistake(f"must be one of {', '.join(known)}", place="rank_by")])


def _label(name: str, values: Mapping[str, Any], grid: Mapping[str, Sequence[Any]]) -> str:
    """The name, and the values that tell this combination from the others."""
    texts = {key: value if isinstance(value, str) else json.dumps(value) for key, value in values.items()}
    return " ".join([name, *(f"{key}={text}" for key, text in texts.items() if len(grid[key]) > 1)]).strip()


def _distinct(labels: Sequence[str]) -> list[str]:
    taken: dict[str, None] = {}
    counts: Counter[str] = Counter()
    for label in labels:
        numbered = label
        while numbered in taken:
            counts[label] += 1
            numbered = f"{label} ({counts[label] + 1})"
        taken[numbered] = None
    return list(taken)
