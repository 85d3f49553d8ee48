"""What a kind of problem brings. Each has a module here, named after it, that defines `KIND`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from core.comparing import Comparer
from core.errors import InputError
from core.instances import Instance, Record
from core.instances.record import shown
from core.report import Exporter
from core.solving import Method, Options
from core.summary import Summary
from storage.formats.imports import Importer

TITLES = {
    "sequencing": "Robust sequencing",
    "project": "Project planning",
}
"""Every kind, by name. Reading this imports none of them."""

_PARTICIPLES = {
    "extend": "generated from a file",
    "evaluate": "evaluated for an order",
    "summarise_evaluation": "evaluated for an order",
    "sweep": "swept over gamma; solve it with --gamma and compare the runs",
    "backtest": "back-tested",
}


@dataclass(frozen=True)
class Kind:
    """Everything that one kind brings. Its first method is the default.

    `check(instance, solution, objective)` raises `CheckError` unless the instance alone confirms both.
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
    check: Callable[[Any, Any, float], None]
    generate: Callable[[Any], Instance]
    generator_options: type[Options]
    overridable: Mapping[str, str]
    summarise: Callable[[Any, Any], Summary]
    objective_text: Callable[[Any, float], str]
    comparer: Comparer
    importer: Importer
    exporter: Exporter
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

    def method(self, name: str) -> Method:
        for method in self.methods:
            if method.name == name:
                return method
        known = ", ".join(method.name for method in self.methods)
        raise InputError(f"{self.name} has no method {shown(name)}; choose from {known}")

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
