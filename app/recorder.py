"""Keeps a run's best solution or front, its bound, trace and log, and saves them as they improve."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Protocol

from app.events import Detailed
from core.errors import WorkspaceError
from core.instances import Record
from core.solving import (
    Bounded,
    Event,
    Extended,
    Front,
    Improved,
    Phase,
    Point,
    Result,
    Status,
    StopReason,
    relative_gap,
)
from storage.records import Document, LogLine, TracePoint

SAVE_EVERY = 1.0
"""Bounds and log lines wait this long. A solution is saved before anyone is shown it."""

_Positions = dict[tuple[tuple[float, ...], bool], int]


class Store(Protocol):
    """The workspace, or what stands in for it on another machine."""

    def save_run(
        self,
        run_id: int,
        result: Result[Document],
        trace: Sequence[TracePoint],
        log: Sequence[LogLine],
        *,
        points: Mapping[int, Point | None],
        final: bool,
    ) -> None: ...


class Recorder:
    def __init__(self, workspace: Store, run_id: int) -> None:
        self._workspace, self._run_id = workspace, run_id
        self._objective: float | None = None
        self._bound: float | None = None
        self._seconds = 0.0
        self._saved = time.monotonic()
        self._details: Document = {}
        self._front = Front()
        self._positions: _Positions = {}  # Of the saved points.
        # Not saved yet:
        self._extended = self._detailed = False
        self._solution: Record | None = None
        self._trace: list[TracePoint] = []
        self._log: list[LogLine] = []

    def note(self, event: Event | Detailed) -> None:
        if isinstance(event, Detailed):
            self._details, self._detailed = event.details, True
            return
        self._seconds = max(self._seconds, event.seconds)
        if isinstance(event, Extended):
            self._extended |= self._front.add(event.point)
            return
        if isinstance(event, Improved):
            self._objective, self._solution = event.objective, event.solution
        elif isinstance(event, Bounded):
            self._bound = event.bound
        else:
            self._log.append(LogLine(self._seconds, event.name if isinstance(event, Phase) else event.text))
            return
        if self._objective is not None and self._bound is not None:
            self._bound = min(self._bound, self._objective)
        self._trace.append(TracePoint(self._seconds, self._objective, self._bound))

    def save_if_due(self) -> None:
        waited = time.monotonic() - self._saved >= SAVE_EVERY
        if (
            self._solution is not None
            or self._extended
            or (waited and (self._trace or self._log or self._detailed))
        ):
            with suppress(WorkspaceError):  # Nothing is dropped, and the final save reports what persists.
                self._save(self.so_far(StopReason.INTERRUPTED, self._seconds), final=False)

    def so_far(self, stopped_by: StopReason, seconds: float, reason: str | None = None) -> Result[Any]:
        """The result of a run whose method did not return one."""
        status = Status.UNKNOWN if self._objective is None and not self._front else Status.FEASIBLE
        if relative_gap(self._objective, self._bound) == 0 and stopped_by is not StopReason.ERROR:
            status = Status.OPTIMAL
        return Result(status, stopped_by, self._objective, self._bound, seconds, None, reason, self._details)

    def distrust_proofs(self) -> None:
        """A method that failed a check has proved nothing."""
        points, self._front, self._bound = self._front.points, Front(), None
        for point in points:
            self._extended |= self._front.add(point._replace(proved=False))

    def finish(self, result: Result[Any]) -> None:
        if result.objective is not None or result.bound is not None:
            self._trace.append(TracePoint(max(self._seconds, result.seconds), result.objective, result.bound))
        self._save(replace(result, details=self._details | result.details), final=True)

    def _save(self, result: Result[Any], final: bool) -> None:
        self._saved = time.monotonic()
        result = replace(result, solution=None if self._solution is None else self._solution.document())
        positions, changes = self._front_changes()
        self._workspace.save_run(self._run_id, result, self._trace, self._log, points=changes, final=final)
        self._solution, self._trace, self._log, self._positions = None, [], [], positions
        self._extended = self._detailed = False

    def _front_changes(self) -> tuple[_Positions, dict[int, Point | None]]:
        """Where each point will be stored, and what to write for that: only what came and went."""
        if not self._extended:
            return self._positions, {}
        points = {(point.objectives, point.proved): point for point in self._front.points}
        positions = {key: position for key, position in self._positions.items() if key in points}
        changes: dict[int, Point | None] = dict.fromkeys({*self._positions.values()} - {*positions.values()})
        first = max(self._positions.values(), default=0) + 1
        for position, key in enumerate([key for key in points if key not in positions], first):
            positions[key] = position
            changes[position] = points[key]._replace(solution=points[key].solution.document())
        return positions, changes
