"""The workspace: instances with immutable revisions, and their runs."""

import hashlib
import json
import os
import threading
from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from platformdirs import user_data_path
from sqlalchemy import ColumnElement, Connection, Row, func, select

from core.errors import InputError, WorkspaceError
from core.solving import Result, Status, StopReason
from storage import owners
from storage.database import Database
from storage.records import (
    Document,
    InstanceRecord,
    LogLine,
    RevisionRecord,
    RunRecord,
    RunSettings,
    TracePoint,
)
from storage.schema import instances, log_lines, revisions, runs, solutions, trace_points

__all__ = ["Workspace", "WorkspaceError", "default_path"]

_REVISION = (revisions.c.id.label("revision"), revisions.c.instance_id, revisions.c.number)
_LARGEST_ID = 2**63 - 1


def default_path() -> Path:
    """`BALLAST_WORKSPACE`, else a file in the user's data folder."""
    named = os.environ.get("BALLAST_WORKSPACE")
    return Path(named) if named else user_data_path("ballast", appauthor=False) / "workspace.sqlite"


class Workspace:
    """One SQLite file, created on first use. Threads and programs may share it."""

    def __init__(self, path: Path | str | None = None) -> None:
        self.path = Path(os.path.realpath(Path(path or default_path()).expanduser()))
        self._database = Database(self.path)
        self._owner: owners.Owner | None = None
        self._claiming = threading.Lock()

    def close(self) -> None:
        """Runs added here that have not finished read as interrupted from now on."""
        with self._claiming:
            if self._owner:
                self._owner.release()
                self._owner = None
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def add_instance(self, document: Document, source: str | None = None) -> RevisionRecord:
        """Store a document, unless it is there already, and make it its instance's current revision.

        Documents from one source, such as a file's path, are revisions of one instance.
        """
        digest = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
        kind, name, now = document["kind"], document["name"], _now()
        known = select(instances.c.id).where(instances.c.kind == kind, instances.c.source == source)
        if source is None:
            known = known.join(revisions).where(revisions.c.digest == digest)
        with self._database.writing() as db:
            instance_id = db.scalar(known) or _insert(
                db, instances, kind=kind, name=name, source=source, current=1, created=now, updated=now
            )
            own = revisions.c.instance_id == instance_id
            same = select(revisions.c.id, revisions.c.number).where(own, revisions.c.digest == digest)
            if found := db.execute(same).first():
                revision_id, number = found
            else:
                number = (db.scalar(select(func.max(revisions.c.number)).where(own)) or 0) + 1
                content = {"digest": digest, "document": document, "created": now}
                revision_id = _insert(db, revisions, instance_id=instance_id, number=number, **content)
            moved = instances.update().where(instances.c.id == instance_id, instances.c.current != number)
            db.execute(moved.values(current=number, name=name, updated=now))
        return RevisionRecord(revision_id, instance_id, kind, number)

    def instances(self) -> list[InstanceRecord]:
        """Every instance, newest first."""
        return self._instances()

    def instance(self, instance_id: int) -> InstanceRecord:
        if found := self._instances(instances.c.id == instance_id):
            return found[0]
        raise InputError(f"there is no instance {instance_id}", str(self.path))

    def document(self, revision_id: int) -> Document:
        with self._database.reading() as db:
            document = db.scalar(select(revisions.c.document).where(revisions.c.id == revision_id))
        if document is None:
            raise InputError(f"there is no revision {revision_id}", str(self.path))
        return document

    def add_run(self, revision_id: int, settings: RunSettings, versions: Mapping[str, str]) -> int:
        """Queue a run that this program owns, and return its id."""
        with self._database.writing() as db:
            with self._claiming:
                self._owner = owner = self._owner or owners.Owner(self.path)
            state = {"status": Status.UNKNOWN, "seconds": 0.0, "details": {}, "created": _now()}
            origin = {"revision_id": revision_id, "owner": owner.token, "versions": dict(versions)}
            return _insert(db, runs, **origin, **state, **asdict(settings))

    def start_run(self, run_id: int) -> None:
        with self._database.writing() as db:
            db.execute(runs.update().where(runs.c.id == run_id).values(started=_now()))

    def save_run(
        self,
        run_id: int,
        result: Result[Document],
        trace: Sequence[TracePoint] = (),
        log: Sequence[LogLine] = (),
        *,
        final: bool = False,
    ) -> None:
        """Record how a run stands, all or nothing, and add to its trace and log.

        A result without a solution leaves the stored one. `result.stopped_by` counts only when `final`.
        """
        keys = ("status", "objective", "bound", "seconds", "reason", "details")
        values = {key: getattr(result, key) for key in keys}
        if final:
            values |= {"stopped_by": result.stopped_by, "finished": _now(), "owner": None}
        with self._database.writing() as db:
            db.execute(runs.update().where(runs.c.id == run_id).values(values))
            if result.solution is not None:
                db.execute(solutions.delete().where(solutions.c.run_id == run_id))
                best = {"objectives": [result.objective], "document": result.solution}
                _insert(db, solutions, run_id=run_id, position=0, **best)
            for table, rows in ((trace_points, trace), (log_lines, log)):
                if rows:
                    db.execute(table.insert(), [{"run_id": run_id, **row._asdict()} for row in rows])

    def runs(self, instance_id: int | None = None, limit: int | None = None) -> list[RunRecord]:
        """The runs of one instance or of all, newest first."""
        where = [] if instance_id is None else [revisions.c.instance_id == instance_id]
        return self._runs(*where, limit=limit)

    def run(self, run_id: int) -> RunRecord:
        if 0 < run_id <= _LARGEST_ID and (found := self._runs(runs.c.id == run_id)):
            return found[0]
        raise InputError(f"there is no run {run_id}", str(self.path))

    def solution(self, run_id: int) -> Document | None:
        """A run's best solution so far."""
        with self._database.reading() as db:
            return db.scalar(select(solutions.c.document).filter_by(run_id=run_id, position=0))

    def trace(self, run_id: int) -> list[TracePoint]:
        return self._history(trace_points, TracePoint, run_id)

    def log(self, run_id: int) -> list[LogLine]:
        return self._history(log_lines, LogLine, run_id)

    def _history(self, table: Any, record: Any, run_id: int) -> list[Any]:
        query = select(table.c[record._fields]).where(table.c.run_id == run_id).order_by(table.c.id)
        with self._database.reading() as db:
            return [record(*row) for row in db.execute(query)]

    def _instances(self, *where: ColumnElement[bool]) -> list[InstanceRecord]:
        solved = revisions.alias()
        count = select(func.count()).select_from(runs.join(solved))
        count = count.where(solved.c.instance_id == instances.c.id)
        query = (
            select(instances, *_REVISION, count.scalar_subquery().label("runs"))
            .join_from(instances, revisions)
            .where(revisions.c.number == instances.c.current, *where)
            .order_by(instances.c.id.desc())
        )
        with self._database.reading() as db:
            return [
                _record(InstanceRecord, row._mapping, revision=_revision(row)) for row in db.execute(query)
            ]

    def _runs(self, *where: ColumnElement[bool], limit: int | None = None) -> list[RunRecord]:
        dead = self._dead_owners()
        query = (
            select(runs, *_REVISION, instances.c.kind, instances.c.name.label("instance_name"))
            .select_from(runs.join(revisions).join(instances))
            .where(*where)
            .order_by(runs.c.id.desc())
            .limit(limit)
        )
        with self._database.reading() as db:
            return [_run(row, dead) for row in db.execute(query)]

    def _dead_owners(self) -> set[str]:
        """Reading never writes, so it never waits. Ask before reading runs: an owner may finish and exit."""
        with self._database.reading() as db:
            tokens = db.scalars(select(runs.c.owner).where(runs.c.owner.is_not(None)).distinct()).all()
        return {token for token in tokens if not owners.is_alive(self.path, token)}


def _now() -> datetime:
    return datetime.now(UTC)


def _insert(db: Connection, table: Any, **values: Any) -> int:
    return db.execute(table.insert(), values).lastrowid


def _record(record: Any, columns: Mapping[Any, Any], **given: Any) -> Any:
    return record(**{f.name: columns[f.name] for f in fields(record) if f.name not in given}, **given)


def _revision(row: Row[Any]) -> RevisionRecord:
    return RevisionRecord(row.revision, row.instance_id, row.kind, row.number)


def _run(row: Row[Any], dead: set[str]) -> RunRecord:
    stopped_by = StopReason.INTERRUPTED if row.owner in dead else row.stopped_by
    return _record(
        RunRecord,
        row._mapping,
        revision=_revision(row),
        settings=_record(RunSettings, row._mapping),
        status=Status(row.status),
        stopped_by=stopped_by and StopReason(stopped_by),
    )
