"""Solving a model within limits, on whichever back end they name.

Every run gets a thread of its own. HiGHS keeps one pool of workers per calling thread and fails if a later
run there asks for another size, so this is what lets runs differ in threads, overlap and nest. It also leaves
the caller's thread free to handle solutions, Stop and Ctrl-C while the search goes on.
"""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from core.arrays import Floats
from core.errors import SolverError
from core.milp.backends import choose_backend, open_engine
from core.milp.engine import Answer, Ending, Mailbox
from core.milp.model import Model
from core.solving import Limits, Progress, Status

_POLL_SECONDS = 0.05
_DELAY_SECONDS = 0.5


@dataclass(frozen=True)
class Outcome:
    """`bound` is -∞ when there is none. A solved LP has `duals`: the cost's slope in each row's limit."""

    status: Status
    objective: float | None = None
    bound: float = -math.inf
    values: Floats | None = None
    duals: Floats | None = None


@dataclass(frozen=True)
class Listeners:
    """Called on the thread that asked for the solve. Solutions found during a slow call are skipped,
    all but the best. The last solution and bound always arrive.

    `on_delay` is called once if the back end has taken the model but is slow to find a first solution.
    """

    on_solution: Callable[[float, Floats], object] | None = None
    on_bound: Callable[[float], object] | None = None
    on_log: Callable[[str], object] | None = None
    on_delay: Callable[[], object] | None = None


class Solver:
    """Keeps a model inside a back end, so that an LP that has grown starts from its last basis.

    `progress` is told which back end was taken. Use it in a `with` block, which gives the licence back.
    """

    def __init__(self, model: Model, limits: Limits, progress: Progress[Any] | None = None) -> None:
        backend, sentence = choose_backend(limits.backend)
        if progress is not None and progress.details.get("backend") != backend.value:
            progress.details["backend"] = backend.value
            progress.log(sentence)
        self._model, self._limits = model, limits
        self._engine = open_engine(backend)
        self._cost = np.zeros(0)
        self._rows_passed = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._engine.close()

    def solve(self, listeners: Listeners | None = None, start: Floats | None = None) -> Outcome:
        """Minimise. `start` gives a MILP a value for every variable, and is ignored if it is infeasible."""
        if self._limits.reached():
            return Outcome(Status.UNKNOWN)
        if not self._model.variable_count:
            return self._without_variables()
        columns = self._model.columns(since=len(self._cost))
        self._engine.extend(columns, self._model.rows(since=self._rows_passed))
        self._cost, self._rows_passed = np.append(self._cost, columns.cost), self._model.row_count
        relay = _Relay(listeners or Listeners(), self._cost)
        outcome = self._outcome(self._run(relay, start), relay.bound)
        relay.report(outcome.values, outcome.bound)
        return outcome

    def _run(self, relay: "_Relay", start: Floats | None) -> Answer:
        mailbox = Mailbox(self._limits, relay.listeners.on_log is not None, self._model.probing)
        with ThreadPoolExecutor(1, "milp") as thread:
            run = thread.submit(self._engine.run, mailbox, self._model.has_integers, start)
            run.add_done_callback(lambda _: mailbox.news.set())
            try:
                while not run.done():
                    mailbox.news.wait(_POLL_SECONDS)
                    mailbox.news.clear()
                    if mailbox.must_stop():
                        self._engine.interrupt()
                    relay.empty(mailbox)
                    if not run.done():
                        relay.mind_delay()
            except BaseException:
                mailbox.cancelled = True
                self._engine.interrupt()
                raise
        relay.empty(mailbox)
        return run.result()

    def _outcome(self, answer: Answer, streamed_bound: float) -> Outcome:
        ending, values, bound, duals = answer
        if ending is Ending.INFEASIBLE or (ending is Ending.INFEASIBLE_OR_UNBOUNDED and self._has_floor()):
            return Outcome(Status.INFEASIBLE)
        if ending not in (Ending.OPTIMAL, Ending.STOPPED):
            doubt = "" if ending is Ending.UNBOUNDED else " or infeasible"
            raise SolverError(f"The model is unbounded{doubt}.")
        if not bound < math.inf or (duals is not None and not np.isfinite(duals).all()):
            raise _not_finite()
        bound = max(bound, streamed_bound)
        if values is None:
            return Outcome(Status.UNKNOWN, bound=bound)
        objective = _objective(self._cost, values)
        if ending is Ending.OPTIMAL:
            return Outcome(Status.OPTIMAL, objective, objective, values, duals)
        return Outcome(Status.FEASIBLE, objective, min(bound, objective), values)

    def _has_floor(self) -> bool:
        """Whether the variables' own limits keep the objective from falling for ever."""
        cost, lower, upper, _ = self._model.columns()
        return bool(np.isfinite(lower[cost > 0]).all() and np.isfinite(upper[cost < 0]).all())

    def _without_variables(self) -> Outcome:
        _, lower, upper = self._model.rows()
        if (lower > 0).any() or (upper < 0).any():
            return Outcome(Status.INFEASIBLE)
        return Outcome(Status.OPTIMAL, 0.0, 0.0, np.zeros(0), np.zeros(len(lower)))


def solve(
    model: Model,
    limits: Limits,
    progress: Progress[Any] | None = None,
    listeners: Listeners | None = None,
    start: Floats | None = None,
) -> Outcome:
    """Minimise a model once. Raises `SolverError` if the back end refuses it or fails."""
    with Solver(model, limits, progress) as solver:
        return solver.solve(listeners, start)


class _Relay:
    """Passes improvements, and nothing else, to the listeners."""

    def __init__(self, listeners: Listeners, cost: Floats) -> None:
        self.listeners = listeners
        self.bound = -math.inf
        self._cost = cost
        self._objective = math.inf
        self._due = time.monotonic() + _DELAY_SECONDS

    def mind_delay(self) -> None:
        if self.listeners.on_delay and self._objective == math.inf and time.monotonic() >= self._due:
            self._due = math.inf
            self.listeners.on_delay()

    def empty(self, mailbox: Mailbox) -> None:
        while mailbox.lines and self.listeners.on_log:
            self.listeners.on_log(mailbox.lines.popleft())
        self.report(mailbox.solutions.pop() if mailbox.solutions else None, mailbox.bound)

    def report(self, values: Floats | None, bound: float) -> None:
        if values is not None and (objective := _objective(self._cost, values)) < self._objective:
            self._objective = objective
            if self.listeners.on_solution:
                self.listeners.on_solution(objective, values)
        if (bound := min(bound, self._objective)) > self.bound:
            self.bound = bound
            if self.listeners.on_bound:
                self.listeners.on_bound(bound)


def _objective(cost: Floats, values: Floats) -> float:
    if not np.isfinite(values).all():
        raise _not_finite()
    return float((cost * values).sum())


def _not_finite() -> SolverError:
    return SolverError("The back end answered with a number that is not finite.")
