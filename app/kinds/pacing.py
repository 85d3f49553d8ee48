"""The catalog's entry for pacing."""

from app.kinds import Kind
from core.lazy import Lazy
from core.pacing import check, comparison, methods, model, report, summary
from core.report import Exporter
from storage.formats import pacing_sheet

KIND = Kind(
    name="pacing",
    instance=model.Pacing,
    solution=model.Pace,
    methods=methods.METHODS,
    check=check.check,
    generate=Lazy("core.pacing.generator:generate"),
    generator_options=methods.GeneratorOptions,
    overridable={},
    summarise=summary.summarise,
    objective_text=summary.time_text,
    comparer=comparison.COMPARER,
    importer=pacing_sheet.IMPORTER,
    exporter=Exporter(report.report),
)
