"""Analyses in warm workers: one for quick answers, and one for those that take long."""

from collections.abc import Callable, Hashable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from app.workers.calls import Caller


@dataclass(eq=False)
class _Call:
    key: Hashable
    done: Callable[[Any], object]
    failed: Callable[[str], object]
    progress: Callable[[Any], object] | None
    future: Future[Any] | None = None


class Analyses(QObject):
    """`phase` is what holds the answers up, such as compilation, or empty."""

    phase_changed = Signal(str)
    _heard = Signal(object)  # Something to do on the window's thread.

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._callers: dict[bool, Caller] = {}
        self._calls: dict[Hashable, _Call] = {}
        self._phases: dict[bool, str] = {}
        self._closed = False
        self._heard.connect(self._do, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._calls

    @property
    def phase(self) -> str:
        return max(self._phases.values(), default="")

    def start(
        self,
        function: Callable[..., Any],
        args: tuple[Any, ...],
        done: Callable[[Any], object],
        failed: Callable[[str], object],
        progress: Callable[[Any], object] | None,
        key: Hashable,
        long: bool,
    ) -> None:
        if self._closed:
            return
        self.cancel(key)
        if long not in self._callers:
            self._callers[long] = Caller(on_phase=self._relay(self._set_phase, long))
        caller, call = self._callers[long], _Call(key, done, failed, progress)
        if progress:
            call.future = caller.call_reporting(self._relay(self._report, call), function, *args)
        else:
            call.future = caller.call(function, *args)
        self._calls[key] = call
        call.future.add_done_callback(self._relay(self._deliver, call))

    def cancel(self, key: Hashable) -> None:
        if (call := self._calls.pop(key, None)) and call.future:
            call.future.cancel()

    def close(self) -> None:
        self._closed = True
        self._calls.clear()
        while self._callers:
            self._callers.popitem()[1].close()

    def _relay(self, method: Callable[[Any, Any], None], about: object) -> Callable[[Any], None]:
        return lambda value: self._heard.emit(partial(method, about, value))

    def _do(self, step: Callable[[], None]) -> None:
        if not self._closed:
            step()

    def _set_phase(self, long: bool, name: str) -> None:
        self._phases[long] = name
        self.phase_changed.emit(self.phase)

    def _report(self, call: _Call, value: Any) -> None:
        if self._calls.get(call.key) is call and call.progress:
            call.progress(value)

    def _deliver(self, call: _Call, future: Future[Any]) -> None:
        if self._calls.get(call.key) is call:
            del self._calls[call.key]
            if error := future.exception():
                call.failed(str(error))
            else:
                call.done(future.result())
