"""Making, renaming, duplicating and deleting what the workspace holds."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject, Signal

from app.editing import add_separate, duplicate
from gui.presenters.registry import presenter_for
from gui.shell.editing import Step
from gui.shell.state import State
from storage.records import InstanceRecord, RunRecord


class Housekeeping(QObject):
    deleted = Signal(object)  # An `InstanceRecord` or `RunRecord`, which the next Undo brings back.

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._state = state
        state.query(lambda workspace: workspace.purge(), key="purge")

    def new(self, kind: str) -> None:
        if starter := presenter_for(kind).starter:
            document = starter()
            store = partial(add_separate, document=document, name=document["name"])
            self._state.create(store, "The instance cannot be made", tab="Data")

    def rename(self, instance_id: int, name: str) -> None:
        state = self._state

        def edit() -> None:
            state.edit("Rename", state.document | {"name": name})
            state.editing.flush()

        if state.record and state.record.id == instance_id:
            edit()
        else:
            state.select(instance_id, then=edit)

    def duplicate(self, instance_id: int) -> None:
        self._state.create(partial(duplicate, instance_id=instance_id), "The instance cannot be duplicated")

    def delete(self, record: InstanceRecord | RunRecord) -> None:
        """A run goes into its instance's history, and an instance into the workspace's."""
        state = self._state
        step = Step(f"Delete {called(record)}", partial(self._hide, record), partial(self._restore, record))
        if isinstance(record, InstanceRecord):
            state.editing.stack(None).push(step)
        elif state.record and state.record.id == (owner := record.revision.instance_id):
            state.editing.stack(owner).push(step)
        else:
            state.select(record.revision.instance_id, then=partial(self.delete, record))
            return
        self.deleted.emit(record)

    def _hide(self, record: InstanceRecord | RunRecord) -> None:
        state, (instance_id, run_id) = self._state, _ids(record)
        if run_id is None:
            state.bridge.stop_instance(instance_id)
            state.deselect()
        else:
            state.bridge.stop(run_id)
        self._mark(record, deleted=True)
        if run_id is not None:
            state.run_hidden.emit(run_id, True)
            if state.run and state.run.record.id == run_id:
                state.select(instance_id, then=state.reselected.emit)

    def _restore(self, record: InstanceRecord | RunRecord) -> None:
        state, (instance_id, run_id) = self._state, _ids(record)
        self._mark(record, deleted=False)
        if run_id is not None:
            state.run_hidden.emit(run_id, False)
            state.query(lambda workspace: [workspace.run(run_id)], state.runs_seen.emit)
        state.select(instance_id, run_id, then=state.revealed.emit)

    def _mark(self, record: InstanceRecord | RunRecord, deleted: bool) -> None:
        self._state.query(lambda workspace: workspace.set_deleted(*_ids(record), deleted))
        self._state.list_instances()


def called(record: InstanceRecord | RunRecord) -> str:
    return f"run {record.id}" if isinstance(record, RunRecord) else f"“{record.name}”"


def _ids(record: InstanceRecord | RunRecord) -> tuple[int, int | None]:
    return record.revision.instance_id, record.id if isinstance(record, RunRecord) else None
