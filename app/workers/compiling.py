"""Tells a worker's parent when kernels have to be compiled."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from app.workers.child import Channel
from core.solving import Phase

COMPILING = "Compiling (first time only)…"


def reporting_compilation(channel: Channel) -> AbstractContextManager[None]:
    from core.solving.compiled import when_compiling  # The parent imports this module too, but never Numba.

    return when_compiling(lambda: channel.send(Phase(0.0, COMPILING)))


def watching_compilation(tell: Callable[[bool], object]) -> AbstractContextManager[None]:
    """Tell when each kernel starts and stops compiling, counting those it calls as part of it."""
    from numba.core import event

    class Watcher(event.Listener):
        depth = 0

        def on_start(self, _: Any) -> None:
            self.depth += 1
            tell(True)

        def on_end(self, _: Any) -> None:
            self.depth -= 1
            tell(self.depth > 0)

    return event.install_listener("numba:compile", Watcher())
