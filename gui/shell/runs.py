"""A run as the window shows it, and how it stands in the planner's words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from app.results import best_solution, solved_instance, stored_front
from core.instances import Instance
from core.solving import Point, Status, StopReason
from gui.theme import Ink
from storage.records import LogLine, RunRecord, TracePoint

if TYPE_CHECKING:
    from storage.workspace import Workspace


@dataclass(frozen=True)
class Run:
    """A snapshot. `instance` is the data as it was solved, with the run's overrides.

    In a run with a `front`, `solution` is the plan of the point whose index is `chosen`.
    """

    record: RunRecord
    instance: Instance
    solution: Any
    trace: tuple[TracePoint, ...]
    log: tuple[LogLine, ...]
    phase: str = ""
    front: tuple[Point, ...] = ()
    chosen: int = 0

    @property
    def ended(self) -> bool:
        return self.record.stopped_by is not None

    def near(self, objectives: Sequence[float] | None) -> Run:
        """With the point chosen that is nearest to these objectives, or else to the best of each."""
        if not self.front:
            return self
        values = np.array([point.objectives for point in self.front])
        target = values.min(axis=0) if objectives is None else np.array(objectives)
        spread = np.ptp(values, axis=0)
        chosen = int(np.square((values - target) / np.where(spread, spread, 1)).sum(axis=1).argmin())
        return replace(self, chosen=chosen, solution=self.front[chosen].solution)


def read_run(workspace: Workspace, run_id: int) -> Run:
    record = workspace.run(run_id)
    instance, solution = solved_instance(workspace, record), best_solution(workspace, record)
    trace, log = tuple(workspace.trace(run_id)), tuple(workspace.log(run_id))
    front = stored_front(workspace, record) if record.settings.front else ()
    return Run(record, instance, solution, trace, log, front=front)


class Standing(NamedTuple):
    text: str
    icon: str
    ink: Ink


_ENDINGS = {
    StopReason.FINISHED: "Finished",
    StopReason.TIME_LIMIT: "Time limit reached",
    StopReason.USER: "Stopped",
    StopReason.INTERRUPTED: "Interrupted",
}


def standing(run: RunRecord) -> Standing:
    """Each has its own icon, so that colour is never the only sign."""
    if run.stopped_by is None:
        if run.started:
            return Standing("Solving", "progress-clock", Ink.ACCENT)
        return Standing("Waiting", "timer-sand", Ink.MUTED)
    if run.stopped_by is StopReason.ERROR:
        return Standing("Failed", "alert-circle", Ink.BAD)
    if run.status is Status.OPTIMAL:
        return Standing("Proved complete" if run.settings.front else "Proved best", "check-circle", Ink.GOOD)
    if run.status is Status.INFEASIBLE:
        return Standing("Impossible", "cancel", Ink.BAD)
    if run.status is Status.FEASIBLE:
        return Standing(_ENDINGS[run.stopped_by], "check", Ink.ACCENT)
    return Standing(f"{_ENDINGS[run.stopped_by]}, no plan", "minus-circle-outline", Ink.WARNING)
