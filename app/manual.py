"""Plans made by hand, which become runs once they have passed the same check as any other."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from app.catalog import kind_named
from app.versions import run_versions
from core.instances import Instance, Record
from core.solving import Result, Status, StopReason
from storage.records import RevisionRecord, RunSettings, TracePoint

if TYPE_CHECKING:
    from storage.workspace import Workspace

MANUAL = "manual"


def check_manual(
    instance: Instance, solution: Record, objective: float, overrides: Mapping[str, Any]
) -> None:
    """Raises `CheckError`. It loads solvers, so it belongs in a worker."""
    kind = kind_named(instance.kind)
    kind.check(kind.with_overrides(instance, overrides), solution, objective)


def store_manual(
    workspace: Workspace,
    revision: RevisionRecord,
    solution: Record,
    objective: float,
    overrides: Mapping[str, Any],
) -> int:
    """Store a checked plan as a finished run, and return the run's id."""
    settings = RunSettings(MANUAL, overrides=kind_named(revision.kind).parse_overrides(overrides))
    run_id = workspace.add_run(revision.id, settings, run_versions())
    workspace.start_run(run_id)
    result = Result(Status.FEASIBLE, StopReason.FINISHED, objective, solution=solution.document())
    workspace.save_run(run_id, result, [TracePoint(0.0, objective, None)], final=True)
    return run_id
