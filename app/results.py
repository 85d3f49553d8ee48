"""Stored runs, turned back into instances, solutions and the public JSON result."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from app.catalog import kind_named, parse_instance
from core.instances import Instance, Record
from storage.records import Document, RunRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace


def solved_instance(workspace: Workspace, run: RunRecord) -> Instance:
    """The instance as the run solved it: its revision, with the run's overrides."""
    instance = parse_instance(workspace.document(run.revision.id), f"run {run.id}")
    return kind_named(run.revision.kind).with_overrides(instance, run.settings.overrides)


def best_solution(workspace: Workspace, run: RunRecord) -> Record | None:
    document = workspace.solution(run.id)
    return (
        None if document is None else kind_named(run.revision.kind).solution.parse(document, f"run {run.id}")
    )


def run_document(run: RunRecord) -> Document:
    """An entry of `runs --json`."""
    settings = run.settings
    return {
        "run": run.id,
        "kind": run.revision.kind,
        "method": settings.method,
        "status": run.status.value,
        "stopped_by": run.stopped_by and run.stopped_by.value,
        "objective": run.objective,
        "bound": run.bound,
        "gap": run.gap,
        "seconds": run.seconds,
        "reason": run.reason,
        "instance": run.revision.instance_id,
        "name": run.instance_name,
        "revision": run.revision.number,
        "created": run.created.isoformat(timespec="seconds"),
        "options": settings.options,
        "overrides": settings.overrides,
        "seed": settings.seed,
        "threads": settings.threads,
        "time_limit": settings.time_limit,
        "backend": settings.backend,
        "details": run.details,
        "versions": run.versions,
    }


def result_document(workspace: Workspace, run: RunRecord) -> dict[str, Any]:
    """The result of `solve --json` and `show --json`."""
    return run_document(run) | {"solution": workspace.solution(run.id)}
