"""Checks what a method finds and sends it to the parent."""

import json
import math
import threading
import time
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from app.catalog import Kind
from app.events import Detailed
from app.workers.child import Channel
from app.workers.failures import explained
from core.errors import BallastError, CheckError
from core.instances import Instance
from core.solving import Bounded, Event, Extended, Improved, Logged, Point, Progress, tolerance
from storage.records import Document

SEND_EVERY = 0.05

BATCH_EVERY = 0.2
"""The least pause between rounds of points, and the longest that a checked point waits for its batch."""

_REST_PER_CHECK = 4
_LONGEST_REST = 2.0


@dataclass(frozen=True)
class Batch:
    """Checked points of a front, which the parent saves together."""

    events: tuple[Extended, ...]


def report_failure(channel: Channel, error: Exception) -> None:
    if not isinstance(error, BallastError):
        channel.send(Logged(0.0, "".join(traceback.format_exception(error)).strip()))
    channel.send(explained(error))


def finite(objective: float | None) -> float:
    if objective is None or not math.isfinite(objective):
        raise CheckError(f"The method gave a solution with the objective {objective}.")
    return float(objective)


def plain(details: Document) -> Document:
    """Details as strict JSON, whichever NumPy scalars and infinities they hold."""
    text = json.dumps(dict(details), default=lambda v: v.tolist() if hasattr(v, "tolist") else str(v))
    return json.loads(text, parse_constant=lambda _: None)


def _verify(check: Callable[..., None], *arguments: Any) -> None:
    try:
        check(*arguments)
    except CheckError as error:
        raise CheckError(f"A solution failed the independent check and was discarded: {error}") from None


class Sender:
    """Checks and sends on a thread of its own, so that the method never waits.

    Of the solutions and bounds that pile up meanwhile, only the last of each is sent, and of the points only
    those still on the front. A run for a `front` has no use for single solutions and bounds, nor another
    run for points.
    """

    def __init__(self, channel: Channel, kind: Kind, instance: Instance, front: bool) -> None:
        self._channel, self._kind, self._instance, self._front = channel, kind, instance, front
        self._lock = threading.Lock()
        self._pending: dict[object, Event] = {}
        self._finished = threading.Event()
        self.objective: float | None = None
        self._bound = -math.inf
        self._failure: Exception | None = None
        self._sent: set[tuple[tuple[float, ...], bool]] = set()
        self._extended: float | None = None  # When the front last grew, if it has since the last round.
        self._next_round = 0.0

    @property
    def has_solution(self) -> bool:
        return self.objective is not None or bool(self._sent)

    def start(self, progress: Progress[Any]) -> None:
        self._thread = threading.Thread(target=self._run, args=(progress,), daemon=True)
        self._thread.start()

    def post(self, event: Event) -> None:
        single = isinstance(event, Improved | Bounded)
        with self._lock:
            if isinstance(event, Extended):
                self._extended = event.seconds
            elif not (single and self._front):
                key = type(event) if single else object()
                self._pending.pop(key, None)
                self._pending[key] = event
                if isinstance(event, Bounded):
                    self._bound = event.bound

    def finish(self) -> None:
        self._finished.set()
        self._thread.join()
        if self._failure:
            raise self._failure

    def send_points(self, points: Iterable[Point], seconds: float) -> None:
        """Those that are new, in several batches if checking is slow, so that a kill loses few."""
        batch: list[Extended] = []
        due = time.monotonic() + BATCH_EVERY
        try:
            for point in points:
                if (key := (point.objectives, point.proved)) in self._sent:
                    continue
                _verify(self._kind.check_point, self._instance, point)
                self._sent.add(key)
                batch.append(Extended(seconds, point))
                if time.monotonic() >= due:
                    self._channel.send(Batch(tuple(batch)))
                    batch, due = [], time.monotonic() + BATCH_EVERY
        finally:
            if batch:
                self._channel.send(Batch(tuple(batch)))

    def _run(self, progress: Progress[Any]) -> None:
        sent: Document = {}
        last = False
        try:
            while not last:
                last = self._finished.wait(SEND_EVERY)
                with self._lock:
                    events, self._pending = self._pending, {}
                if (current := plain(progress.details)) != sent:
                    self._channel.send(Detailed(sent := current))
                for event in events.values():
                    if isinstance(event, Improved):
                        self._check(event)
                    self._channel.send(event)
                if self._front and (last or self._channel.stopped() or time.monotonic() >= self._next_round):
                    self._send_front(progress)
        except Exception as error:
            self._failure = error
            report_failure(self._channel, error)  # The parent ends the run, even if the method would go on.

    def _send_front(self, progress: Progress[Any]) -> None:
        """Rests for longer than it worked, since checking takes the interpreter from the search."""
        with self._lock:
            seconds, self._extended = self._extended, None
        if seconds is not None:
            began = time.monotonic()
            self.send_points(progress.front.points, seconds)
            now = time.monotonic()
            self._next_round = now + min(max(BATCH_EVERY, _REST_PER_CHECK * (now - began)), _LONGEST_REST)

    def _check(self, event: Improved) -> None:
        _verify(self._kind.check, self._instance, event.solution, finite(event.objective))
        if self._bound > event.objective + 100 * tolerance(event.objective):  # Beyond a solver's rounding.
            raise CheckError(f"The method's bound, {self._bound}, is above a solution's {event.objective}.")
        self.objective = event.objective
