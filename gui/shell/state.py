"""What the window is looking at. Parts talk to this object and never to each other."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal

from app.catalog import Kind, kind_named
from app.continuing import continuation, obstacle
from app.editing import Editable, Saved, read_editable, save_edit
from app.manual import check_manual, keep_point, store_manual
from app.runner import Request, Runner
from app.sources import Loaded, load, load_example
from core.errors import Mistake
from core.instances import Instance, Record
from core.solving import Point
from gui.background import Background
from gui.shell.analyses import Analyses
from gui.shell.bridge import RunBridge
from gui.shell.editing import Editing
from gui.shell.runs import Run, read_run
from storage.location import located
from storage.records import Document, InstanceRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace

T = TypeVar("T")


class _Selection(NamedTuple):
    data: Editable
    run: Run | None


class State(QObject):
    """`record` and `instance` are the current instance at its current revision; `run` is one of its runs.

    `document` is what the user edits, and `mistakes` are those found in it when it was last saved. It runs
    ahead of `instance` for a moment after each edit, and for as long as it has mistakes.
    """

    instances_listed = Signal(object)  # list[InstanceRecord]
    document_changed = Signal()  # An edit, undo or redo, or another instance.
    mistakes_changed = Signal()  # The document has been checked.
    instance_changed = Signal()  # Another instance, or another revision of it.
    plan_changed = Signal()  # That, or another run, another solution or front, or the run's end.
    run_changed = Signal()  # Those, or any progress of the current run.
    revealed = Signal()  # The selection moved to something new, which lists should scroll to.
    reselected = Signal()  # The selection had to move, which lists should follow.
    runs_seen = Signal(object)  # list[RunRecord], made or changed other than by solving here.
    run_hidden = Signal(int, bool)  # A run has been deleted, or brought back.
    tab_wanted = Signal(str)  # The title of a tab to bring to the front.
    solve_wanted = Signal()  # As if Solve had been pressed.
    closing = Signal()  # Whatever else uses the workspace must end now.
    failed = Signal(str, str)  # What did not work, and why.

    def __init__(self, path: Path | None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.record: InstanceRecord | None = None
        self.instance: Instance | None = None
        self.run: Run | None = None
        self.mistakes: tuple[Mistake, ...] = ()
        self.editing, self.analyses = Editing(self), Analyses(self)
        self.editing.changed.connect(self.document_changed)
        self.editing.due.connect(self._save)
        self._solved: set[int] = set()  # Revisions whose first run may not be stored yet.
        self._saving = 0
        self._choices: dict[int, tuple[float, ...]] = {}  # By run, the point that the user chose.
        self.background = Background(self)
        self.background.hold_until_painted()
        self.background.failed.connect(self._complaint("Something went wrong"))
        self.bridge = RunBridge(self)
        self.bridge.queued.connect(self._follow_new)
        self.bridge.progressed.connect(self.follow)
        self.bridge.failed.connect(self._complaint("The run could not be stored"))
        self.path = located(path)
        self._runner: Runner | None = None
        self.list_instances()

    @property
    def kind(self) -> Kind | None:
        return kind_named(self.record.kind) if self.record else None

    @property
    def document(self) -> Document:
        """Never change it in place: documents share their unchanged parts. It is empty without an instance."""
        return self.editing.document

    @property
    def outdated(self) -> bool:
        """Whether the current run solved other data than the current revision's."""
        return bool(
            self.run and self.record and self.run.record.revision.problem != self.record.revision.problem
        )

    def edit(self, label: str, document: Document) -> None:
        """Replace the document in one step that can be undone. It saves itself."""
        self.editing.edit(label, document)

    def analyse(
        self,
        function: Callable[..., Any],
        *args: Any,
        done: Callable[[Any], object],
        failed: Callable[[str], object] | None = None,
        key: Hashable,
        long: bool = False,
        progress: Callable[[Any], object] | None = None,
    ) -> None:
        """Call a picklable function in a worker, in place of the earlier call with the same `key`.

        `long` calls have a worker of their own. With `progress`, the function gets a keyword argument
        `report` to call with partial results. All callbacks come on the window's thread.
        """
        failed = failed or self._complaint("The analysis failed")
        self.analyses.start(function, args, done, failed, progress, key, long)

    def cancel(self, key: Hashable) -> None:
        self.analyses.cancel(key)

    def keep(self, solution: Record, objective: float, overrides: Mapping[str, Any]) -> None:
        """Check a plan made by hand for the data of the current run, store it as a run and select it."""
        if self.record is None:
            return
        revision = self.run.record.revision if self.run else self.record.revision
        instance = self.run.instance if self.run else self.instance
        plan, failure = (solution, objective, dict(overrides)), "The plan cannot be kept"
        self._solved.add(revision.id)

        def store(workspace: Workspace) -> Run:
            return read_run(workspace, store_manual(workspace, revision, *plan))

        def checked(_: None) -> None:
            self.query(store, self.bridge.queued.emit, failure)

        self.analyse(
            check_manual, instance, *plan, done=checked, failed=self._complaint(failure), key=object()
        )

    def query(
        self,
        work: Callable[[Workspace], T],
        done: Callable[[T], object] | None = None,
        failure: str | Callable[[str], object] = "The workspace cannot be used",
        key: Hashable = None,
    ) -> None:
        """Read or write the workspace in the background; see `Background.run`. Writes take no key."""
        failed = self._complaint(failure) if isinstance(failure, str) else failure
        self.background.run(lambda: work(self._open_workspace()), done, failed, key)

    def list_instances(self) -> None:
        self.query(lambda workspace: workspace.instances(), self.instances_listed.emit, key="instances")

    def open_file(self, file: str) -> None:
        self.add(partial(load, file), "The file cannot be opened")

    def open_example(self, name: str) -> None:
        self.add(partial(load_example, name), "The example cannot be opened")

    def add(self, make: Callable[[], Loaded | Instance], failure: str) -> None:
        """Store and select what `make` returns in the background."""

        def store(workspace: Workspace) -> int:
            made = make()
            instance, source = (made.instance, made.source) if isinstance(made, Loaded) else (made, None)
            return workspace.add_instance(instance.document(), source).instance_id

        self.create(store, failure)

    def create(self, store: Callable[[Workspace], int], failure: str, tab: str = "") -> None:
        """Select the instance whose id `store` returns in the background."""

        def show(selection: _Selection) -> None:
            self.background.forget("selection")
            self._show(selection)
            self.revealed.emit()
            if tab:
                self.tab_wanted.emit(tab)

        self.editing.flush()
        self.query(lambda workspace: _read(workspace, store(workspace), None), show, failure)
        self.list_instances()

    def select(
        self, instance_id: int, run_id: int | None = None, then: Callable[[], object] = lambda: None
    ) -> None:
        """Show an instance with one of its runs, by default the newest if it solved the current data."""

        def show(selection: _Selection) -> None:
            self._show(selection)
            then()

        self.editing.flush()
        self.query(lambda workspace: _read(workspace, instance_id, run_id), show, key="selection")

    def deselect(self) -> None:
        self.background.forget("selection")
        self.editing.turn_to(None, {})
        self.mistakes = ()
        self._set(None, None, None, new_document=True)

    def when_saved(self, do: Callable[[InstanceRecord, Instance], object], failure: str) -> None:
        """Do something with exactly the data that the user sees, or say that it has mistakes."""
        if (asked := self.record) is None:
            return
        self.editing.flush()

        def go(record: InstanceRecord, instance: Instance | None, mistakes: tuple[Mistake, ...]) -> None:
            if instance and not mistakes:
                do(record, instance)
            else:
                more = f" (and {len(mistakes) - 1} more)" if len(mistakes) > 1 else ""
                self.tab_wanted.emit("Data")
                self.failed.emit(failure, f"Mend the mistakes on the Data tab first: {mistakes[0]}{more}")

        def read(workspace: Workspace) -> Editable:
            data = read_editable(workspace, asked.id)
            self._solved.add(data.record.revision.id)
            return data

        if self._saving:
            self.query(read, lambda data: go(data.record, data.instance, data.mistakes), failure)
        else:
            self._solved.add(asked.revision.id)
            go(asked, self.instance, self.mistakes)

    def solve(self, **settings: Any) -> None:
        """Queue the current data with the fields of a `Request`. Mistakes in those raise `InputError`."""

        def submit(record: InstanceRecord, _: Instance) -> None:
            if self._runner:
                self.bridge.submit(self._runner, Request(record.revision, **settings))

        if self.record:
            Request(self.record.revision, **settings).resolve()
            self.when_saved(submit, "The data cannot be solved yet")

    def continue_run(self) -> None:
        """Queue a run that goes on from the current one."""
        if self.run and self._runner and not obstacle(self.run.record):
            self.bridge.submit(self._runner, continuation(self.run.record))

    def follow(self, run: Run) -> None:
        """Take a newer snapshot of a run, if it is the current one."""
        if (before := self.run) and before.record.id == run.record.id:
            run = self.run = self._with_choice(run)
            changed = run.solution is not before.solution or run.front is not before.front
            if (
                changed
                or run.ended != before.ended
                or (run.front and run.record.details != before.record.details)
            ):
                self.plan_changed.emit()
            self.run_changed.emit()
            if run.ended and not before.ended:
                self._follow_next(run.record.revision.instance_id)

    def choose(self, point: Point) -> None:
        """Show a point of the current run's front. If a better one replaces it, the nearest is shown."""
        if self.run:
            self._choices[self.run.record.id] = point.objectives
            self.follow(self.run)

    def keep_chosen(self) -> None:
        """Store the chosen point as a run, and select it."""
        if (run := self.run) and run.front:
            self.query(
                lambda workspace: read_run(
                    workspace, keep_point(workspace, run.record, run.front[run.chosen])
                ),
                self.bridge.queued.emit,
                "The plan cannot be kept",
            )

    def _with_choice(self, run: Run) -> Run:
        return run.near(self._choices.get(run.record.id))

    def close(self) -> None:
        """Save edits, stop solving, keep the best plans and end the workers."""
        self.editing.flush()
        self.bridge.stop()
        self.closing.emit()
        self.bridge.close()
        self.analyses.close()
        self.background.close()
        if runner := self._runner:
            self._runner = None
            runner.close()
            runner.workspace.close()

    def _open_workspace(self) -> Workspace:
        """Only the background thread comes here. The runner's worker warms up while the user looks around."""
        from storage.workspace import Workspace  # SQLAlchemy would delay the window by a fifth.

        self._runner = self._runner or Runner(Workspace(self.path))
        return self._runner.workspace

    def _complaint(self, title: str) -> Callable[[str], None]:
        return lambda cause: self.failed.emit(title, cause)

    def _save(self, instance_id: int, document: Document) -> None:
        def saved(result: Saved) -> None:
            self._saving -= 1
            if self.record and self.record.id == instance_id:
                if result.instance and result.record.revision != self.record.revision:
                    self._set(result.record, result.instance, self.run)
                self.record = result.record
                if document is self.document:
                    self.mistakes = result.mistakes
                    self.mistakes_changed.emit()

        def failed(cause: str) -> None:
            self._saving -= 1
            self.editing.unsaved(instance_id)
            self.failed.emit("The last edit could not be saved", cause)

        def save() -> Saved:
            return save_edit(self._open_workspace(), instance_id, document, self._solved.copy())

        self._saving += 1
        self.background.run(save, saved, failed)
        self.list_instances()

    def _show(self, selection: _Selection) -> None:
        data, run = selection
        if run and not run.ended:
            if run.record.id not in self.bridge.live:  # It may have ended since it was read.
                self.query(partial(read_run, run_id=run.record.id), self.follow, key="selection")
            run = self.bridge.live.get(run.record.id, run)
        if new_document := self.editing.turn_to(data.record.id, data.document):
            self.mistakes = data.mistakes
        self._set(data.record, data.instance, run, new_document)

    def _set(
        self,
        record: InstanceRecord | None,
        instance: Instance | None,
        run: Run | None,
        new_document: bool = False,
    ) -> None:
        moved = (record and record.revision) != (self.record and self.record.revision)
        self.record, self.run = record, run and self._with_choice(run)
        if moved:
            self.instance = instance
            self.instance_changed.emit()
        if new_document:
            self.document_changed.emit()
            self.mistakes_changed.emit()
        self.plan_changed.emit()
        self.run_changed.emit()

    def _follow_next(self, instance_id: int) -> None:
        for run in self.bridge.live.values():
            if run.record.revision.instance_id == instance_id:
                self._set(self.record, self.instance, run)
                self.reselected.emit()
                return

    def _follow_new(self, run: Run) -> None:
        """A run that has to wait its turn does not hide the one being solved."""
        watching = self.run is not None and self.run.record.id in self.bridge.live and not run.ended
        if self.record and self.record.id == run.record.revision.instance_id and not watching:
            self._set(self.record, self.instance, run)
            self.revealed.emit()


def _read(workspace: Workspace, instance_id: int, run_id: int | None) -> _Selection:
    data = read_editable(workspace, instance_id)
    if run_id is None:
        newest = workspace.runs(instance_id, limit=1)
        current = newest and newest[0].revision.problem == data.record.revision.problem
        run_id = newest[0].id if current else None
    return _Selection(data, None if run_id is None else read_run(workspace, run_id))
