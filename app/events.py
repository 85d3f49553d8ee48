"""What the runner tells a run's listener: `Queued`, `Started`, the method's events, then `Finished`.

A run that is stopped in the queue never starts. `Failed` takes the place of `Finished`, or of all of them,
when the workspace cannot store the run.
"""

from collections.abc import Callable
from dataclasses import dataclass

from core.errors import BallastError
from core.solving import Event
from storage.records import Document, RunRecord


@dataclass(frozen=True)
class Queued:
    run_id: int


@dataclass(frozen=True)
class Started:
    run_id: int


@dataclass(frozen=True)
class Solving:
    """Start-up and compilation are over, and the time limit runs from now."""


@dataclass(frozen=True)
class Detailed:
    """The method's details so far, such as the `floor` under a front. They thus outlive a crash."""

    details: Document


@dataclass(frozen=True)
class Finished:
    """The run as stored. `error` is what ended it, if it was stopped by one."""

    run: RunRecord
    error: BallastError | None = None


@dataclass(frozen=True)
class Failed:
    error: BallastError


RunEvent = Queued | Started | Solving | Detailed | Event | Finished | Failed
Listener = Callable[[RunEvent], object]
