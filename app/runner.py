"""A queue of runs, solved one at a time in a warm worker process and stored as they go."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, Self

from app.continuing import read_start
from app.events import Failed, Finished, Listener, Queued, RunEvent, Started
from app.recorder import Recorder
from app.requests import DEFAULT_TIME_LIMIT, Request
from app.supervisor import Supervisor
from app.versions import run_versions
from app.workers import solving
from app.workers.failures import explained
from app.workers.process import Worker
from core.errors import BallastError
from core.solving import Result, Status, StopReason
from storage.records import RunRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace

__all__ = ["DEFAULT_TIME_LIMIT", "Handle", "Request", "Runner"]

_NEVER_STARTED: Result[Any] = Result(Status.UNKNOWN, StopReason.USER)


class Handle:
    """A submitted run. `run_id` is None until the run has been stored as queued."""

    def __init__(self, request: Request, listener: Listener | None, stop: Callable[[Handle], None]) -> None:
        self.request = request
        self.run_id: int | None = None
        self._method, self._settings = request.resolve()
        self._listener, self._stop = listener, stop
        self._outcome: Future[RunRecord] = Future()
        self._taken = False  # Out of the queue, to be solved or dropped.
        self._stopped = False
        self._supervisor: Supervisor | None = None

    @property
    def done(self) -> bool:
        return self._outcome.done()

    def stop(self) -> None:
        """End the run within a second, keeping its best solution. Returns at once."""
        self._stop(self)

    def wait(self, timeout: float | None = None) -> RunRecord:
        """The stored run, once the listener has it. Raises `TimeoutError`, or the error of `Failed`."""
        return self._outcome.result(timeout)

    def _emit(self, event: RunEvent) -> None:
        try:
            if self._listener:
                self._listener(event)
        except Exception:  # A faulty listener must not cost the run.
            logging.getLogger(__name__).exception("A listener failed")


class _Lane:
    """A thread that does jobs in order, and does not keep the program from exiting."""

    def __init__(self, name: str) -> None:
        self.jobs: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._serve, name=name, daemon=True)
        self._thread.start()

    def _serve(self) -> None:
        while job := self.jobs.get():
            job()

    def drain(self) -> None:
        self.jobs.put(None)
        self._thread.join()


class Runner:
    """Listeners are called on background threads, one event of a run at a time; see `app.events`.

    `worker` adopts a process that was started early. Close the runner before its workspace.
    """

    def __init__(self, workspace: Workspace, worker: Worker | None = None) -> None:
        self.workspace = workspace
        self._worker = worker or Worker()
        self._lock = threading.RLock()
        self._open: set[Handle] = set()
        self._closed = False
        self._intake, self._solver = _Lane("run intake"), _Lane("run solver")

    def submit(self, request: Request, listener: Listener | None = None) -> Handle:
        """Queue a run and return at once. A mistake in the request raises `InputError` here."""
        handle = Handle(request, listener, self._stop)
        with self._lock:
            if self._closed:
                raise RuntimeError("the runner is closed")
            self._open.add(handle)
            self._later(self._intake, self._enqueue, handle)
        return handle

    def close(self) -> None:
        """Stop every run, store the best solutions and end the worker."""
        with self._lock:
            self._closed = True
            for handle in list(self._open):
                self._stop(handle)
        self._intake.drain()
        self._solver.drain()
        self._worker.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _later(self, lane: _Lane, step: Callable[[Handle], None], handle: Handle) -> None:
        def job() -> None:
            try:
                step(handle)
            except Exception as error:
                self._conclude(handle, Failed(explained(error)))

        lane.jobs.put(job)

    def _enqueue(self, handle: Handle) -> None:
        request = handle.request
        handle.run_id = self.workspace.add_run(
            request.revision.id, handle._settings, run_versions(), request.trial
        )
        handle._emit(Queued(handle.run_id))
        self._later(self._solver, partial(self._solve, handle.run_id), handle)

    def _stop(self, handle: Handle) -> None:
        with self._lock:
            handle._stopped = True
            if handle._supervisor:
                handle._supervisor.stop()
            elif not handle._taken:
                handle._taken = True
                self._later(self._intake, self._drop, handle)

    def _drop(self, handle: Handle) -> None:
        if handle.run_id is not None:
            self.workspace.save_run(handle.run_id, _NEVER_STARTED, final=True)
            self._conclude(handle, Finished(self.workspace.run(handle.run_id, even_deleted=True)))

    def _solve(self, run_id: int, handle: Handle) -> None:
        with self._lock:
            if handle._taken:
                return
            handle._taken = True
        recorder = Recorder(self.workspace, run_id)
        try:
            result, error = self._supervise(run_id, handle, recorder)
        except Exception as failure:
            error = explained(failure)
            result = recorder.so_far(StopReason.ERROR, 0.0, str(error))
        if error:  # The method's threads, memory or libraries may be in any state.
            self._worker.close()
        recorder.finish(result)
        self._conclude(handle, Finished(self.workspace.run(run_id, even_deleted=True), error))
        if not self._closed:
            self._revive()

    def _supervise(
        self, run_id: int, handle: Handle, recorder: Recorder
    ) -> tuple[Result[Any], BallastError | None]:
        self._revive()
        document = self.workspace.document(handle.request.revision.id)
        start = None if (earlier := handle.request.continues) is None else read_start(self.workspace, earlier)
        self.workspace.start_run(run_id)
        handle._emit(Started(run_id))
        self._worker.start(solving.solve, document, handle._method, handle._settings, start)
        supervisor = Supervisor(self._worker, recorder, handle._settings.time_limit, handle._emit)
        with self._lock:
            handle._supervisor = supervisor
            if handle._stopped:
                supervisor.stop()
        return supervisor.follow()

    def _revive(self) -> None:
        if not self._worker.alive:
            self._worker.close()
            self._worker = Worker()

    def _conclude(self, handle: Handle, event: Finished | Failed) -> None:
        with self._lock:
            if handle not in self._open:
                return
            self._open.remove(handle)
            handle._taken, handle._supervisor = True, None
        handle._emit(event)
        if isinstance(event, Finished):
            handle._outcome.set_result(event.run)
        else:
            handle._outcome.set_exception(event.error)
