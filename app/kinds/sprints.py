"""The catalog's entry for sprints, whose every run is for a front."""

from app.kinds import Fronts, Kind
from core.lazy import Lazy
from core.sprints import check, comparison, methods, model, report, summary
from storage.formats import sprints


def _extend(instance: model.Sprints, options: methods.GeneratorOptions) -> model.Sprints:
    return Lazy("core.sprints.generator:extend")(instance, options.seed, options.deadline_share)


KIND = Kind(
    name="sprints",
    instance=model.Sprints,
    solution=model.SprintPlan,
    methods=(),
    check=check.check,
    generate=Lazy("core.sprints.generator:generate"),
    extend=_extend,
    generator_options=methods.GeneratorOptions,
    overridable={},
    summarise=summary.summarise,
    objective_text=summary.objective_text,
    fronts=Fronts(methods.FRONT_METHODS, summary.front_objectives, check.objectives),
    comparer=comparison.COMPARER,
    importer=sprints.IMPORTER,
    exporter=report.EXPORTER,
)
