"""Tells a worker's parent when kernels have to be compiled."""

from contextlib import AbstractContextManager

from app.workers.child import Channel
from core.solving import Phase

COMPILING = "Compiling (first time only)…"


def reporting_compilation(channel: Channel) -> AbstractContextManager[None]:
    from core.solving.compiled import when_compiling  # The parent imports this module too, but never Numba.

    return when_compiling(lambda: channel.send(Phase(0.0, COMPILING)))
