"""What is measured of each finished run of a study. Measuring may load solvers, so it belongs in a worker."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.catalog import kind_named, parse_instance
from app.comparison import PATIENCE
from app.studies.reading import Material
from core.evolution.indicators import TITLES, compare_fronts
from core.solving import tolerance
from storage.records import TrialRecord

EXCESS, SECONDS, HYPERVOLUME = "above_best", "seconds", "hypervolume"


class Measure(NamedTuple):
    key: str
    title: str
    unit: str = ""
    more_is_better: bool = False


Values = dict[str, float]
"""By the key of a measure. What a run has no value for is left out."""

_TIME = Measure(SECONDS, "Time", "s")
_SINGLE = (
    Measure(EXCESS, "Above the best", "%"),
    Measure("objective", "Objective"),
    Measure("gap", "Gap", "%"),
)
_FRONT = tuple(Measure(key, each.title, "", each.more_is_better) for key, each in TITLES.items())


def measure(material: Material) -> tuple[list[Measure], dict[int, Values]]:
    """The measures, the one for quality first, and their values by trial."""
    front = any(trial.settings.front for trial in material.trials)
    measures = {each.key: each for each in (*(_FRONT if front else _SINGLE), _TIME)}
    by_instance = defaultdict(list)
    values: dict[int, Values] = {}
    for trial in material.trials:
        if trial.run and trial.finished:
            by_instance[trial.instance].append(trial)
            values[trial.id] = {} if trial.failed else {SECONDS: trial.run.seconds}
    basis = f"plan:{material.study.rank_by}" if material.study.rank_by else "objective"
    for trials in by_instance.values():
        found = [_of_fronts(material, trials) if front else _of_plans(trials)]
        if material.solutions:
            found.append(_evaluated(material, trials, measures))
        for each in found:
            for trial_id, own in each.items():
                values[trial_id] |= {key: value for key, value in own.items() if math.isfinite(value)}
        _add_excess([own for trial in trials if basis in (own := values[trial.id])], basis)
    return list(measures.values()), values


def _add_excess(runs: Sequence[Values], basis: str) -> None:
    best = min((run[basis] for run in runs), default=0.0)
    for run in runs:
        run[EXCESS] = 100 * (run[basis] - best) / (abs(best) or 1) * (run[basis] - best > tolerance(best))


def _of_plans(trials: Sequence[TrialRecord]) -> dict[int, Values]:
    return {
        trial.id: {"objective": run.objective, "gap": math.nan if run.gap is None else 100 * run.gap}
        for trial in trials
        if (run := trial.run) and run.objective is not None
    }


def _of_fronts(material: Material, trials: Sequence[TrialRecord]) -> dict[int, Values]:
    """The fronts of one instance share their normalisation and their reference front."""
    measured = compare_fronts([np.array(material.fronts.get(trial.id, ())) for trial in trials])
    return {trial.id: values for trial, values in zip(trials, measured, strict=True)}


def _evaluated(
    material: Material, trials: Sequence[TrialRecord], measures: dict[str, Measure]
) -> dict[int, Values]:
    """Every plan on the instance as it is stored, by the criteria of a comparison, which join `measures`."""
    kind, planned = kind_named(trials[0].revision.kind), [t.id for t in trials if t.id in material.solutions]
    instance = parse_instance(material.documents[trials[0].revision.id])
    for criterion in kind.comparer.criteria(instance):
        measures.setdefault(f"plan:{criterion.key}", Measure(f"plan:{criterion.key}", criterion.title))
    solutions = [kind.solution.parse(material.solutions[trial_id]) for trial_id in planned]
    assessed = kind.comparer.assess(instance, solutions, PATIENCE)
    return {
        trial_id: {f"plan:{key}": float(value.at_most) for key, value in each.values.items()}
        for trial_id, each in zip(planned, assessed, strict=True)
    }
