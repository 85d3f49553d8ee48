"""The sink into which a method reports, and from which it draws its result."""

import math
import threading
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from core.solving.events import Bounded, Event, Extended, Improved, Logged, Phase
from core.solving.front import Front, Point
from core.solving.limits import Limits
from core.solving.result import Result, Status, StopReason, tolerance

S = TypeVar("S")


class Progress(Generic[S]):
    """Keeps the best solution and bound, and passes each improvement on. Safe to share between threads.

    A run that continues another begins with that one's solutions, which searches find again in `inherited`.
    """

    def __init__(self, limits: Limits, listener: Callable[[Event], object] = lambda event: None) -> None:
        self._limits = limits
        self._listener = listener
        self._lock = threading.Lock()
        self.solution: S | None = None
        self.objective = math.inf
        self.bound = -math.inf
        self.front = Front()
        self.inherited: tuple[S, ...] = ()
        self.details: dict[str, Any] = {}

    def phase(self, name: str) -> None:
        self._listener(Phase(self._limits.elapsed, name))

    def log(self, text: str) -> None:
        self._listener(Logged(self._limits.elapsed, text))

    def offer(self, objective: float, solution: S) -> bool:
        """Keep a solution if it is the best so far, and say whether it was."""
        with self._lock:
            if not objective < self.objective:
                return False
            self.objective, self.solution = float(objective), solution
            self._listener(Improved(self._limits.elapsed, self.objective, solution))
            return True

    def offer_point(self, objectives: Sequence[float], solution: S, proved: bool = False) -> bool:
        """Keep a solution with several objectives unless one as good is known, and say whether it was kept."""
        point = Point(tuple(map(float, objectives)), solution, proved)
        with self._lock:
            if kept := self.front.add(point):
                self._listener(Extended(self._limits.elapsed, point))
            return kept

    def raise_bound(self, bound: float) -> None:
        """Report that no solution is cheaper than `bound`."""
        with self._lock:
            bound = min(float(bound), self.objective)
            if math.isfinite(bound) and bound > self.bound:
                self.bound = bound
                self._listener(Bounded(self._limits.elapsed, bound))

    @property
    def proved(self) -> bool:
        return self.solution is not None and self.objective - self.bound <= tolerance(self.objective)

    def result(self, stopped_by: StopReason | None = None, reason: str | None = None) -> Result[S]:
        """The result so far. By default it was stopped by whichever limit has been reached."""
        objective = None if self.solution is None else self.objective
        bound = self.bound if math.isfinite(self.bound) else None
        status = Status.UNKNOWN if self.solution is None else Status.FEASIBLE
        if self.proved:
            status, bound, stopped_by = Status.OPTIMAL, objective, stopped_by or StopReason.FINISHED
        stopped_by = stopped_by or self._limits.reached() or StopReason.FINISHED
        seconds = self._limits.elapsed
        return Result(status, stopped_by, objective, bound, seconds, self.solution, reason, self.details)

    def front_result(self, complete: bool = False) -> Result[S]:
        """The result of a method with several objectives. `complete` says that it proved its whole front."""
        status = Status.UNKNOWN if not self.front else Status.OPTIMAL if complete else Status.FEASIBLE
        stopped_by = (not complete and self._limits.reached()) or StopReason.FINISHED
        return Result(
            status, stopped_by, seconds=self._limits.elapsed, details=self.details, front=self.front.points
        )

    def infeasible(self, reason: str) -> Result[S]:
        """The result of a proof that there is no solution."""
        seconds = self._limits.elapsed
        return Result(Status.INFEASIBLE, StopReason.FINISHED, seconds=seconds, reason=reason)
