"""Stored runs, turned back into instances, solutions and the public JSON result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from app.catalog import kind_named, parse_instance
from core.errors import InputError
from core.instances import Instance, Record
from core.solving import Point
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


def stored_front(workspace: Workspace, run: RunRecord) -> tuple[Point, ...]:
    """A run's points so far, sorted by their objectives. Users number them from 1."""
    parse = kind_named(run.revision.kind).solution.parse
    return tuple(p._replace(solution=parse(p.solution, f"run {run.id}")) for p in workspace.front(run.id))


def numbered(run: RunRecord, points: Sequence[Point], number: int) -> Point:
    """Raises `InputError` if the run's front has no point of this number."""
    if not run.settings.front:
        raise InputError(f"run {run.id} has one objective, so it has no points", "--point")
    if not 1 <= number <= len(points):
        known = f"choose from 1 to {len(points)}" if points else "its front is empty"
        raise InputError(f"run {run.id} has no point {number}; {known}", "--point")
    return points[number - 1]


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
        "points": run.points if settings.front else None,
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
    if run.settings.front:
        front = [point._asdict() for point in workspace.front(run.id)]
        return run_document(run) | {"points": len(front), "front": front}
    return run_document(run) | {"solution": workspace.solution(run.id)}


def point_document(run: RunRecord, number: int, point: Point) -> dict[str, Any]:
    """The result of `show --point --json`."""
    return run_document(run) | {"point": number, **point._asdict(), "solution": point.solution.document()}
