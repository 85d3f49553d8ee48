"""One run, as the worker does it."""

import json
import math
import threading
import traceback
from dataclasses import dataclass, replace
from typing import Any

from app.catalog import Kind, kind_named, parse_instance
from app.workers.child import Channel
from app.workers.compiling import reporting_compilation
from app.workers.failures import explained
from core.errors import BallastError, CheckError
from core.instances import Instance
from core.lazy import Lazy
from core.solving import (
    Backend,
    Bounded,
    Event,
    Improved,
    Limits,
    Logged,
    Method,
    Progress,
    Result,
    Status,
    relative_gap,
    tolerance,
)
from storage.records import Document, RunSettings

SEND_EVERY = 0.05


@dataclass(frozen=True)
class ClockStarted:
    """Preparation is over and the time limit runs."""


@dataclass(frozen=True)
class ClockStopped:
    """The method has returned, and only the check of its last solution remains."""

    seconds: float


@dataclass(frozen=True)
class Detailed:
    """The method's details so far, which thus outlive a crash."""

    details: Document


def solve(channel: Channel, document: Document, method: Method, settings: RunSettings) -> None:
    """Send events, and then either a `Result` without its solution or a `BallastError`."""
    try:
        channel.send(_solve(channel, document, method, settings))
    except Exception as error:
        _report(channel, error)


def _report(channel: Channel, error: Exception) -> None:
    if not isinstance(error, BallastError):
        channel.send(Logged(0.0, "".join(traceback.format_exception(error)).strip()))
    channel.send(explained(error))


def _solve(channel: Channel, document: Document, method: Method, settings: RunSettings) -> Result[None]:
    kind = kind_named(document["kind"])
    instance = kind.with_overrides(parse_instance(document), settings.overrides)
    options = method.options.parse(settings.options, "options")
    if method.prepare:
        with reporting_compilation(channel):
            method.prepare(instance, options)
    if isinstance(kind.check, Lazy):
        kind.check.load()
    sender = _Sender(channel, kind, instance)
    channel.send(ClockStarted())
    limits = Limits(
        settings.time_limit or math.inf,
        settings.seed,
        settings.threads,
        Backend(settings.backend),
        stop=channel.stopped,
    )
    progress: Progress[Any] = Progress(limits, sender.post)
    sender.start(progress.details)
    try:
        result = method.solve(instance, options, limits, progress)
        seconds = limits.elapsed
        if result.solution is not None and result.solution is not progress.solution:
            sender.post(Improved(seconds, _number(result.objective), result.solution))
    finally:
        channel.send(ClockStopped(limits.elapsed))
        sender.finish()
    _check_claims(result, sender.objective)
    return replace(result, solution=None, seconds=seconds, details=_plain(result.details))


def _number(objective: float | None) -> float:
    if objective is None or not math.isfinite(objective):
        raise CheckError(f"The method gave a solution with the objective {objective}.")
    return float(objective)


def _check_claims(result: Result[Any], checked: float | None) -> None:
    """The result must agree with the best solution that passed the check."""
    planned = result.status in (Status.OPTIMAL, Status.FEASIBLE)
    if result.objective != checked or planned != (checked is not None):
        raise CheckError(f"The method's result ({result.status}) does not match its best checked solution.")
    ceiling = math.inf if checked is None else checked + tolerance(checked)
    if result.bound is not None and not (math.isfinite(result.bound) and result.bound <= ceiling):
        raise CheckError(f"The method's bound, {result.bound}, cannot be valid.")
    if result.status is Status.OPTIMAL and relative_gap(checked, result.bound) != 0:
        raise CheckError("The method claimed an optimum that its bound does not prove.")


def _plain(details: Document) -> Document:
    """Details as strict JSON, whichever NumPy scalars and infinities they hold."""
    text = json.dumps(dict(details), default=lambda v: v.tolist() if hasattr(v, "tolist") else str(v))
    return json.loads(text, parse_constant=lambda _: None)


class _Sender:
    """Checks and sends on a thread of its own, so that the method never waits.

    Of the solutions and bounds that pile up meanwhile, only the last of each is sent.
    """

    def __init__(self, channel: Channel, kind: Kind, instance: Instance) -> None:
        self._channel, self._kind, self._instance = channel, kind, instance
        self._lock = threading.Lock()
        self._pending: dict[object, Event] = {}
        self._finished = threading.Event()
        self.objective: float | None = None
        self._bound = -math.inf
        self._failure: Exception | None = None

    def start(self, details: Document) -> None:
        self._thread = threading.Thread(target=self._run, args=(details,), daemon=True)
        self._thread.start()

    def post(self, event: Event) -> None:
        key = type(event) if isinstance(event, Improved | Bounded) else object()
        with self._lock:
            self._pending.pop(key, None)
            self._pending[key] = event
            if isinstance(event, Bounded):
                self._bound = event.bound

    def finish(self) -> None:
        self._finished.set()
        self._thread.join()
        if self._failure:
            raise self._failure

    def _run(self, details: Document) -> None:
        sent: Document = {}
        last = False
        try:
            while not last:
                last = self._finished.wait(SEND_EVERY)
                with self._lock:
                    events, self._pending = self._pending, {}
                if (current := _plain(details)) != sent:
                    self._channel.send(Detailed(sent := current))
                for event in events.values():
                    if isinstance(event, Improved):
                        self._check(event)
                    self._channel.send(event)
        except Exception as error:
            self._failure = error
            _report(self._channel, error)  # The parent ends the run, whether or not the method would stop.

    def _check(self, event: Improved) -> None:
        try:
            self._kind.check(self._instance, event.solution, _number(event.objective))
        except CheckError as error:
            raise CheckError(f"A solution failed the independent check and was discarded: {error}") from None
        if self._bound > event.objective + 100 * tolerance(event.objective):  # Beyond a solver's rounding.
            raise CheckError(f"The method's bound, {self._bound}, is above a solution's {event.objective}.")
        self.objective = event.objective
