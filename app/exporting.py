"""Plans and comparisons as files, in the format that the file's extension names."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.catalog import kind_named
from app.comparison import Comparison
from app.front_comparison import FrontComparison
from app.reports import comparison_report, front_comparison_report, front_report, plan_report, point_report
from app.results import (
    best_solution,
    numbered,
    point_document,
    result_document,
    solved_instance,
    stored_front,
)
from core.errors import BallastError, InputError
from core.report import Report, Table
from storage.formats.export.icalendar import calendar_bytes
from storage.formats.export.page import page
from storage.formats.export.sheets import csv_bytes, xlsx_bytes
from storage.formats.json_file import write_json
from storage.formats.text import write_bytes, write_text
from storage.records import Document

if TYPE_CHECKING:
    from storage.workspace import Workspace

COMPARISON_FORMATS = {".xlsx": "Excel workbook", ".csv": "CSV table", ".html": "Report", ".json": "JSON"}


def plan_formats(kind: str) -> dict[str, str]:
    """Titles by extension."""
    own = {suffix: format.title for suffix, format in kind_named(kind).exporter.formats.items()}
    return COMPARISON_FORMATS | {".ics": "Calendar"} | own


def format_of(path: Path, formats: Mapping[str, str]) -> str:
    if (suffix := path.suffix.lower()) not in formats:
        raise InputError(f"the name must end in one of {', '.join(formats)}", str(path))
    return suffix


def export_plan(
    workspace: Workspace, run_id: int, path: Path, decimal_comma: bool = False, point: int | None = None
) -> None:
    """A run's plan. Of a front, the plan of the point with this number, or else the whole front."""
    run = workspace.run(run_id)
    suffix = format_of(path, plan_formats(run.revision.kind))
    instance = solved_instance(workspace, run)
    if point is not None:
        points = stored_front(workspace, run)
        chosen = numbered(run, points, point)
        solution, document = chosen.solution, point_document(run, point, chosen)
        report = partial(point_report, run, instance, points, point)
    elif run.points:
        if suffix not in COMPARISON_FORMATS:
            cause = f"holds one plan, but run {run_id} has a front; choose with --point 1 to {run.points}"
            raise InputError(cause, str(path))
        whole = front_report(run, instance, stored_front(workspace, run))
        write_report(path, whole, result_document(workspace, run), decimal_comma)
        return
    elif solution := best_solution(workspace, run):
        document, report = result_document(workspace, run), partial(plan_report, run, instance, solution)
    else:
        raise BallastError(f"Run {run_id} has no plan to export.")
    if own := kind_named(instance.kind).exporter.formats.get(suffix):
        write_bytes(path, own.write(instance, solution))
    elif suffix == ".ics":
        record = workspace.instance(run.revision.instance_id)
        identity = f"{record.id}:{record.created.timestamp()}"
        write_bytes(path, calendar_bytes(report(), identity, run.id, run.created))
    else:
        write_report(path, report(), document, decimal_comma)


def export_comparison(
    comparison: Comparison | FrontComparison, path: Path, decimal_comma: bool = False
) -> None:
    format_of(path, COMPARISON_FORMATS)
    if not comparison.reference:
        raise BallastError("None of these runs has a plan that fits, so there is nothing to export.")
    if isinstance(comparison, FrontComparison):
        report = front_comparison_report(comparison)
    else:
        report = comparison_report(comparison)
    write_report(path, report, comparison.document(), decimal_comma)


def write_report(path: Path, report: Report, document: Document, decimal_comma: bool) -> None:
    match path.suffix.lower():
        case ".csv":
            write_bytes(path, csv_bytes(report.tables[0], decimal_comma))
        case ".xlsx":
            write_bytes(path, xlsx_bytes(report))
        case ".html":
            write_text(path, page(report))
        case ".json":
            write_json(path, document | {"tables": [_table_document(table) for table in report.tables]})


def _table_document(table: Table) -> dict[str, Any]:
    return {
        "title": table.title,
        "columns": [column._asdict() for column in table.columns],
        "rows": [[c.isoformat() if isinstance(c, datetime) else c for c in row] for row in table.rows],
    }
