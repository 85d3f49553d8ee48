"""Fronts side by side, on the same data and with indicators on one scale."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from app.catalog import kind_named
from app.comparison import PATIENCE, settings_of
from app.results import best_solution, run_document, solved_instance, stored_front
from core.evolution.indicators import TITLES, compare_fronts
from core.instances import Instance
from core.solving import Front, Point
from core.wording import MISSING, elapsed
from storage.records import Document, RunRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace


class FrontEntry(NamedTuple):
    """A run as it is stored, with the instance that it solved. A single plan is a front of one point."""

    run: RunRecord
    instance: Instance
    points: tuple[Point, ...]


class FrontRow(NamedTuple):
    """`points` are as they work out on the common data, where `unfit` others break a rule."""

    run: RunRecord
    points: tuple[Point, ...]
    unfit: int
    indicators: Mapping[str, float]

    @property
    def problem(self) -> str:
        if self.unfit:
            return f"{self.unfit:,} of its plans {'does' if self.unfit == 1 else 'do'} not fit the data."
        return self.run.caveat if self.points else "This run has no plan."


@dataclass(frozen=True)
class FrontComparison:
    """`instance` is the common footing."""

    instance: Instance
    rows: tuple[FrontRow, ...]

    @property
    def reference(self) -> tuple[Point, ...]:
        """The points that no run beats."""
        return _undominated([point for row in self.rows for point in row.points])

    @property
    def header(self) -> tuple[str, ...]:
        return ("Run", *(each.title for each in TITLES.values()), "Method", "Status", "Time")

    def best(self, row: FrontRow) -> list[str]:
        """The indicators on which no other run is better. A lone value beats nothing."""
        keys = []
        for key, value in row.indicators.items():
            column = [each.indicators[key] for each in self.rows if key in each.indicators]
            if len(column) > 1 and math.isclose(value, (max if TITLES[key].more_is_better else min)(column)):
                keys.append(key)
        return keys

    def cells(self, row: FrontRow) -> tuple[str, ...]:
        best = self.best(row)
        values = (
            f"{row.indicators[key]:,.5g}{' *' * (key in best)}" if key in row.indicators else MISSING
            for key in TITLES
        )
        run = row.run
        return (str(run.id), *values, run.settings.method, run.status.value, elapsed(run.seconds))

    def problems(self) -> list[str]:
        return [f"Run {row.run.id}: {row.problem}" for row in self.rows if row.problem]

    def document(self) -> Document:
        """The result of `compare --json`."""
        return {
            "kind": self.instance.kind,
            "name": self.instance.name,
            **settings_of(self.instance),
            "criteria": [{"key": key, **title._asdict()} for key, title in TITLES.items()],
            "reference_front": [point.objectives for point in self.reference],
            "runs": [
                run_document(row.run)
                | {
                    "values": {key: row.indicators.get(key) for key in TITLES},
                    "best": self.best(row),
                    "objectives": [point.objectives for point in row.points],
                    "problem": row.problem or None,
                }
                for row in self.rows
            ],
        }


def read_front_entry(workspace: Workspace, run: RunRecord) -> FrontEntry:
    instance, points = solved_instance(workspace, run), stored_front(workspace, run)
    if solution := best_solution(workspace, run):
        points = (_placed(instance, solution),)
    return FrontEntry(run, instance, points)


def compare_front_runs(instance: Instance, entries: Sequence[FrontEntry]) -> FrontComparison:
    """Call this in a worker, since plans of other data are evaluated anew with the kind's solvers."""
    rows = [_on_footing(instance, entry) for entry in entries]
    fronts = [np.array([point.objectives for point in row.points]) for row in rows if row.points]
    found = iter(compare_fronts(fronts) if fronts else ())
    for index, row in enumerate(rows):
        if row.points:
            defined = {key: float(value) for key, value in next(found).items() if np.isfinite(value)}
            rows[index] = row._replace(indicators=defined)
    return FrontComparison(instance, tuple(rows))


def _on_footing(instance: Instance, entry: FrontEntry) -> FrontRow:
    if entry.instance == instance:
        return FrontRow(entry.run, entry.points, 0, {})
    solutions = [point.solution for point in entry.points]
    assessed = kind_named(instance.kind).comparer.assess(instance, solutions, PATIENCE)
    points = [_placed(instance, each.solution) for each in assessed if each.solution]
    return FrontRow(entry.run, _undominated(points), len(solutions) - len(points), {})


def _placed(instance: Instance, solution: object) -> Point:
    values = kind_named(instance.kind).offered_fronts().values(instance, solution)
    return Point(tuple(map(float, values)), solution)


def _undominated(points: Sequence[Point]) -> tuple[Point, ...]:
    front = Front()
    for point in points:
        front.add(point)
    return front.points
