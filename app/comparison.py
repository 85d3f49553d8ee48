"""Runs side by side, all evaluated on the same data. The window and `ballast compare` share this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from app.catalog import kind_named
from app.results import best_solution, run_document, solved_instance
from core.comparing import Assessment, Changes, Criterion, Value
from core.errors import InputError
from core.instances import Instance
from core.solving import tolerance
from core.wording import MISSING, elapsed
from storage.records import Document, RunRecord, TracePoint

if TYPE_CHECKING:
    from storage.workspace import Workspace

PATIENCE = 10.0
"""Seconds spent on proving one value, after which it is given as a range."""


class Entry(NamedTuple):
    """A run as it is stored."""

    run: RunRecord
    solution: Any
    trace: tuple[TracePoint, ...]


class Cell(NamedTuple):
    """`number` is what a spreadsheet should hold, where the text is one number."""

    text: str
    number: float | None = None
    best: bool = False


@dataclass(frozen=True)
class Row:
    """`best` has the keys of the criteria on which no row is better. `changes` are from the reference."""

    run: RunRecord
    trace: tuple[TracePoint, ...]
    assessment: Assessment
    best: frozenset[str]
    changes: Changes | None


@dataclass(frozen=True)
class Comparison:
    """`instance` is the common footing. `header` and `cells` are the table that every output shows."""

    instance: Instance
    criteria: tuple[Criterion, ...]
    rows: tuple[Row, ...]

    @property
    def reference(self) -> Row | None:
        """The first row with a plan that fits."""
        return next((row for row in self.rows if row.assessment.solution), None)

    @property
    def header(self) -> tuple[str, ...]:
        titles = (criterion.title for criterion in self.criteria)
        return ("Run", *titles, "Method", "Status", "Own objective", "Bound", "Time")

    def cells(self, row: Row) -> tuple[Cell, ...]:
        run, text = row.run, kind_named(self.instance.kind).objective_text
        return (
            Cell(str(run.id), run.id),
            *(self._value_cell(row, criterion) for criterion in self.criteria),
            Cell(run.settings.method),
            Cell(run.status.value),
            *(Cell(MISSING if v is None else text(self.instance, v), v) for v in (run.objective, run.bound)),
            Cell(elapsed(run.seconds), run.seconds),
        )

    def what_moved(self) -> list[str]:
        first = self.reference
        return [
            f"From run {first.run.id} to run {row.run.id}: {row.changes.sentence}"
            for row in self.rows
            if first and row.changes
        ]

    def document(self) -> Document:
        """The result of `compare --json`."""
        kind, reference = kind_named(self.instance.kind), self.reference
        return {
            "kind": kind.name,
            "name": self.instance.name,
            **settings_of(self.instance),
            "criteria": [{"key": c.key, "title": c.title} for c in self.criteria],
            "reference": reference and reference.run.id,
            "runs": [self._row_document(row) for row in self.rows],
        }

    def _value_cell(self, row: Row, criterion: Criterion) -> Cell:
        if (value := row.assessment.values.get(criterion.key)) is None:
            return Cell(MISSING)
        text = " to ".join(dict.fromkeys(criterion.text(self.instance, end) for end in value))
        return Cell(
            text, value.at_most if value.at_least == value.at_most else None, criterion.key in row.best
        )

    def _row_document(self, row: Row) -> Document:
        values, keys = row.assessment.values, [criterion.key for criterion in self.criteria]
        return run_document(row.run) | {
            "values": {key: values[key].at_most if key in values else None for key in keys},
            "at_least": {key: v.at_least for key, v in values.items() if v.at_least != v.at_most},
            "best": [key for key in keys if key in row.best],
            "problem": row.assessment.problem or None,
            "moved": row.changes and list(row.changes.moved),
            "retimed": row.changes and list(row.changes.retimed),
        }


def settings_of(instance: Instance) -> dict[str, Any]:
    """The instance's own value of everything that can be overridden."""
    parts = kind_named(instance.kind).overridable
    return {key: getattr(getattr(instance, part), key) for key, part in parts.items()}


def read_entry(workspace: Workspace, run: RunRecord) -> Entry:
    return Entry(run, best_solution(workspace, run), tuple(workspace.trace(run.id)))


def common_footing(workspace: Workspace, runs: Sequence[RunRecord], overrides: Mapping[str, Any]) -> Instance:
    """The data as the first run solved it. Raises `InputError` if another run is about something else.

    Other revisions of the same instance always pass: if their plans no longer fit, their rows say so.
    """
    first = runs[0]
    instance, kind = solved_instance(workspace, first), kind_named(first.revision.kind)
    for run in runs[1:]:
        if run.revision.instance_id == first.revision.instance_id:
            continue
        if run.revision.kind != kind.name:
            cause = f"one is a {kind.name} run and the other a {run.revision.kind} run"
        else:
            cause = kind.comparer.mismatch(instance, solved_instance(workspace, run))
        if cause:
            raise InputError(f"runs {first.id} and {run.id} cannot be compared: {cause}")
    return kind.with_overrides(instance, overrides)


def compare(instance: Instance, entries: Sequence[Entry], seconds: float = PATIENCE) -> Comparison:
    """Call this in a worker, since it loads the kind's solvers. Its answer does not."""
    comparer = kind_named(instance.kind).comparer
    assessed = iter(comparer.assess(instance, [e.solution for e in entries if e.solution], seconds))
    assessments = [next(assessed) if e.solution else Assessment(problem=_no_plan(e.run)) for e in entries]
    criteria = tuple(comparer.criteria(instance))
    rivals = {c.key: [a.values[c.key] for a in assessments if c.key in a.values] for c in criteria}
    rows: list[Row] = []
    reference: Any = None
    for entry, assessment in zip(entries, assessments, strict=True):
        best = frozenset(key for key, value in assessment.values.items() if _is_best(value, rivals[key]))
        changes = (
            comparer.changes(reference, assessment.solution) if reference and assessment.solution else None
        )
        reference = reference or assessment.solution
        rows.append(Row(entry.run, entry.trace, assessment, best, changes))
    return Comparison(instance, criteria, tuple(rows))


def _is_best(value: Value, column: Sequence[Value]) -> bool:
    """A range competes with the end that it guarantees. A lone value beats nothing."""
    least = min(rival.at_most for rival in column)
    return len(column) > 1 and value.at_most <= least + tolerance(least)


def _no_plan(run: RunRecord) -> str:
    if run.points:
        return "This run has a front. Keep one of its points to compare that plan."
    return "This run has no plan." if run.stopped_by else "This run has no plan yet."
