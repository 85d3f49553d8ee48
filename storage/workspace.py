"""The workspace: instances with immutable revisions, and their runs."""

import threading
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, fields
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Self

from sqlalchemy import ColumnElement, Connection, Row, bindparam, func, or_, select

from core.errors import InputError, WorkspaceError
from core.solving import Point, Result, Status, StopReason
from storage import owners, revising
from storage.database import Database
from storage.location import located
from storage.records import (
    Document,
    InstanceRecord,
    LogLine,
    RevisionRecord,
    RunRecord,
    RunSettings,
    TracePoint,
)
from storage.schema import (
    drafts,
    instances,
    log_lines,
    revisions,
    runs,
    solutions,
    studies,
    trace_points,
    trials,
)
from storage.studies import Studies

__all__ = ["Workspace", "WorkspaceError"]

_REVISION = (
    revisions.c.id.label("revision"),
    revisions.c.instance_id,
    revisions.c.number,
    revisions.c.problem,
)
_KEPT = (runs.c.deleted.is_(None), instances.c.deleted.is_(None))
_POINT = solutions.c.position > 0
_LARGEST_ID = 2**63 - 1

KEEP_DELETED = timedelta(days=7)


class Workspace:
    """One SQLite file, created on first use. Threads and programs may share it."""

    def __init__(self, path: Path | str | None = None) -> None:
        self.path = located(path)
        self._database = Database(self.path)
        self._owner: owners.Owner | None = None
        self._claiming = threading.Lock()
        self.studies = Studies(self._database, self._token, lambda where: self._runs(where, *_KEPT))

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

        Documents from one source, such as a file's path, are revisions of one instance, until that is edited.
        """
        content = revising.digested(document)
        known = select(instances.c.id).filter_by(
            kind=document["kind"], source=source, edited=False, deleted=None
        )
        if source is None:
            known = known.join(revisions).where(revisions.c.digest == content.digest)
        with self._database.writing() as db:
            instance_id = db.scalar(known) or revising.new_instance(db, document, source, edited=False)
            return revising.make_current(db, instance_id, content)

    def add_separate(self, document: Document) -> RevisionRecord:
        """Store a document as a new instance, whatever is there already."""
        content = revising.digested(document)
        with self._database.writing() as db:
            return revising.make_current(db, revising.new_instance(db, document, None, edited=True), content)

    def revise(self, instance_id: int, document: Document, spare: Collection[int] = ()) -> RevisionRecord:
        """Make an edit current. The draft goes, and so do revisions that have no run and are not `spare`."""
        content = revising.digested(document)
        with self._database.writing() as db:
            db.execute(
                instances.update().filter_by(id=instance_id).values(edited=True, name=document["name"])
            )
            db.execute(drafts.delete().filter_by(instance_id=instance_id))
            revising.drop_unused(db, instance_id, content, spare)
            return revising.make_current(db, instance_id, content)

    def save_draft(self, instance_id: int, document: Document, name: str | None = None) -> None:
        """Keep an edit that has mistakes, and list the instance under `name` if one is given."""
        values = {"edited": True, "updated": _now(), "name": name or instances.c.name}
        with self._database.writing() as db:
            db.execute(instances.update().filter_by(id=instance_id).values(values))
            db.execute(drafts.delete().filter_by(instance_id=instance_id))
            _insert(db, drafts, instance_id=instance_id, document=document)

    def draft(self, instance_id: int) -> Document | None:
        with self._database.reading() as db:
            return db.scalar(select(drafts.c.document).filter_by(instance_id=instance_id))

    def set_deleted(self, instance_id: int, run_id: int | None, deleted: bool) -> None:
        """Hide a run or, without one, a whole instance; or bring it back before it is purged."""
        table, row = (instances, instance_id) if run_id is None else (runs, run_id)
        with self._database.writing() as db:
            db.execute(table.update().filter_by(id=row).values(deleted=_now() if deleted else None))

    def purge(self, age: timedelta = KEEP_DELETED) -> None:
        """Remove for good what was deleted at least `age` ago."""
        for table in (studies, instances, runs):
            old = table.c.deleted <= _now() - age
            with self._database.reading() as db:
                found = db.scalar(select(table.c.id).where(old).limit(1))
            if found:
                with self._database.writing() as db:
                    db.execute(table.delete().where(old))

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

    def add_run(
        self, revision_id: int, settings: RunSettings, versions: Mapping[str, str], trial: int | None = None
    ) -> int:
        """Queue a run that this program owns, perhaps for a study's trial, and return its id."""
        with self._database.writing() as db:
            state = {"status": Status.UNKNOWN, "seconds": 0.0, "details": {}, "created": _now()}
            origin = {"revision_id": revision_id, "owner": self._token(), "versions": dict(versions)}
            run_id = _insert(db, runs, **origin, **state, **asdict(settings))
            if trial is not None:
                db.execute(trials.update().filter_by(id=trial).values(run_id=run_id))
            return run_id

    def _token(self) -> str:
        """Call this while holding the write lock."""
        with self._claiming:
            self._owner = self._owner or owners.Owner(self.path)
            return self._owner.token

    def start_run(self, run_id: int, when: datetime | None = None) -> None:
        with self._database.writing() as db:
            db.execute(runs.update().where(runs.c.id == run_id).values(started=when or _now()))

    def save_run(
        self,
        run_id: int,
        result: Result[Document],
        trace: Sequence[TracePoint] = (),
        log: Sequence[LogLine] = (),
        *,
        points: Mapping[int, Point | None] | None = None,
        final: bool = False,
    ) -> None:
        """Record how a run stands, all or nothing, and add to its trace and log.

        A result without a solution leaves the stored one. `result.stopped_by` counts only when `final`.
        `points` changes the front: a new point for an unused position from 1, or None to drop the one there.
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
                _insert(
                    db, solutions, run_id=run_id, position=0, proved=result.status is Status.OPTIMAL, **best
                )
            _change_front(db, run_id, points or {})
            for table, rows in ((trace_points, trace), (log_lines, log)):
                if rows:
                    db.execute(table.insert(), [{"run_id": run_id, **row._asdict()} for row in rows])

    def runs(self, instance_id: int | None = None, limit: int | None = None) -> list[RunRecord]:
        """The runs of one instance or of all, newest first."""
        where = [] if instance_id is None else [revisions.c.instance_id == instance_id]
        return self._runs(*where, *_KEPT, limit=limit)

    def runs_since(self, run_id: int, also: Collection[int] = ()) -> list[RunRecord]:
        """The runs after one, those named in `also` and those under way, newest first."""
        wanted = or_(runs.c.id > run_id, runs.c.id.in_(also), runs.c.owner.is_not(None))
        return self._runs(wanted, *_KEPT)

    def run(self, run_id: int, *, even_deleted: bool = False) -> RunRecord:
        kept = () if even_deleted else _KEPT
        if 0 < run_id <= _LARGEST_ID and (found := self._runs(runs.c.id == run_id, *kept)):
            return found[0]
        raise InputError(f"there is no run {run_id}", str(self.path))

    def solution(self, run_id: int) -> Document | None:
        """A run's best solution so far."""
        with self._database.reading() as db:
            return db.scalar(select(solutions.c.document).filter_by(run_id=run_id, position=0))

    def front(self, run_id: int) -> tuple[Point, ...]:
        """A run's points so far, sorted by their objectives, with documents for solutions."""
        query = select(solutions).filter_by(run_id=run_id).where(_POINT)
        with self._database.reading() as db:
            points = [Point(tuple(row.objectives), row.document, row.proved) for row in db.execute(query)]
        return tuple(sorted(points, key=lambda point: point.objectives))

    def front_objectives(self, run_id: int) -> list[tuple[float, ...]]:
        query = select(solutions.c.objectives).filter_by(run_id=run_id).where(_POINT)
        with self._database.reading() as db:
            return sorted(map(tuple, db.scalars(query)))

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
        count = count.where(solved.c.instance_id == instances.c.id, runs.c.deleted.is_(None))
        query = (
            select(instances, *_REVISION, count.scalar_subquery().label("runs"))
            .join_from(instances, revisions)
            .where(revisions.c.number == instances.c.current, instances.c.deleted.is_(None), *where)
            .order_by(instances.c.id.desc())
        )
        with self._database.reading() as db:
            return [
                _record(InstanceRecord, row._mapping, revision=_revision(row)) for row in db.execute(query)
            ]

    def _runs(self, *where: ColumnElement[bool], limit: int | None = None) -> list[RunRecord]:
        dead = self._dead_owners()
        points = select(func.count()).where(solutions.c.run_id == runs.c.id, _POINT).scalar_subquery()
        query = (
            select(runs, *_REVISION, instances.c.kind, instances.c.name.label("instance_name"))
            .add_columns(points.label("points"))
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


def _change_front(db: Connection, run_id: int, points: Mapping[int, Point | None]) -> None:
    if gone := [{"gone": position} for position, point in points.items() if point is None]:
        db.execute(solutions.delete().filter_by(run_id=run_id, position=bindparam("gone")), gone)
    rows = [
        {"position": position, "objectives": p.objectives, "document": p.solution, "proved": bool(p.proved)}
        for position, p in points.items()
        if p is not None
    ]
    if rows:
        db.execute(solutions.insert().values(run_id=run_id), rows)


def _record(record: Any, columns: Mapping[Any, Any], **given: Any) -> Any:
    return record(**{f.name: columns[f.name] for f in fields(record) if f.name not in given}, **given)


def _revision(row: Row[Any]) -> RevisionRecord:
    return RevisionRecord(row.revision, row.instance_id, row.kind, row.number, row.problem)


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
