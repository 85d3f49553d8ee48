"""One run, as the worker does it."""

import math
from dataclasses import dataclass, replace
from typing import Any

from app.catalog import kind_named, parse_instance
from app.continuing import Start
from app.workers.child import Channel
from app.workers.compiling import reporting_compilation
from app.workers.sender import Sender, finite, plain, report_failure
from core.errors import CheckError
from core.lazy import Lazy
from core.solving import (
    Backend,
    Improved,
    Limits,
    Method,
    Progress,
    Result,
    Status,
    relative_gap,
    tolerance,
)
from storage.records import Document, RunSettings


@dataclass(frozen=True)
class ClockStarted:
    """Preparation is over and the time limit runs."""


@dataclass(frozen=True)
class ClockStopped:
    """The method has returned, and only the check of its last solution remains."""

    seconds: float


def solve(
    channel: Channel, document: Document, method: Method, settings: RunSettings, start: Start | None = None
) -> None:
    """Send events, and then either a `Result` without its solutions or a `BallastError`."""
    try:
        channel.send(_solve(channel, document, method, settings, start))
    except Exception as error:
        report_failure(channel, error)


def _solve(
    channel: Channel, document: Document, method: Method, settings: RunSettings, start: Start | None
) -> Result[None]:
    kind = kind_named(document["kind"])
    instance = kind.with_overrides(parse_instance(document), settings.overrides)
    options = method.options.parse(settings.options, "options")
    if method.prepare:
        with reporting_compilation(channel):
            method.prepare(instance, options)
    if isinstance(kind.check, Lazy):
        kind.check.load()
    sender = Sender(channel, kind, instance, settings.front)
    channel.send(ClockStarted())
    limits = Limits(
        settings.time_limit or math.inf,
        settings.seed,
        settings.threads,
        Backend(settings.backend),
        stop=channel.stopped,
    )
    progress: Progress[Any] = Progress(limits, sender.post)
    sender.start(progress)
    try:
        if start:
            start.hand_to(progress, kind)
        result = method.solve(instance, options, limits, progress)
        seconds = limits.elapsed
        if result.solution is not None and result.solution is not progress.solution:
            sender.post(Improved(seconds, finite(result.objective), result.solution))
    finally:
        channel.send(ClockStopped(limits.elapsed))
        sender.finish()
    if settings.front:
        sender.send_points(result.front, seconds)
        result = replace(result, objective=None, bound=None)
    _check_claims(result, sender, settings.front)
    return replace(result, solution=None, front=(), seconds=seconds, details=plain(result.details))


def _check_claims(result: Result[Any], sender: Sender, front: bool) -> None:
    """The result must agree with the best solution that passed the check."""
    checked = sender.objective
    planned = result.status in (Status.OPTIMAL, Status.FEASIBLE)
    if result.objective != checked or planned != sender.has_solution:
        raise CheckError(f"The method's result ({result.status}) does not match its best checked solution.")
    ceiling = math.inf if checked is None else checked + tolerance(checked)
    if result.bound is not None and not (math.isfinite(result.bound) and result.bound <= ceiling):
        raise CheckError(f"The method's bound, {result.bound}, cannot be valid.")
    if result.status is Status.OPTIMAL and not front and relative_gap(checked, result.bound) != 0:
        raise CheckError("The method claimed an optimum that its bound does not prove.")
