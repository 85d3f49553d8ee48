"""The kinds of problem. Nothing else in `app` or `storage` knows one kind from another."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from core.comparing import Comparer
from core.errors import InputError, Mistake
from core.instances import Instance, Record
from core.instances.record import shown
from core.lazy import Lazy
from core.report import Exporter
from core.solving import Method, Options
from core.summary import Summary
from robust.sequencing import comparison as sequencing_comparison
from robust.sequencing import methods as sequencing_methods
from robust.sequencing import model as sequencing_model
from robust.sequencing import report as sequencing_report
from robust.sequencing import summary as sequencing_summary
from storage.formats import job_fields
from storage.formats.imports import Importer


@dataclass(frozen=True)
class Kind:
    """Everything that one kind brings. Its first method is the default.

    `check(instance, solution, objective)` raises `CheckError` unless the instance alone confirms both.
    `generate(options)` makes a random instance; the options have `size` and `seed` among them.
    `summarise(instance, solution)` and `objective_text(instance, value)` word results, and load no solver.
    `evaluate(instance, names)` prices an order, and `summarise_evaluation(instance, answer)` words that.
    `sweep(instance, settings, report=...)` solves at each Γ; see `robust.sweep`.
    `backtest(instance, prices, settings, report=...)` replays past weeks; see `robust.backtest`.
    `overridable` maps each value that a run may replace to the part of the instance that holds it.
    """

    name: str
    title: str
    instance: type[Instance]
    solution: type[Record]
    methods: tuple[Method, ...]
    check: Callable[[Any, Any, float], None]
    generate: Callable[[Any], Instance]
    generator_options: type[Options]
    overridable: Mapping[str, str]
    summarise: Callable[[Any, Any], Summary]
    objective_text: Callable[[Any, float], str]
    evaluate: Callable[[Any, Sequence[str]], Record]
    summarise_evaluation: Callable[[Any, Any], Summary]
    sweep: Callable[..., Record]
    comparer: Comparer
    importer: Importer
    exporter: Exporter
    backtest: Callable[..., Record] | None = None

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


KINDS = {
    kind.name: kind
    for kind in [
        Kind(
            name="sequencing",
            title="Robust sequencing",
            instance=sequencing_model.Sequencing,
            solution=sequencing_model.Plan,
            methods=sequencing_methods.METHODS,
            check=Lazy("robust.sequencing.check:check"),
            generate=Lazy("robust.sequencing.generator:generate"),
            generator_options=sequencing_methods.GeneratorOptions,
            overridable={"gamma": "uncertainty", "discrete": "uncertainty"},
            summarise=sequencing_summary.summarise,
            objective_text=sequencing_summary.cost_text,
            evaluate=Lazy("robust.sequencing.analysis:evaluate"),
            summarise_evaluation=sequencing_summary.summarise_evaluation,
            sweep=Lazy("robust.sequencing.sweep:sweep"),
            backtest=Lazy("robust.sequencing.backtest:backtest"),
            comparer=sequencing_comparison.COMPARER,
            importer=job_fields.IMPORTER,
            exporter=sequencing_report.EXPORTER,
        ),
    ]
}


def kind_named(name: object, source: str = "") -> Kind:
    if isinstance(name, str) and name in KINDS:
        return KINDS[name]
    cause = "is required but missing" if name is None else f"{shown(name)} is not a kind of problem"
    raise InputError([Mistake(f"{cause}; choose from {', '.join(KINDS)}", ("kind",), "kind")], source)


def parse_instance(document: Any, source: str = "") -> Instance:
    """The instance, of whichever kind, that a JSON document describes."""
    if not isinstance(document, Mapping):
        raise InputError(f"an instance must be a JSON object, not {shown(document)}", source)
    return kind_named(document.get("kind"), source).instance.parse(document, source)
