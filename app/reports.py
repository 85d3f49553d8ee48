"""The reports on a run and on a comparison."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from app.catalog import kind_named
from app.comparison import Comparison, Row, settings_of
from app.front_comparison import FrontComparison
from app.fronts import front_charts, front_table
from core.comparing import Criterion
from core.evolution.indicators import TITLES
from core.instances import Instance
from core.report import BarChart, Cell, Chart, Column, GanttChart, Report, Table
from core.solving import Point
from core.summary import Note
from core.wording import currency, percent
from storage.records import RunRecord


def plan_report(run: RunRecord, instance: Instance, solution: Any) -> Report:
    report = kind_named(instance.kind).exporter.report(instance, solution)
    return replace(report, facts=[*_origin(run, instance), *report.facts])


def front_report(run: RunRecord, instance: Instance, points: Sequence[Point]) -> Report:
    table, charts = front_table(instance, points), front_charts(instance, points)
    if run.caveat:  # In the table, which is all that a CSV file holds.
        table = Table(
            table.title, [*table.columns, Column("Caveat")], [[*row, run.caveat] for row in table.rows]
        )
    facts = [*_origin(run, instance), ("Points", len(points))]
    return Report(instance.name, instance.timeline, [table], charts=charts, facts=facts)


def point_report(run: RunRecord, instance: Instance, points: Sequence[Point], number: int) -> Report:
    """The plan of one point, and where it lies on the front."""
    report = plan_report(run, instance, points[number - 1].solution)
    charts = [*report.charts, *front_charts(instance, points, chosen=number - 1)]
    return replace(report, charts=charts, facts=[*report.facts, ("Point", f"{number} of {len(points)}")])


def front_comparison_report(comparison: FrontComparison) -> Report:
    instance, rows = comparison.instance, comparison.rows
    columns = [
        Column(title) for title in ("Run", *(each.title for each in TITLES.values()), "Method", "Status")
    ]
    values = [
        (row.run.id, *map(row.indicators.get, TITLES), row.run.settings.method, row.run.status.value)
        for row in rows
    ]
    tables = [Table("Comparison", columns, values)]
    tables.append(front_table(instance, comparison.reference)._replace(title="Best of all runs"))
    problems = tuple(comparison.problems())
    return Report(
        instance.name,
        instance.timeline,
        tables,
        charts=[chart for row in rows for chart in front_charts(instance, row.points, f"Run {row.run.id}")],
        notes=[Note("Caveats", problems)] if problems else [],
        facts=_compared([row.run for row in rows], instance),
    )


def _compared(runs: Sequence[RunRecord], instance: Instance) -> list[tuple[str, Cell]]:
    return [("Runs compared on the same data", ", ".join(str(run.id) for run in runs)), *_settings(instance)]


def _origin(run: RunRecord, instance: Instance) -> list[tuple[str, Cell]]:
    facts: list[tuple[str, Cell]] = [("Run", run.id), ("Made", run.created.astimezone())]
    facts += [("Method", run.settings.method), ("Status", run.status.value)]
    if run.gap is not None:
        facts.append(("Gap", percent(run.gap)))
    return [*facts, *_settings(instance)]


def comparison_report(comparison: Comparison) -> Report:
    instance, rows = comparison.instance, comparison.rows
    columns = [Column(c.title, _unit(comparison, c)) for c in comparison.criteria]
    values = [
        (
            row.run.id,
            *(_value(row, c.key) for c in comparison.criteria),
            row.run.settings.method,
            row.run.status.value,
        )
        for row in rows
    ]
    table = Table("Comparison", [Column("Run"), *columns, Column("Method"), Column("Status")], values)
    charts: list[Chart] = []
    best, ranges = [], []
    for criterion, column in zip(comparison.criteria, columns, strict=True):
        found = {f"Run {row.run.id}": v for row in rows if (v := row.assessment.values.get(criterion.key))}
        charts.append(BarChart(*column, [(name, value.at_most) for name, value in found.items()]))
        if winners := [f"run {row.run.id}" for row in rows if criterion.key in row.best]:
            best.append(f"{criterion.title}: {', '.join(winners)}.")
        ranges += [
            f"{name}, {criterion.title}: at least {criterion.text(instance, value.at_least)}."
            for name, value in found.items()
            if value.at_least != value.at_most
        ]
    for row in rows:
        if row.assessment.solution:
            drawn = kind_named(instance.kind).exporter.report(instance, row.assessment.solution).charts
            charts += [
                c._replace(title=f"Run {row.run.id}: {c.title}") for c in drawn if isinstance(c, GanttChart)
            ]
    problems = [f"Run {row.run.id}: {row.assessment.problem}" for row in rows if row.assessment.problem]
    notes = {"Best": best, "Upper limits, not proved exact": ranges, "Not evaluated": problems}
    notes["What moved"] = comparison.what_moved()
    return Report(
        instance.name,
        instance.timeline,
        [table],
        charts=charts,
        notes=[Note(heading, tuple(lines)) for heading, lines in notes.items() if lines],
        facts=_compared([row.run for row in rows], instance),
    )


def _settings(instance: Instance) -> list[tuple[str, Cell]]:
    return [
        (
            key.capitalize(),
            ("yes" if value else "no") if isinstance(value, bool) else str(value).removesuffix(".0"),
        )
        for key, value in settings_of(instance).items()
    ]


def _unit(comparison: Comparison, criterion: Criterion) -> str:
    sign = currency(comparison.instance.timeline)
    return sign if sign in criterion.text(comparison.instance, 1) else ""


def _value(row: Row, key: str) -> float | None:
    return float(value.at_most) if (value := row.assessment.values.get(key)) else None
