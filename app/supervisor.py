"""Follows one run in its worker, and ends the worker if it overstays a Stop or the time limit."""

import threading
import time
from typing import Any

from app.events import Detailed, Listener, Solving
from app.recorder import Recorder
from app.workers.process import Ended, Worker
from app.workers.sender import Batch
from app.workers.solving import ClockStarted, ClockStopped
from core.errors import BallastError, CheckError, WorkerLostError
from core.solving import Event, Logged, Result, StopReason

GRACE = 0.75
"""How long a method has to return after Stop or its time limit."""

LAST_CHECK = 30.0
"""How long the last solution's check may take. Nobody pressed Stop, so the plan is worth the wait."""


class Supervisor:
    """Timers do the killing, so neither a slow listener nor a busy workspace delays it."""

    def __init__(self, worker: Worker, recorder: Recorder, time_limit: float | None, emit: Listener) -> None:
        self._worker, self._recorder, self._time_limit, self._emit = worker, recorder, time_limit, emit
        self._lock = threading.Lock()
        self._timers: dict[StopReason, threading.Timer] = {}
        self._over = False
        self._killed_for: StopReason | None = None
        self._clock_started: float | None = None
        self._seconds: float | None = None

    def stop(self) -> None:
        with self._lock:
            if not self._over and StopReason.USER not in self._timers:
                self._worker.stop()
                self._kill_after(GRACE, StopReason.USER)

    def follow(self) -> tuple[Result[Any], BallastError | None]:
        """Record and pass on events until the run ends."""
        try:
            while not isinstance(message := self._worker.receive(0.25), Result | BallastError | Ended):
                self._handle(message)
        finally:
            with self._lock:
                self._over = True
                for timer in self._timers.values():
                    timer.cancel()
        if isinstance(message, Result):
            return message, None
        if isinstance(message, Ended):
            if self._killed_for:
                self._recorder.note(
                    Logged(self._elapsed(), "The worker was ended, as it did not stop in time.")
                )
                return self._recorder.so_far(self._killed_for, self._elapsed()), None
            if message.output:
                self._recorder.note(Logged(self._elapsed(), message.output))
            message = WorkerLostError(message.reason)
        if isinstance(message, CheckError):
            self._recorder.distrust_proofs()
        return self._recorder.so_far(StopReason.ERROR, self._elapsed(), str(message)), message

    def _handle(self, message: Any) -> None:
        if isinstance(message, ClockStarted):
            self._clock_started = time.monotonic()
            if self._time_limit is not None:
                with self._lock:
                    self._kill_after(self._time_limit + GRACE, StopReason.TIME_LIMIT)
            self._emit(Solving())
        elif isinstance(message, ClockStopped):
            self._seconds = message.seconds
            with self._lock:
                left = (self._time_limit or 0.0) - message.seconds
                self._kill_after(max(left, LAST_CHECK), StopReason.TIME_LIMIT)
        parts = message.events if isinstance(message, Batch) else (message,)
        events = [part for part in parts if isinstance(part, Event | Detailed)]
        for event in events:
            self._recorder.note(event)
        self._recorder.save_if_due()
        for event in events:
            self._emit(event)

    def _elapsed(self) -> float:
        if self._seconds is not None:
            return self._seconds
        return 0.0 if self._clock_started is None else time.monotonic() - self._clock_started

    def _kill_after(self, seconds: float, reason: StopReason) -> None:
        if reason in self._timers:
            self._timers[reason].cancel()
        self._timers[reason] = timer = threading.Timer(seconds, self._kill, [reason])
        timer.daemon = True
        timer.start()

    def _kill(self, reason: StopReason) -> None:
        with self._lock:
            if not (self._over or self._killed_for):
                self._killed_for, self._seconds = reason, self._elapsed()
                self._worker.kill()
