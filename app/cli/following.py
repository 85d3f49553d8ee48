"""Waiting for a long analysis that reports as it goes."""

from collections.abc import Callable
from concurrent.futures import wait
from contextlib import suppress
from typing import Any, TypeVar

from app.cli.output import tell
from app.cli.session import Session
from app.workers.calls import Caller

T = TypeVar("T")


def follow(
    session: Session, note: Callable[[T], object], analysis: Callable[..., Any], *arguments: Any
) -> T | None:
    """The whole answer or, at Ctrl-C, the last part that was reported and passed to `note`."""
    latest: list[T | None] = [None]

    def keep(so_far: T) -> None:
        latest[0] = so_far
        note(so_far)

    def announce(phase: str) -> None:
        if phase:
            tell(phase)

    with suppress(KeyboardInterrupt), Caller(worker=session.worker(), on_phase=announce) as caller:
        future = caller.call_reporting(keep, analysis, *arguments)
        while not future.done():
            wait([future], timeout=0.1)  # Windows does not interrupt a wait without a timeout.
        return future.result()
    return latest[0]
