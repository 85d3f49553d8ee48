"""Turns the runner's events, which come on its threads at any rate, into a few Qt signals a second."""

import time
from collections import deque
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from app.events import Detailed, Failed, Finished, Queued, RunEvent, Solving, Started
from app.runner import Request, Runner
from core.errors import BallastError
from core.solving import Bounded, Extended, Front, Improved, Logged, Phase, StopReason
from gui.shell.runs import Run, read_run
from storage.records import LogLine, TracePoint

REFRESH_MS = 125


class RunBridge(QObject):
    """`queued` and `progressed` carry a `Run`. A run's last `progressed` has `ended`."""

    queued = Signal(object)
    progressed = Signal(object)
    failed = Signal(str)
    busy_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._followers: list[_Follower] = []
        self._own: set[int | None] = set()
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._timer.timeout.connect(self._refresh)

    @property
    def busy(self) -> bool:
        return bool(self._followers)

    @property
    def live(self) -> dict[int, Run]:
        """The runs under way or waiting, by id, oldest first."""
        return {follower.run.record.id: follower.run for follower in self._followers if follower.run}

    def owns(self, run_id: int) -> bool:
        """Whether the run is or was solved here."""
        return run_id in self._own or any(follower.handle.run_id == run_id for follower in self._followers)

    def submit(self, runner: Runner, request: Request) -> None:
        self._followers.append(_Follower(runner, request))
        self._timer.start()
        self.busy_changed.emit()

    def stop(self, run_id: int | None = None) -> None:
        """Stop one run, or all of them."""
        for follower in self._followers:
            if run_id in (None, follower.handle.run_id):
                follower.handle.stop()

    def stop_current(self) -> None:
        """Stop the run whose turn it is, and let the queue go on."""
        for follower in self._followers[:1]:
            follower.handle.stop()

    def stop_instance(self, instance_id: int) -> None:
        for follower in self._followers:
            if follower.handle.request.revision.instance_id == instance_id:
                follower.handle.stop()

    def close(self) -> None:
        self._timer.stop()
        self._followers.clear()

    def _refresh(self) -> None:
        for follower in list(self._followers):
            before = follower.run
            follower.catch_up()
            if follower.over:
                self._followers.remove(follower)
                self._own.add(follower.handle.run_id)
            if follower.run is not before:
                (self.progressed if before else self.queued).emit(follower.run)
            if follower.error:
                self.failed.emit(str(follower.error))
            if follower.over:
                self.busy_changed.emit()
        if not self._followers:
            self._timer.stop()


class _Follower:
    """Folds one run's events into snapshots."""

    def __init__(self, runner: Runner, request: Request) -> None:
        self.run: Run | None = None
        self.over = False
        self.error: BallastError | None = None
        self._workspace = runner.workspace
        self._events: deque[RunEvent | Run] = deque()
        self._front, self._extended = Front(), False
        self._clock_started: float | None = None
        self.handle = runner.submit(request, self._hear)

    def _hear(self, event: RunEvent) -> None:
        """Called on the runner's threads, where reading the workspace holds up nobody."""
        if isinstance(event, Solving):
            self._clock_started = time.monotonic()
        try:
            self._events.append(
                read_run(self._workspace, event.run_id) if isinstance(event, Queued) else event
            )
        except BallastError as error:
            self._events.append(Failed(error))

    def catch_up(self) -> None:
        trace: list[TracePoint] = []
        log: list[LogLine] = []
        for _ in range(len(self._events)):
            event = self._events.popleft()
            if isinstance(event, Run):
                self.run = event
            elif isinstance(event, Failed):
                self.over, self.error = True, event.error
                self._amend(stopped_by=StopReason.ERROR, reason=str(event.error))
            elif self.run:
                self._apply(self.run, event, trace, log)
        if self._clock_started is not None and not self.over:
            self._amend(seconds=time.monotonic() - self._clock_started)
        if self.run and self._extended:
            self.run, self._extended = replace(self.run, front=self._front.points), False
            self._amend(points=len(self._front))
        if self.run and (trace or log):
            self.run = replace(self.run, trace=(*self.run.trace, *trace), log=(*self.run.log, *log))

    def _apply(self, run: Run, event: RunEvent, trace: list[TracePoint], log: list[LogLine]) -> None:
        match event:
            case Started():
                self.run = replace(run, phase="Starting")
                self._amend(started=datetime.now(UTC))
            case Solving():
                self.run = replace(run, phase="")
            case Phase(seconds, name):
                self.run = replace(run, phase=name)
                log.append(LogLine(seconds, name))
            case Logged(seconds, text):
                log.append(LogLine(seconds, text))
            case Improved(seconds, objective, solution):
                self.run = replace(run, solution=solution, record=replace(run.record, objective=objective))
                trace.append(TracePoint(seconds, objective, run.record.bound))
            case Extended(_, point):
                self._extended |= self._front.add(point)
            case Detailed(details):
                self._amend(details=details)
            case Bounded(seconds, bound):
                self._amend(bound=bound)
                trace.append(TracePoint(seconds, run.record.objective, bound))
            case Finished(record):
                self.run, self.over = replace(run, record=record, phase=""), True
                if record.stopped_by is StopReason.ERROR:  # Its proofs may have been withdrawn.
                    points, self._front = self._front.points, Front()
                    for point in points:
                        self._extended |= self._front.add(point._replace(proved=False))
                trace.append(TracePoint(record.seconds, record.objective, record.bound))

    def _amend(self, **fields: Any) -> None:
        if self.run:
            self.run = replace(self.run, record=replace(self.run.record, **fields))
