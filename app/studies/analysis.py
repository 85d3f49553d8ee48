"""Works out a study's results from its finished runs. Call `analyse` in a worker."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import TypeVar

import numpy as np

from app.results import run_document
from app.studies import statistics
from app.studies.coordinator import Tally
from app.studies.measures import EXCESS, SECONDS, Measure, Values, measure
from app.studies.reading import Material
from app.studies.results import Finding, Results
from core.arrays import Floats
from core.report import Box, BoxChart, Cell, Column, Line, LineChart, Table
from core.solving import Status, StopReason
from core.wording import counted
from storage.records import RunRecord, TrialRecord

T = TypeVar("T")

MOST_COMPARED = 60
"""Beyond this many methods, there are too many pairs to test or read."""

_SHORTEST = 1e-3
_LEVEL = re.compile(r"(.*)=(-?[\d.]+)")


def analyse(material: Material) -> Results:
    measures, values = measure(material)
    study = _Analysis(material, values)
    measures = [each for each in measures if any(each.key in own for own in values.values())]
    done = [(trial, trial.run) for trial in material.trials if trial.run and trial.finished]
    remarks = ((t.variant, f"failed: {run.reason}" if t.failed else run.caveat) for t, run in done)
    reasons = Counter(remark for remark in remarks if remark[1])
    return Results(
        material.study_id,
        material.study.name,
        Tally.of(material.trials),
        _summary(done, measures, values),
        _runs(done, measures, values),
        tuple(map(study.finding, measures)),
        study.profiles(measures),
        tuple(f"{variant}, {counted(n, 'run')}: {reason}" for (variant, reason), n in reasons.items()),
        tuple(
            run_document(run) | {"set": trial.family, "label": trial.variant, "measures": values[trial.id]}
            for trial, run in done
        ),
    )


def _columns(measures: Sequence[Measure]) -> list[Column]:
    return [Column(each.title, each.unit) for each in measures]


def _runs(
    done: Sequence[tuple[TrialRecord, RunRecord]], measures: Sequence[Measure], values: dict[int, Values]
) -> Table:
    titles = "Run", "Set", "Instance", "Method", "Seed", "Status", "Stopped by"
    rows = [
        (
            *(run.id, trial.family, trial.instance, trial.variant, run.settings.seed),
            *(str(run.status), str(run.stopped_by)),
            *(values[trial.id].get(each.key) for each in measures),
        )
        for trial, run in done
    ]
    return Table("Runs", [*map(Column, titles), *_columns(measures)], rows, printed=False)


def _summary(
    done: Sequence[tuple[TrialRecord, RunRecord]], measures: Sequence[Measure], values: dict[int, Values]
) -> Table:
    """A method that finds no plan for a hard instance must not get the better mean for it."""
    cells = defaultdict(list)
    having: dict[tuple[str, str], dict[str, set[tuple[str, int]]]] = defaultdict(lambda: defaultdict(set))
    for trial, run in done:
        case = trial.instance, trial.settings.seed
        cells[trial.family, trial.variant].append((run, case, values[trial.id]))
        for key in values[trial.id]:
            having[trial.family, key][trial.variant].add(case)
    shared = {place: set.intersection(*cases.values()) for place, cases in having.items()}
    rows: list[list[Cell]] = []
    for labels, own in cells.items():
        statuses = Counter(run.status for run, *_ in own)
        planned = statuses[Status.OPTIMAL] + statuses[Status.FEASIBLE]
        proved = statuses[Status.OPTIMAL] + statuses[Status.INFEASIBLE]
        samples = (
            [found[m.key] for _, case, found in own if m.key in found and case in shared[labels[0], m.key]]
            for m in measures
        )
        rows.append([*labels, len(own), planned, proved, *(fmean(s) if s else None for s in samples)])
    columns = [*map(Column, ("Set", "Method", "Runs", "With a plan", "Proved")), *_columns(measures)]
    first = 0 if any(family for family, _ in cells) else 1
    return Table("Means", columns[first:], [row[first:] for row in rows])


def _box(name: str, sample: Floats) -> Box:
    """The whiskers reach the last values within one and a half box lengths."""
    low, median, high = np.percentile(sample, [25, 50, 75]).tolist()
    near = (sample >= low - 1.5 * (high - low)) & (sample <= high + 1.5 * (high - low))
    ends = min(low, float(sample[near].min())), max(high, float(sample[near].max()))
    return Box(name, ends[0], low, median, high, ends[1], tuple(np.unique(sample[~near]).tolist()))


def _numbered(keys: Iterable[T]) -> dict[T, int]:
    return {key: number for number, key in enumerate(dict.fromkeys(keys))}


class _Analysis:
    """Holds each measure as an array over [instance, method, seed], which is NaN where there is no value."""

    def __init__(self, material: Material, values: dict[int, Values]) -> None:
        self._values, self._confidence, trials = values, material.study.confidence, material.trials
        instances = _numbered(trial.instance for trial in trials)
        variants = _numbered(trial.variant for trial in trials)
        seeds = _numbered(trial.settings.seed for trial in trials)
        self._places = {
            t.id: (instances[t.instance], variants[t.variant], seeds[t.settings.seed]) for t in trials
        }
        self._shape, self._variants = (len(instances), len(variants), len(seeds)), list(variants)
        self._families = list({trial.instance: trial.family for trial in trials}.values())
        self._finished, self._in_time = np.zeros(self._shape, bool), np.zeros(self._shape, bool)
        for trial in trials:
            if trial.run and trial.finished:
                ended = trial.run.stopped_by is StopReason.FINISHED and trial.run.status is not Status.UNKNOWN
                self._finished[self._places[trial.id]], self._in_time[self._places[trial.id]] = True, ended

    def _array(self, key: str) -> Floats:
        array = np.full(self._shape, np.nan)
        for trial_id, own in self._values.items():
            array[self._places[trial_id]] = own.get(key, np.nan)
        return array

    def finding(self, measure: Measure) -> Finding:
        values, column = self._array(measure.key), Column(measure.title, measure.unit)
        present = np.flatnonzero(np.isfinite(values).any(axis=(0, 2)))
        values, names = values[:, present], [self._variants[index] for index in present]
        samples = [own[np.isfinite(own)] for own in values.swapaxes(0, 1)]
        boxes = BoxChart(column, [_box(*pair) for pair in zip(names, samples, strict=True)])
        return Finding(
            measure.title, boxes, self._trend(column, values, names), *self._tests(measure, values, names)
        )

    def _trend(self, column: Column, values: Floats, names: Sequence[str]) -> LineChart | None:
        """If the sets of instances differ in one number, each method's mean against that."""
        levels = [level for family in self._families if (level := _LEVEL.fullmatch(family))]
        if len(levels) < len(self._families) or len(factors := {level[1] for level in levels}) > 1:
            return None
        across = np.array([float(level[2]) for level in levels])
        lines = []
        for name, own in zip(names, values.swapaxes(0, 1), strict=True):
            samples = {x: own[across == x][np.isfinite(own[across == x])] for x in np.unique(across).tolist()}
            lines.append(Line(name, [(x, float(s.mean())) for x, s in samples.items() if len(s)]))
        factor = factors.pop().replace("_", " ")
        return LineChart(f"Mean by {factor}", Column(factor.capitalize()), column, lines)

    def _tests(self, measure: Measure, values: Floats, names: Sequence[str]) -> tuple[tuple[Table, ...], str]:
        if not 2 <= len(names) <= MOST_COMPARED:
            return (), f"The tests need from 2 to {MOST_COMPARED} methods with a value."
        complete = values[np.isfinite(values).all(axis=(1, 2))]
        if not (effects := statistics.anova(complete)):
            return (), "The tests need two instances, or seeds that matter, with a value from every run."
        least = statistics.honest_difference(complete, effects[-1], self._confidence)
        means = complete.mean(axis=(0, 2))
        order = np.argsort(-means if measure.more_is_better else means, kind="stable").tolist()
        groups = statistics.tukey_groups(means[order].tolist(), least)
        # Runs on one instance are not independent, so over several instances each counts once.
        samples = complete.mean(axis=2).T if len(complete) > 1 else complete[0]
        pairs = [(names[d.first], names[d.second], *d[2:]) for d in statistics.welch(list(samples))]
        tables = (
            (
                "Tukey groups",
                ("Method", "Mean", "Groups"),
                [(names[i], float(means[i]), g) for i, g in zip(order, groups, strict=True)],
            ),
            ("ANOVA", ("Source", "Degrees of freedom", "Sum of squares", "F", "p"), effects),
            (
                "Welch's test",
                ("Method", "Against", "Difference", "t", "Degrees of freedom", "p", "p after Holm"),
                pairs,
            ),
        )
        remark = (
            f"Methods that share a letter do not differ at {100 * self._confidence:g} % confidence, which takes "
            f"means {least:.3g} apart. The best is first."
        )
        if len(complete) < len(values):
            remark += (
                f" Only the {len(complete):,} of {len(values):,} instances with a value from every run count."
            )
        return tuple(
            Table(f"{measure.title}: {t}", [*map(Column, c)], rows) for t, c, rows in tables if rows
        ), remark

    def profiles(self, measures: Sequence[Measure]) -> tuple[LineChart, ...]:
        """Of quality and of time. A case is an instance and a seed that every method has finished."""
        if not measures or not (whole := self._finished.all(axis=1)).any():
            return ()
        costs = {"Time": np.where(self._in_time, np.maximum(self._array(SECONDS), _SHORTEST), np.nan)}
        if (quality := measures[0]).key == EXCESS:
            costs = {"Objective": 1 + self._array(EXCESS) / 100} | costs
        elif quality.more_is_better:
            values = self._array(quality.key)
            costs = {quality.title: 1 / np.where(values > 0, values, np.nan)} | costs
        charts = []
        for title, cost in costs.items():
            cases = np.nan_to_num(cost.swapaxes(1, 2)[whole], nan=math.inf)
            best = cases.min(axis=1, keepdims=True)
            curves = statistics.performance_profile(cases / np.where(np.isfinite(best), best, 1))
            lines = [Line(*pair) for pair in zip(self._variants, curves, strict=True)]
            axes = Column("Within this factor of the best"), Column("Cases", "%")
            charts.append(
                LineChart(f"{title} profile", *axes, lines, steps=True, logarithmic=curves[0][-1][0] > 10)
            )
        return tuple(charts)
