"""Functions called in a warm worker of their own, so that analyses go on while a run is solved."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, Self

from app.workers import wire
from app.workers.child import Channel
from app.workers.compiling import reporting_compilation
from app.workers.failures import explained
from app.workers.process import SOLVING, Ended, Worker
from core.errors import SolverError
from core.solving import Phase

CANCEL_GRACE = 0.3
"""A cancelled call that ends this soon spares starting a new worker."""


class Caller:
    """Does one call at a time, in order.

    `worker` adopts a process that was started early. `on_phase` hears of compilation, on a background thread.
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
        self._calls: SimpleQueue[tuple[Future[Any], bytes] | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._serve, name="calls", daemon=True)
        self._thread.start()

    def call(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Queue a picklable call. It fails only with a `BallastError`, and `cancel` works while it runs."""
        if self._closed:
            raise RuntimeError("the caller is closed")
        future: Future[Any] = Future()
        self._calls.put((future, wire.pack((function, args, kwargs))))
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
            future, payload = call
            # The future stays pending while the worker is busy, because a running one refuses `cancel`.
            try:
                if not (self._closed or future.cancelled()):
                    self._do(future, payload)
            except Exception as error:
                with suppress(InvalidStateError):  # Cancelled at the last moment.
                    future.set_exception(explained(error))
            if future.cancel():
                future.set_running_or_notify_cancel()  # Wakes `concurrent.futures.wait`.
        self._worker.close()

    def _do(self, future: Future[Any], payload: bytes) -> None:
        self._revive()
        self._worker.start(_answer, payload)
        while (answer := self._receive(0.05)) is None:
            if self._closed:
                return
            if future.cancelled():
                if self._receive(CANCEL_GRACE) is None:
                    self._worker.kill()
                    self._revive()
                return
        if isinstance(answer, Ended):
            raise SolverError(answer.reason)
        value, error = answer
        if error:
            raise error
        future.set_result(value)

    def _receive(self, timeout: float) -> Any:
        while isinstance(message := self._worker.receive(timeout), Phase):
            self._on_phase(message.name)
        return message

    def _revive(self) -> None:
        if not self._worker.alive:
            self._worker.close()
            self._worker = Worker(self._preload)


def _answer(channel: Channel, payload: bytes) -> None:
    try:
        function, args, kwargs = wire.unpack(payload)
        with reporting_compilation(channel):
            value = function(*args, **kwargs)
        channel.send((value, None))
    except Exception as error:
        channel.send((None, explained(error)))
