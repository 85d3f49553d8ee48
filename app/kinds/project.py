"""The catalog's entry for projects."""

from app.kinds import Fronts, Kind
from core.lazy import Lazy
from core.project import comparison, methods, model, report, summary
from core.report import Exporter
from robust.project.methods import with_flexible
from robust.project.summary import summarise
from storage.formats import projects

KIND = Kind(
    name="project",
    instance=model.Project,
    solution=model.Schedule,
    methods=with_flexible(methods.METHODS),
    check=Lazy("core.project.check:check"),
    generate=Lazy("core.project.generator:generate"),
    extend=Lazy("core.project.generator:extend"),
    generator_options=methods.GeneratorOptions,
    overridable={"gamma": "uncertainty", "discrete": "uncertainty"},
    summarise=summarise,
    objective_text=summary.objective_text,
    fronts=Fronts(
        with_flexible(methods.FRONT_METHODS), summary.front_objectives, summary.front_values, summary.weighted
    ),
    sweep=Lazy("robust.project.sweep:sweep"),
    comparer=comparison.COMPARER,
    importer=projects.IMPORTER,
    exporter=Exporter(report.report, projects.EXPORTS),
)
