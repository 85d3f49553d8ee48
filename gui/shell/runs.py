"""A run as the window shows it, and how it stands in the planner's words."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from app.results import best_solution, solved_instance
from core.instances import Instance
from core.solving import Status, StopReason
from gui.theme import Ink
from storage.records import LogLine, RunRecord, TracePoint

if TYPE_CHECKING:
    from storage.workspace import Workspace


@dataclass(frozen=True)
class Run:
    """A snapshot. `instance` is the data as it was solved, with the run's overrides."""

    record: RunRecord
    instance: Instance
    solution: Any
    trace: tuple[TracePoint, ...]
    log: tuple[LogLine, ...]
    phase: str = ""

    @property
    def ended(self) -> bool:
        return self.record.stopped_by is not None


def read_run(workspace: Workspace, run_id: int) -> Run:
    record = workspace.run(run_id)
    instance, solution = solved_instance(workspace, record), best_solution(workspace, record)
    return Run(record, instance, solution, tuple(workspace.trace(run_id)), tuple(workspace.log(run_id)))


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
        return Standing("Proved best", "check-circle", Ink.GOOD)
    if run.status is Status.INFEASIBLE:
        return Standing("Impossible", "cancel", Ink.BAD)
    if run.status is Status.FEASIBLE:
        return Standing(_ENDINGS[run.stopped_by], "check", Ink.ACCENT)
    return Standing(f"{_ENDINGS[run.stopped_by]}, no plan", "minus-circle-outline", Ink.WARNING)
