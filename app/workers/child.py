"""The main loop of a worker process."""

import faulthandler
import gc
import os
import signal
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from queue import SimpleQueue
from typing import IO, Any

from app.workers import wire


@dataclass(frozen=True)
class Channel:
    """A task's line to the parent. Any thread may use it."""

    send: Callable[[Any], None]
    stopped: Callable[[], bool]


def serve(preload: Sequence[str]) -> None:
    """Do tasks one after another. A task that raises ends the process, and the parent reports that."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    faulthandler.enable()
    incoming, outgoing = _take_pipes()
    sending = threading.Lock()

    def send(message: Any) -> None:
        payload = wire.pack(message)
        with sending:
            wire.write(outgoing, payload)

    tasks: SimpleQueue[tuple[bytes, threading.Event]] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, tasks), daemon=True).start()
    gc.disable()  # Imports make many lasting objects and no garbage.
    for module in preload:
        with suppress(Exception):  # The task that needs it will report the failure.
            import_module(module)
    gc.freeze()
    gc.enable()
    while True:
        payload, stop = tasks.get()
        task, arguments = wire.unpack(payload)
        task(Channel(send, stop.is_set), *arguments)


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move the pipes off the standard streams, where solvers print their banners."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    outgoing.write(wire.GREETING)
    outgoing.flush()
    return incoming, outgoing


def _listen(incoming: IO[bytes], tasks: SimpleQueue[tuple[bytes, threading.Event]]) -> None:
    stop = threading.Event()
    try:
        for payload in wire.read(incoming):
            if payload == wire.STOP:
                stop.set()
            else:
                stop = threading.Event()
                tasks.put((payload, stop))
    finally:
        os._exit(0)  # The pipe closes however the parent ends.
