"""`ballast solve` and `ballast continue`."""

from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from app.catalog import kind_named
from app.cli.interrupts import on_interrupt
from app.cli.loading import load_and_tell
from app.cli.output import say_json, tell
from app.cli.progress import ProgressView
from app.cli.report import say_front, say_points, say_run, say_summary
from app.cli.session import Session
from app.continuing import continuation
from app.events import Failed, Finished, RunEvent
from app.results import result_document, solved_instance, stored_front
from app.runner import Request, Runner
from core.errors import InputError
from core.instances import Instance
from core.solving import Improved, StopReason

if TYPE_CHECKING:
    from storage.workspace import Workspace

Events = SimpleQueue[RunEvent | None]
"""A run's events, and None for each Ctrl-C."""


def solve(session: Session, file: str, front: bool = False, **settings: Any) -> int:
    loaded = load_and_tell(file)
    instance, kind = loaded.instance, kind_named(loaded.instance.kind)
    kind.method(settings.get("method"), front)  # Refuses a wrong one before anything is stored.
    workspace = session.open_workspace()
    request = Request(workspace.add_instance(instance.document(), loaded.source), front=front, **settings)
    return _run(session, workspace, request, instance)


def continue_run(session: Session, run_id: int, **settings: Any) -> int:
    workspace = session.open_workspace()
    run = workspace.run(run_id)
    return _run(session, workspace, continuation(run, **settings), solved_instance(workspace, run))


def _run(session: Session, workspace: "Workspace", request: Request, instance: Instance) -> int:
    kind = kind_named(instance.kind)
    events: Events = SimpleQueue()
    with on_interrupt(partial(events.put, None)), Runner(workspace, session.worker()) as runner:
        with ProgressView(partial(kind.objective_text, instance)) as view:
            end, best = _follow(runner, request, events, view)
        instance = kind.with_overrides(instance, request.overrides)
        if isinstance(end, Failed):
            if best and not session.as_json:  # It could not be stored, so this is the only copy.
                say_summary(kind.summarise(instance, best.solution))
            elif view.front and not session.as_json:
                say_points(instance, view.front.points)
            raise end.error
        if session.as_json:
            say_json(result_document(workspace, end.run))
            if end.run.stopped_by is StopReason.ERROR:
                tell(str(end.error), "red")
        elif end.run.settings.front:
            say_front(end.run, instance, stored_front(workspace, end.run))
        else:
            say_run(end.run, instance, best.solution if best else None)
    if best or end.run.points:
        return 0
    return 2 if isinstance(end.error, InputError) else 1


def _follow(
    runner: Runner, request: Request, events: Events, view: ProgressView
) -> tuple[Finished | Failed, Improved | None]:
    handle, best = runner.submit(request, events.put), None
    while True:
        with suppress(Empty):
            event = events.get(timeout=0.1)
            if isinstance(event, Finished | Failed):
                return event, best
            if event is None:
                handle.stop()
                view.stopping()
            else:
                best = event if isinstance(event, Improved) else best
                view.note(event)
        if events.empty():
            view.refresh()
