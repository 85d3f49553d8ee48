"""Functions called in a warm worker of their own, so that analyses go on while a run is solved."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, Self

from app.workers import wire
from app.workers.child import Channel
from app.workers.compiling import COMPILING, watching_compilation
from app.workers.failures import explained
from app.workers.process import SOLVING, Ended, Worker
from core.errors import SolverError
from core.lazy import Lazy

PATIENCE = 1.5
"""A cancelled call may work this long in all, imports and compilation aside, to spare starting a new worker."""

Report = Callable[[Any], object]


@dataclass(frozen=True)
class _Working:
    compiling: bool


@dataclass(frozen=True)
class _Partial:
    value: Any


class Caller:
    """Does one call at a time, in order.

    `worker` adopts a process that was started early. `on_phase` hears of compilation, on a background thread,
    and gets "" when the call has a first answer or is over.
    """

    def __init__(
        self,
        preload: Sequence[str] = SOLVING,
        *,
        worker: Worker | None = None,
        on_phase: Callable[[str], object] = lambda name: None,
    ) -> None:
        self._preload, self._on_phase = preload, on_phase
        self._worker = worker or Worker(preload)
        self._closed = False
        self._phase = ""
        self._calls: SimpleQueue[tuple[Future[Any], bytes, Report | None] | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._serve, name="calls", daemon=True)
        self._thread.start()

    def call(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Queue a picklable call. It fails only with a `BallastError`, and `cancel` works while it runs."""
        return self._queue(None, function, args, kwargs)

    def call_reporting(self, on_report: Report, function: Callable[..., Any], /, *args: Any) -> Future[Any]:
        """The function also gets `report=`. What it passes to that reaches `on_report`, on another thread."""
        return self._queue(on_report, function, args, {})

    def _queue(self, on_report: Report | None, *call: Any) -> Future[Any]:
        if self._closed:
            raise RuntimeError("the caller is closed")
        future: Future[Any] = Future()
        self._calls.put((future, wire.pack(call), on_report))
        return future

    def close(self) -> None:
        """Cancel what is left and end the worker."""
        self._closed = True
        self._calls.put(None)
        self._thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _serve(self) -> None:
        while call := self._calls.get():
            future, payload, on_report = call
            # The future stays pending while the worker is busy, because a running one refuses `cancel`.
            try:
                if not (self._closed or future.cancelled()):
                    self._do(future, payload, on_report)
            except Exception as error:
                with suppress(InvalidStateError):  # Cancelled at the last moment.
                    future.set_exception(explained(error))
            self._enter("")
            if future.cancel():
                future.set_running_or_notify_cancel()  # Wakes `concurrent.futures.wait`.
        self._worker.close()

    def _do(self, future: Future[Any], payload: bytes, on_report: Report | None) -> None:
        self._revive()
        self._worker.start(_answer, payload, on_report is not None)
        deadline = math.inf
        while not isinstance(message := self._worker.receive(0.05), tuple | Ended):
            if isinstance(message, _Working):
                deadline = math.inf if message.compiling else time.monotonic() + PATIENCE
                self._enter(COMPILING if message.compiling else self._phase)
            elif isinstance(message, _Partial) and on_report:
                self._enter("")
                on_report(message.value)
            if self._closed:
                return
            if future.cancelled():
                self._worker.stop()
                if time.monotonic() > deadline:
                    self._worker.kill()
                    self._revive()
                    return
        self._enter("")
        if isinstance(message, Ended):
            raise SolverError(message.reason)
        value, error = message
        if error:
            raise error
        future.set_result(value)

    def _enter(self, phase: str) -> None:
        if phase != self._phase:
            self._phase = phase
            self._on_phase(phase)

    def _revive(self) -> None:
        if not self._worker.alive:
            self._worker.close()
            self._worker = Worker(self._preload)


def _answer(channel: Channel, payload: bytes, reports: bool) -> None:
    def report(value: Any) -> None:
        if channel.stopped():  # Ending here keeps the worker warm.
            raise SolverError("The analysis was cancelled.")
        channel.send(_Partial(value))

    try:
        function, args, kwargs = wire.unpack(payload)
        if isinstance(function, Lazy):
            function = function.load()
        with watching_compilation(lambda compiling: channel.send(_Working(compiling))):
            channel.send(_Working(compiling=False))
            value = function(*args, **kwargs, **({"report": report} if reports else {}))
        channel.send((value, None))
    except Exception as error:
        channel.send((None, explained(error)))
