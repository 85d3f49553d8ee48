"""Keeps a run's best solution, bound, trace and log, and saves them as they improve."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from core.errors import WorkspaceError
from core.instances import Record
from core.solving import Bounded, Event, Improved, Phase, Result, Status, StopReason, relative_gap
from storage.records import Document, LogLine, TracePoint

if TYPE_CHECKING:
    from storage.workspace import Workspace

SAVE_EVERY = 1.0
"""Bounds and log lines wait this long. A solution is saved before anyone is shown it."""


class Recorder:
    def __init__(self, workspace: Workspace, run_id: int) -> None:
        self._workspace, self._run_id = workspace, run_id
        self._objective: float | None = None
        self._bound: float | None = None
        self._seconds = 0.0
        self._saved = time.monotonic()
        self.details: Document = {}
        # Not saved yet:
        self._solution: Record | None = None
        self._trace: list[TracePoint] = []
        self._log: list[LogLine] = []

    def note(self, event: Event) -> None:
        self._seconds = max(self._seconds, event.seconds)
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
        if self._solution is not None or (waited and (self._trace or self._log)):
            with suppress(WorkspaceError):  # Nothing is dropped, and the final save reports what persists.
                self._save(self.so_far(StopReason.INTERRUPTED, self._seconds), final=False)

    def so_far(self, stopped_by: StopReason, seconds: float, reason: str | None = None) -> Result[Any]:
        """The result of a run whose method did not return one."""
        status = Status.UNKNOWN if self._objective is None else Status.FEASIBLE
        if relative_gap(self._objective, self._bound) == 0 and stopped_by is not StopReason.ERROR:
            status = Status.OPTIMAL
        return Result(status, stopped_by, self._objective, self._bound, seconds, None, reason, self.details)

    def distrust_bound(self) -> None:
        """A method that failed a check has proved nothing."""
        self._bound = None

    def finish(self, result: Result[Any]) -> None:
        if result.objective is not None or result.bound is not None:
            self._trace.append(TracePoint(max(self._seconds, result.seconds), result.objective, result.bound))
        self._save(replace(result, details=self.details | result.details), final=True)

    def _save(self, result: Result[Any], final: bool) -> None:
        self._saved = time.monotonic()
        result = replace(result, solution=None if self._solution is None else self._solution.document())
        self._workspace.save_run(self._run_id, result, self._trace, self._log, final=final)
        self._solution, self._trace, self._log = None, [], []
