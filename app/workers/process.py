"""The parent's end of a worker process. It imports little, so that a worker can be started first of all.

`multiprocessing` would leave a resource tracker running, share the parent's standard output and import its
main module again, so workers are plain subprocesses.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import IO, Any

from app.workers import wire

SOLVING = ("app.workers.solving", "app.workers.warm_numba", "core.solving.compiled")
"""The modules that every solve needs."""

_START = (
    "import sys; sys.path[:] = sys.argv[2:]; from app.workers.child import serve; serve(sys.argv[1].split())"
)


@dataclass(frozen=True)
class Ended:
    """The process is gone. `output` is the end of what it printed."""

    code: int
    output: str

    @property
    def reason(self) -> str:
        if self.code >= 0:
            return f"The worker process ended unexpectedly with status {self.code}."
        hint = " The system may have run out of memory." if self.code == -9 else ""
        return f"The worker process ended unexpectedly ({signal.strsignal(-self.code)}).{hint}"


class Worker:
    """A process that imports `preload` and waits for tasks. Only `receive` and `close` ever block."""

    def __init__(self, preload: Sequence[str] = SOLVING) -> None:
        self._output = b""
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, " ".join(preload), *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},  # Its idle threads spin while NumPy loads.
            # The terminal's Ctrl-C is for the parent alone, even while the worker is starting.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._killed = False
        self._inbox: SimpleQueue[bytes | Ended] = SimpleQueue()
        self._outbox: SimpleQueue[bytes | None] = SimpleQueue()
        self._listener = threading.Thread(target=self._keep_tail, args=(self._process.stderr,), daemon=True)
        self._listener.start()
        threading.Thread(target=self._write, args=(self._process.stdin,), daemon=True).start()
        threading.Thread(target=self._read, args=(self._process.stdout,), daemon=True).start()

    @property
    def alive(self) -> bool:
        return not self._killed and self._process.poll() is None

    def start(self, task: Callable[..., None], *arguments: Any) -> None:
        """Have the worker call `task(channel, *arguments)`."""
        self._outbox.put(wire.pack((task, arguments)))

    def stop(self) -> None:
        """Raise the flag that the current task polls."""
        self._outbox.put(wire.STOP)

    def receive(self, timeout: float | None = None) -> Any:
        """The next message, None if there is none in time, or `Ended` after the last."""
        try:
            message = self._inbox.get(timeout=timeout)
        except Empty:
            return None
        return message if isinstance(message, Ended) else wire.unpack(message)

    def kill(self) -> None:
        self._killed = True
        self._process.kill()

    def close(self) -> None:
        """End the process and wait until it is gone. A worker holds nothing that needs saving."""
        self.kill()
        self._process.wait()

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            while (payload := self._outbox.get()) is not None:
                wire.write(pipe, payload)

    def _read(self, pipe: IO[bytes]) -> None:
        with pipe:
            if any(line.endswith(wire.GREETING) for line in pipe):
                for payload in wire.read(pipe):
                    self._inbox.put(payload)
        code = self._process.wait()
        self._outbox.put(None)
        self._listener.join(1)  # A process that the worker started may still hold the pipe.
        self._inbox.put(Ended(code, self._output.decode(errors="replace").strip()))

    def _keep_tail(self, pipe: IO[bytes]) -> None:
        """In memory, since the disk may be full."""
        with pipe:
            while piece := os.read(pipe.fileno(), 65536):
                self._output = (self._output + piece)[-4000:]
