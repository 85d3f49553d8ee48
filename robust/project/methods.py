"""The option `flexible` for a method that plans projects. Importing this loads no solver."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from pydantic import Field

from core.errors import InputError
from core.instances.record import shown
from core.lazy import Lazy
from core.project.model import Project, Schedule
from core.solving import Limits, Method, Options, Progress, Result

_solve_flexibly = Lazy("robust.project.flexible:solve")


class FlexibleOptions(Options):
    flexible: bool = Field(
        False,
        title="Flexible starts",
        description="Also find the worst case if the starts may still move once prices are known.",
    )


def obstacle(instance: Project) -> str | None:
    """Why this project can have no flexible plan, if it cannot."""
    for resource in instance.resources:
        changing = isinstance(resource.capacity, tuple) and len(set(resource.capacity)) > 1
        if changing or resource.window:
            return (
                f"Flexible starts need constant capacities and no window, but {shown(resource.name)} has "
                f"{'a capacity that changes' if changing else 'a window'}."
            )
    return None


def with_flexible(methods: Sequence[Method]) -> tuple[Method, ...]:
    """The methods, with the option on the first, which must have none of its own."""
    default, *others = methods
    solve, prepare = partial(_solve, default), partial(_prepare, default)
    return replace(default, solve=solve, prepare=prepare, options=FlexibleOptions), *others


def _prepare(method: Method, instance: Project, options: FlexibleOptions) -> None:
    if options.flexible:
        _require_steady(instance)
        _solve_flexibly.load()
    if method.prepare:
        method.prepare(instance, method.options())


def _solve(
    method: Method, instance: Project, options: FlexibleOptions, limits: Limits, progress: Progress[Any]
) -> Result[Schedule]:
    if not options.flexible:
        return method.solve(instance, method.options(), limits, progress)
    _require_steady(instance)
    return _solve_flexibly(method, instance, limits, progress)


def _require_steady(instance: Project) -> None:
    if reason := obstacle(instance):
        raise InputError(reason, "option flexible")
