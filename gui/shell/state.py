"""What the window is looking at. Parts talk to this object and never to each other."""

from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal

from app.catalog import Kind, kind_named, parse_instance
from app.runner import Request, Runner
from app.sources import Loaded, load, load_example
from core.instances import Instance
from gui.background import Background
from gui.shell.bridge import RunBridge
from gui.shell.runs import Run, read_run
from storage.records import InstanceRecord
from storage.workspace import Workspace

T = TypeVar("T")


class _Selection(NamedTuple):
    record: InstanceRecord
    instance: Instance
    run: Run | None


class State(QObject):
    """`record` and `instance` are the current instance at its current revision; `run` is one of its runs."""

    instances_listed = Signal(object)  # list[InstanceRecord]
    instance_changed = Signal()  # Another instance, or another revision of it.
    plan_changed = Signal()  # That, or another run, a better solution or the run's end.
    run_changed = Signal()  # Those, or any progress of the current run.
    revealed = Signal()  # The selection moved to something new, which lists should scroll to.
    failed = Signal(str, str)  # What did not work, and why.

    def __init__(self, path: Path | None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.record: InstanceRecord | None = None
        self.instance: Instance | None = None
        self.run: Run | None = None
        self.background = Background(self)
        self.background.failed.connect(self._complaint("Something went wrong"))
        self.bridge = RunBridge(self)
        self.bridge.queued.connect(self._follow_new)
        self.bridge.progressed.connect(self._follow)
        self.bridge.failed.connect(self._complaint("The run could not be stored"))
        self._path = path
        self._runner: Runner | None = None
        self.list_instances()

    @property
    def kind(self) -> Kind | None:
        return kind_named(self.record.kind) if self.record else None

    def query(
        self,
        work: Callable[[Workspace], T],
        done: Callable[[T], object] | None = None,
        failure: str = "The workspace cannot be used",
        key: Hashable = None,
    ) -> None:
        """Read or write the workspace in the background; see `Background.run`. Writes take no key."""
        self.background.run(lambda: work(self._open_workspace()), done, self._complaint(failure), key)

    def list_instances(self) -> None:
        self.query(Workspace.instances, self.instances_listed.emit, key="instances")

    def open_file(self, file: str) -> None:
        self.add(partial(load, file), "The file cannot be opened")

    def open_example(self, name: str) -> None:
        self.add(partial(load_example, name), "The example cannot be opened")

    def add(self, make: Callable[[], Loaded | Instance], failure: str) -> None:
        """Store and select what `make` returns in the background."""

        def store(workspace: Workspace) -> _Selection:
            made = make()
            instance, source = (made.instance, made.source) if isinstance(made, Loaded) else (made, None)
            revision = workspace.add_instance(instance.document(), source)
            return _read(workspace, revision.instance_id, None, instance)

        def show(selection: _Selection) -> None:
            self.background.forget("selection")
            self._show(selection)
            self.revealed.emit()

        self.query(store, show, failure)
        self.list_instances()

    def select(self, instance_id: int, run_id: int | None = None) -> None:
        """Show an instance with one of its runs, by default the newest of its current revision."""
        self.query(lambda workspace: _read(workspace, instance_id, run_id), self._show, key="selection")

    def deselect(self) -> None:
        self.background.forget("selection")
        self._set(None, None, None)

    def solve(self, **settings: Any) -> None:
        """Queue the current instance with the fields of a `Request`. Mistakes raise `InputError`."""
        if self.record and self._runner:
            self.bridge.submit(self._runner, Request(self.record.revision, **settings))

    def close(self) -> None:
        """Stop solving, keep the best plans and end the worker."""
        self.bridge.stop()
        self.bridge.close()
        self.background.close()
        if runner := self._runner:
            self._runner = None
            runner.close()
            runner.workspace.close()

    def _open_workspace(self) -> Workspace:
        """Only the background thread comes here. The runner's worker warms up while the user looks around."""
        self._runner = self._runner or Runner(Workspace(self._path))
        return self._runner.workspace

    def _complaint(self, title: str) -> Callable[[str], None]:
        return lambda cause: self.failed.emit(title, cause)

    def _show(self, selection: _Selection) -> None:
        record, instance, run = selection
        if run and not run.ended:
            if run.record.id not in self.bridge.live:  # It may have ended since it was read.
                self.query(partial(read_run, run_id=run.record.id), self._follow, key="selection")
            run = self.bridge.live.get(run.record.id, run)
        self._set(record, instance, run)

    def _set(self, record: InstanceRecord | None, instance: Instance | None, run: Run | None) -> None:
        moved = (record and record.revision) != (self.record and self.record.revision)
        self.record, self.run = record, run
        if moved:
            self.instance = instance
            self.instance_changed.emit()
        self.plan_changed.emit()
        self.run_changed.emit()

    def _follow_new(self, run: Run) -> None:
        if self.record and self.record.id == run.record.revision.instance_id:
            self._set(self.record, self.instance, run)
            self.revealed.emit()

    def _follow(self, run: Run) -> None:
        if (before := self.run) and before.record.id == run.record.id:
            self.run = run
            if run.solution is not before.solution or run.ended != before.ended:
                self.plan_changed.emit()
            self.run_changed.emit()


def _read(
    workspace: Workspace, instance_id: int, run_id: int | None, instance: Instance | None = None
) -> _Selection:
    record = workspace.instance(instance_id)
    instance = instance or parse_instance(workspace.document(record.revision.id), record.name)
    if run_id is None:
        newest = workspace.runs(instance_id, limit=1)
        run_id = newest[0].id if newest and newest[0].revision == record.revision else None
    return _Selection(record, instance, None if run_id is None else read_run(workspace, run_id))
