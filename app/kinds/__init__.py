"""What a kind of problem brings. Each has a module here, named after it, that defines `KIND`."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from core.comparing import Comparer
from core.errors import CheckError, InputError
from core.instances import Instance, Record
from core.instances.record import shown
from core.report import Exporter
from core.solving import Method, Options, Point
from core.summary import Objective, Summary
from storage.formats.imports import Importer

TITLES = {
    "sequencing": "Robust sequencing",
    "project": "Project planning",
    "charging": "Vehicle charging",
    "pacing": "Pacing",
    "sprints": "Sprint planning",
}
"""Every kind, by name. Reading this imports none of them."""

_PARTICIPLES = {
    "extend": "generated from a file",
    "evaluate": "evaluated for an order",
    "summarise_evaluation": "evaluated for an order",
    "sweep": "swept over gamma",
    "backtest": "back-tested",
}


@dataclass(frozen=True)
class Fronts:
    """How a kind trades several objectives off. Its first method is the default.

    `objectives(instance)` words the axes, and `values(instance, solution)` places a checked solution on them.
    `single(instance, solution)` is the objective of the kind's other methods, if it has any.
    None of the three loads a solver.
    """

    methods: tuple[Method, ...]
    objectives: Callable[[Any], Sequence[Objective]]
    values: Callable[[Any, Any], Sequence[float]]
    single: Callable[[Any, Any], float] | None = None


@dataclass(frozen=True)
class Kind:
    """Everything that one kind brings. Its first method is the default. Without any, every run is for a front.

    `check(instance, solution, objective)` raises `CheckError` unless the instance alone confirms both.
    For a point of a front the objective is None.
    `generate(options)` makes a random instance; the options have `size` and `seed` among them.
    `extend(instance, options)` adds generated data to a given instance, with the same options.
    `summarise(instance, solution)` and `objective_text(instance, value)` word results, and load no solver.
    `evaluate(instance, names)` prices an order, and `summarise_evaluation(instance, answer)` words that.
    `sweep(instance, settings, report=...)` solves at each Γ; see `robust.sweep`.
    `backtest(instance, prices, settings, report=...)` replays past weeks; see `robust.backtest`.
    `overridable` maps each value that a run may replace to the part of the instance that holds it.
    """

    name: str
    instance: type[Instance]
    solution: type[Record]
    methods: tuple[Method, ...]
    check: Callable[[Any, Any, Any], None]
    generate: Callable[[Any], Instance]
    generator_options: type[Options]
    overridable: Mapping[str, str]
    summarise: Callable[[Any, Any], Summary]
    objective_text: Callable[[Any, float], str]
    comparer: Comparer
    importer: Importer
    exporter: Exporter
    fronts: Fronts | None = None
    extend: Callable[[Any, Any], Instance] | None = None
    evaluate: Callable[[Any, Sequence[str]], Record] | None = None
    summarise_evaluation: Callable[[Any, Any], Summary] | None = None
    sweep: Callable[..., Record] | None = None
    backtest: Callable[..., Record] | None = None

    @property
    def title(self) -> str:
        return TITLES[self.name]

    def offered(self, command: str, source: str = "") -> Callable[..., Any]:
        """One of the optional functions, or an `InputError` if this kind lacks it."""
        if (function := getattr(self, command)) is None:
            raise InputError(f"a {self.name} instance cannot be {_PARTICIPLES[command]}", source)
        return function

    def offered_fronts(self) -> Fronts:
        if self.fronts is None:
            raise InputError(f"a {self.name} instance has one objective, so it has no front", "--front")
        return self.fronts

    def methods_for(self, front: bool) -> tuple[Method, ...]:
        """Those for a front or those for one objective, which may be none."""
        return (self.fronts.methods if self.fronts else ()) if front else self.methods

    def method(self, name: str | None = None, front: bool = False) -> Method:
        """Without a name, the default."""
        front = front or not self.methods
        methods = self.offered_fronts().methods if front else self.methods
        for method in methods:
            if name in (None, method.name):
                return method
        known = ", ".join(method.name for method in methods)
        if all(method.name != name for method in self.methods_for(not front)):
            raise InputError(
                f"{self.name} has no {'front ' * front}method {shown(name)}; choose from {known}"
            )
        advice = "finds one plan, not a front; leave out" if front else "finds a front; add"
        raise InputError(f"the method {shown(name)} {advice} --front, or choose from {known}")

    def check_point(self, instance: Instance, point: Point) -> None:
        """Raise `CheckError` unless the solution passes `check` and the objectives are its own."""
        self.check(instance, point.solution, None)
        given, true = point.objectives, self.offered_fronts().values(instance, point.solution)
        if len(given) != len(true) or not all(
            math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-6) for a, b in zip(given, true, strict=True)
        ):
            raise CheckError(f"The objectives are given as {list(given)}, but are {list(true)}.")

    def parse_overrides(self, overrides: Mapping[str, Any]) -> dict[str, Any]:
        """Validated overrides, as plain JSON data."""
        parsed = {}
        for key, value in overrides.items():
            if key not in self.overridable:
                raise InputError(f"a {self.name} instance has no {key} to override")
            part = self.instance.model_fields[self.overridable[key]].get_default()
            parsed[key] = part.changed(**{key: value}).document()[key]
        return parsed

    def with_overrides(self, instance: Instance, overrides: Mapping[str, Any]) -> Instance:
        parts: dict[str, Record] = {}
        for key, value in self.parse_overrides(overrides).items():
            name = self.overridable[key]
            parts[name] = parts.get(name, getattr(instance, name)).changed(**{key: value})
        return instance.changed(**parts) if parts else instance
