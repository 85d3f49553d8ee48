"""Plans made by hand or picked from a front, which become runs once they have passed the same check as any other."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from app.catalog import kind_named
from app.results import solved_instance
from app.versions import run_versions
from core.instances import Instance, Record
from core.solving import Point, Result, Status, StopReason
from storage.records import RevisionRecord, RunRecord, RunSettings, TracePoint

if TYPE_CHECKING:
    from storage.workspace import Workspace

MANUAL = "manual"
CHOSEN = "chosen"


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
    return _store(workspace, revision, settings, objective, solution)


def keep_point(workspace: Workspace, run: RunRecord, point: Point) -> int:
    """Store a point of a run's front, which was checked when it was found, as a run, and return its id.

    It becomes a run with one objective or, for a kind that has none, a front of one point.
    """
    single = kind_named(run.revision.kind).offered_fronts().single
    settings = RunSettings(CHOSEN, overrides=run.settings.overrides, front=single is None)
    details = {"front_run": run.id}
    if single:
        objective = single(solved_instance(workspace, run), point.solution)
        return _store(workspace, run.revision, settings, objective, point.solution, details)
    run_id = _begin(workspace, run.revision, settings)
    result: Result[Any] = Result(Status.FEASIBLE, StopReason.FINISHED, details=details)
    workspace.save_run(
        run_id, result, points={1: point._replace(solution=point.solution.document())}, final=True
    )
    return run_id


def _begin(workspace: Workspace, revision: RevisionRecord, settings: RunSettings) -> int:
    run_id = workspace.add_run(revision.id, settings, run_versions())
    workspace.start_run(run_id)
    return run_id


def _store(
    workspace: Workspace,
    revision: RevisionRecord,
    settings: RunSettings,
    objective: float,
    solution: Record,
    details: dict[str, Any] | None = None,
) -> int:
    run_id = _begin(workspace, revision, settings)
    result = Result(
        Status.FEASIBLE, StopReason.FINISHED, objective, solution=solution.document(), details=details or {}
    )
    workspace.save_run(run_id, result, [TracePoint(0.0, objective, None)], final=True)
    return run_id
