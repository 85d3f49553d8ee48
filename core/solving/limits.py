"""What a method may use, and when it must stop."""

import math
import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum

from core.solving.result import StopReason


class Backend(StrEnum):
    AUTO = "auto"
    GUROBI = "gurobi"
    HIGHS = "highs"


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _never() -> bool:
    return False


@dataclass(frozen=True)
class Limits:
    """The clock starts when the limits are made. `stop` is polled often and from any thread."""

    time_limit: float = math.inf
    seed: int = 0
    threads: int = field(default_factory=available_cores)
    backend: Backend = Backend.AUTO
    stop: Callable[[], bool] = _never
    started: float = field(default_factory=time.monotonic)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return max(0.0, self.time_limit - self.elapsed)

    def reached(self) -> StopReason | None:
        """Why the method must stop now, if it must."""
        if self.stop():
            return StopReason.USER
        return StopReason.TIME_LIMIT if self.elapsed >= self.time_limit else None

    def within(self, seconds: float) -> "Limits":
        """The same limits, ending no later than `seconds` from now."""
        return replace(self, time_limit=min(self.time_limit, self.elapsed + seconds))

    def grace(self, seconds: float) -> "Limits":
        """Limits that ignore Stop and end `seconds` from now, for pricing a last plan."""
        return replace(self, time_limit=self.elapsed + seconds, stop=_never)
