"""The catalog's entry for robust sequencing."""

from app.kinds import Kind
from core.lazy import Lazy
from robust.sequencing import comparison, methods, model, report, summary
from storage.formats import job_fields

KIND = Kind(
    name="sequencing",
    instance=model.Sequencing,
    solution=model.Plan,
    methods=methods.METHODS,
    check=Lazy("robust.sequencing.check:check"),
    generate=Lazy("robust.sequencing.generator:generate"),
    generator_options=methods.GeneratorOptions,
    overridable={"gamma": "uncertainty", "discrete": "uncertainty"},
    summarise=summary.summarise,
    objective_text=summary.cost_text,
    evaluate=Lazy("robust.sequencing.analysis:evaluate"),
    summarise_evaluation=summary.summarise_evaluation,
    sweep=Lazy("robust.sequencing.sweep:sweep"),
    backtest=Lazy("robust.sequencing.backtest:backtest"),
    comparer=comparison.COMPARER,
    importer=job_fields.IMPORTER,
    exporter=report.EXPORTER,
)
