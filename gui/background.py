"""The one way to do slow work without holding up the window."""

import logging
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from core.errors import BallastError

T = TypeVar("T")
_FIRST_PAINT_MS, _LONGEST_HOLD_SECONDS = 20, 5


@dataclass(frozen=True)
class _Task:
    future: Future[Any]
    done: Callable[[Any], object] | None
    failed: Callable[[str], object]
    key: Hashable


class Background(QObject):
    """Does tasks in order on one thread, so a read sees every write asked for before it.

    Answers arrive on the window's thread. Long analyses take a `Background` of their own.
    """

    failed = Signal(str)
    _ended = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1, "background")
        self._tasks: dict[Future[Any], _Task] = {}
        self._closed = False
        self._released = threading.Event()
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._tasks

    def hold_until_painted(self) -> None:
        """Begin no task while a window is being built, which would have to share the interpreter with it."""
        self._thread.submit(self._released.wait, _LONGEST_HOLD_SECONDS)
        QTimer.singleShot(0, self, lambda: QTimer.singleShot(_FIRST_PAINT_MS, self, self._released.set))

    def run(
        self,
        work: Callable[[], T],
        done: Callable[[T], object] | None = None,
        failed: Callable[[str], object] | None = None,
        key: Hashable = None,
    ) -> None:
        """Call `done` with what `work` returns, or `failed` with a message.

        A task with a `key` replaces the earlier one with that key, whose answer is no longer wanted.
        """
        if self._closed:
            return
        if key is not None:
            self.forget(key)
        future = self._thread.submit(work)
        self._tasks[future] = _Task(future, done, failed or self.failed.emit, key)
        future.add_done_callback(self._ended.emit)

    def forget(self, key: Hashable) -> None:
        for task in [task for task in self._tasks.values() if task.key == key]:
            del self._tasks[task.future]
            task.future.cancel()

    def close(self) -> None:
        """Finish the tasks without a key, which may be writes, and deliver nothing more."""
        self._closed = True
        self._released.set()
        for key in {task.key for task in self._tasks.values()} - {None}:
            self.forget(key)
        self._tasks.clear()
        self._thread.shutdown()

    def _deliver(self, future: Future[Any]) -> None:
        if (task := self._tasks.pop(future, None)) is None:
            return
        error = future.exception()
        if isinstance(error, BallastError):
            task.failed(str(error))
        elif error is not None:
            logging.getLogger(__name__).error("Background work failed", exc_info=error)
            task.failed(f"Unexpected {type(error).__name__}: {error}")
        elif task.done:
            task.done(future.result())
