"""How an instance's documents become revisions, inside the caller's transaction."""

import hashlib
import json
from collections.abc import Collection
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection, exists, func, select

from core.instances import Instance
from storage.records import Document, RevisionRecord
from storage.schema import instances, revisions, runs, trials


class Content(NamedTuple):
    """`digest` identifies the whole document, and `problem` the part of it that plans depend on."""

    document: Document
    digest: str
    problem: str


def digested(document: Document) -> Content:
    problem = _digest({key: value for key, value in document.items() if key not in Instance.NOTES})
    notes = {key: value for key, value in document.items() if key in Instance.NOTES}
    return Content(document, _digest([problem, notes]), problem)


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def new_instance(db: Connection, document: Document, source: str | None, edited: bool) -> int:
    now = datetime.now(UTC)
    values = {"kind": document["kind"], "name": document["name"], "source": source, "edited": edited}
    return db.execute(instances.insert(), values | {"current": 1, "created": now, "updated": now}).lastrowid


def make_current(db: Connection, instance_id: int, content: Content) -> RevisionRecord:
    """Content that the instance has had before gets its old revision back."""
    own, now = revisions.c.instance_id == instance_id, datetime.now(UTC)
    same = select(revisions.c.id, revisions.c.number).where(own, revisions.c.digest == content.digest)
    if found := db.execute(same).first():
        revision_id, number = found
    else:
        number = (db.scalar(select(func.max(revisions.c.number)).where(own)) or 0) + 1
        values = {"instance_id": instance_id, "number": number, "created": now}
        revision_id = db.execute(revisions.insert(), values | content._asdict()).lastrowid
    moved = instances.update().where(instances.c.id == instance_id)
    if found:
        moved = moved.where(instances.c.current != number)
    db.execute(moved.values(current=number, name=content.document["name"], updated=now))
    return RevisionRecord(revision_id, instance_id, content.document["kind"], number, content.problem)


def drop_unused(db: Connection, instance_id: int, wanted: Content, spare: Collection[int]) -> None:
    unused = (~exists().where(table.c.revision_id == revisions.c.id) for table in (runs, trials))
    others = (revisions.c.instance_id == instance_id, revisions.c.digest != wanted.digest)
    db.execute(revisions.delete().where(*others, *unused, revisions.c.id.not_in(spare)))
