"""Studies in the workspace. A study is a list of trials, and each trial points to the latest run made for it."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from datetime import UTC, datetime

from sqlalchemy import ColumnElement, Connection, bindparam, func, select

from core.errors import InputError
from storage import owners
from storage.database import Database
from storage.records import Document, RevisionRecord, RunRecord, RunSettings, StudyRecord, Trial, TrialRecord
from storage.schema import instances, revisions, runs, studies, trials

_SHELVED = -1
"""The position of a trial that has a run but is no longer wanted. It may be wanted again."""

_WANTED = trials.c.position != _SHELVED


class Studies:
    """`token()` is this program's claim, and `find_runs(condition)` reads the runs that are not deleted."""

    def __init__(
        self,
        database: Database,
        token: Callable[[], str],
        find_runs: Callable[[ColumnElement[bool]], list[RunRecord]],
    ) -> None:
        self._database, self._token, self._find_runs = database, token, find_runs
        self._running: set[int] = set()

    def save(self, definition: Document, source: str | None, planned: Sequence[Trial]) -> int:
        """Store a study, in place of the earlier one from this source. Each trial keeps any run that it has had."""
        values = {"name": definition["name"], "definition": definition}
        with self._database.writing() as db:
            study_id = source and db.scalar(select(studies.c.id).filter_by(source=source, deleted=None))
            if study_id:
                self._require_free(db, study_id)
                db.execute(studies.update().filter_by(id=study_id).values(values))
            else:
                origin = {"source": source, "created": datetime.now(UTC)}
                study_id = db.execute(studies.insert(), values | origin).lastrowid
            _replace_trials(db, study_id, planned)
        return study_id

    def all(self) -> list[StudyRecord]:
        """Newest first."""
        return self._read()

    def get(self, study_id: int) -> StudyRecord:
        if found := self._read(studies.c.id == study_id):
            return found[0]
        raise InputError(f"there is no study {study_id}", str(self._database.path))

    def trials(self, study_id: int) -> list[TrialRecord]:
        """In their order, without those of deleted instances."""
        own = (trials.c.study_id == study_id) & _WANTED
        found = {run.id: run for run in self._find_runs(runs.c.id.in_(select(trials.c.run_id).where(own)))}
        query = (
            select(trials, *revisions.c["instance_id", "number", "problem"], instances.c.kind)
            .select_from(trials.join(revisions).join(instances))
            .where(own, instances.c.deleted.is_(None))
            .order_by(trials.c.position)
        )
        with self._database.reading() as db:
            return [
                TrialRecord(
                    RevisionRecord(row.revision_id, row.instance_id, row.kind, row.number, row.problem),
                    RunSettings(**row.settings),
                    row.instance,
                    row.family,
                    row.variant,
                    row.id,
                    found.get(row.run_id),
                )
                for row in db.execute(query)
            ]

    def set_deleted(self, study_id: int, deleted: bool) -> None:
        """Its instances and runs stay."""
        with self._database.writing() as db:
            self._require_free(db, study_id)
            when = datetime.now(UTC) if deleted else None
            db.execute(studies.update().filter_by(id=study_id).values(deleted=when))

    @contextmanager
    def claimed(self, study_id: int) -> Iterator[None]:
        """Keep anyone else from running or changing a study meanwhile."""
        own = studies.update().filter_by(id=study_id)
        with self._database.writing() as db:
            self._require_free(db, study_id)
            db.execute(own.values(owner=self._token()))
        self._running.add(study_id)
        try:
            yield
        finally:
            self._running.discard(study_id)
            with self._database.writing() as db:
                db.execute(own.values(owner=None))

    def _require_free(self, db: Connection, study_id: int) -> None:
        if study_id in self._running:
            raise InputError(f"study {study_id} is running; stop it first")
        owner = db.scalar(select(studies.c.owner).filter_by(id=study_id))
        if owner and owner != self._token() and owners.is_alive(self._database.path, owner):
            raise InputError(f"study {study_id} is being run by another program; stop that first")

    def _read(self, *where: ColumnElement[bool]) -> list[StudyRecord]:
        size = select(func.count()).where(trials.c.study_id == studies.c.id, _WANTED).scalar_subquery()
        query = select(*studies.c["id", "name", "source", "created", "definition"], size.label("trials"))
        query = query.where(studies.c.deleted.is_(None), *where).order_by(studies.c.id.desc())
        with self._database.reading() as db:
            return [StudyRecord(**row._mapping) for row in db.execute(query)]


def _replace_trials(db: Connection, study_id: int, planned: Sequence[Trial]) -> None:
    """Trials are the same if they solve the same problem in the same way, whatever they are called."""
    known: dict[tuple[str, str], list[int]] = {}
    query = select(*trials.c["id", "settings"], revisions.c.problem).join_from(trials, revisions)
    for row in db.execute(query.where(trials.c.study_id == study_id).order_by(trials.c.position.desc())):
        known.setdefault((row.problem, json.dumps(row.settings, sort_keys=True)), []).append(row.id)
    kept, added = [], []
    for position, trial in enumerate(planned):
        settings = asdict(trial.settings)
        values = {"position": position, "revision_id": trial.revision.id, "settings": settings}
        values |= {"instance": trial.instance, "family": trial.family, "variant": trial.variant}
        if same := known.get((trial.revision.problem, json.dumps(settings, sort_keys=True))):
            kept.append(values | {"trial": same.pop()})
        else:
            added.append(values | {"study_id": study_id})
    dropped = [{"trial": each} for left in known.values() for each in left]
    one = trials.c.id == bindparam("trial")
    steps = (
        (trials.delete().where(one, trials.c.run_id.is_(None)), dropped),
        (trials.update().where(one).values(position=_SHELVED), dropped),
        (trials.update().where(one), kept),
        (trials.insert(), added),
    )
    for statement, rows in steps:
        if rows:
            db.execute(statement, rows)
