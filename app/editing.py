"""Edited documents: one without mistakes becomes the current revision, and any other a draft."""

from __future__ import annotations

from collections.abc import Collection
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from app.catalog import kind_named, parse_instance
from core.errors import InputError, Mistake
from core.instances import Instance
from storage.records import Document, InstanceRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace


class Editable(NamedTuple):
    """`instance` is the last state without mistakes, and `document` the last state of all."""

    record: InstanceRecord
    instance: Instance
    document: Document
    mistakes: tuple[Mistake, ...]


class Saved(NamedTuple):
    """There is an `instance` or there are `mistakes`."""

    record: InstanceRecord
    instance: Instance | None
    mistakes: tuple[Mistake, ...]


def read_editable(workspace: Workspace, instance_id: int) -> Editable:
    record = workspace.instance(instance_id)
    document = workspace.document(record.revision.id)
    instance = parse_instance(document, record.name)
    if (draft := workspace.draft(instance_id)) is None:
        return Editable(record, instance, document, ())
    return Editable(record, instance, draft, _validated(record, draft)[1])


def save_edit(
    workspace: Workspace, instance_id: int, document: Document, spare: Collection[int] = ()
) -> Saved:
    """`spare` names revisions that are about to get a run, and so must stay."""
    instance, mistakes = _validated(workspace.instance(instance_id), document)
    if instance:
        workspace.revise(instance_id, instance.document(), spare)
    else:
        named = not any(mistake.path == ("name",) for mistake in mistakes)
        workspace.save_draft(instance_id, document, document.get("name") if named else None)
    return Saved(workspace.instance(instance_id), instance, mistakes)


def add_separate(workspace: Workspace, document: Document, name: str) -> int:
    """Store a valid document as a new instance, numbered if its name is taken."""
    taken = {record.name for record in workspace.instances()}
    names = (name if n == 1 else f"{name} {n}" for n in count(1))
    free = next(candidate for candidate in names if candidate not in taken)
    return workspace.add_separate(parse_instance(document | {"name": free}).document()).instance_id


def duplicate(workspace: Workspace, instance_id: int) -> int:
    """A copy of the data, with its draft and without its runs."""
    record = workspace.instance(instance_id)
    copy = add_separate(workspace, workspace.document(record.revision.id), f"{record.name[:150]} copy")
    if draft := workspace.draft(instance_id):
        workspace.save_draft(copy, draft | {"name": workspace.instance(copy).name})
    return copy


def _validated(record: InstanceRecord, document: Document) -> tuple[Instance | None, tuple[Mistake, ...]]:
    try:
        return kind_named(record.kind).instance.parse(document), ()
    except InputError as error:
        return None, error.mistakes
