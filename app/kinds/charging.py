"""The catalog's entry for charging."""

from app.kinds import Kind
from core.charging import comparison, methods, model, report, summary
from core.lazy import Lazy
from storage.formats import charging

KIND = Kind(
    name="charging",
    instance=model.Charging,
    solution=model.ChargingPlan,
    methods=methods.METHODS,
    check=Lazy("core.charging.check:check"),
    generate=Lazy("core.charging.generator:generate"),
    generator_options=methods.GeneratorOptions,
    overridable={},
    summarise=summary.summarise,
    objective_text=summary.objective_text,
    comparer=comparison.COMPARER,
    importer=charging.IMPORTER,
    exporter=report.EXPORTER,
)
