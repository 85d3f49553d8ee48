"""Plans and comparisons as files, in the format that the file's extension names."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.catalog import kind_named
from app.comparison import Comparison
from app.reports import comparison_report, plan_report
from app.results import best_solution, result_document, solved_instance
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


def export_plan(workspace: Workspace, run_id: int, path: Path, decimal_comma: bool = False) -> None:
    run = workspace.run(run_id)
    suffix = format_of(path, plan_formats(run.revision.kind))
    if (solution := best_solution(workspace, run)) is None:
        raise BallastError(f"Run {run_id} has no plan to export.")
    instance = solved_instance(workspace, run)
    if own := kind_named(instance.kind).exporter.formats.get(suffix):
        write_bytes(path, own.write(instance, solution))
    elif suffix == ".ics":
        record = workspace.instance(run.revision.instance_id)
        identity = f"{record.id}:{record.created.timestamp()}"
        write_bytes(path, calendar_bytes(plan_report(run, instance, solution), identity, run.id, run.created))
    else:
        _write(path, plan_report(run, instance, solution), result_document(workspace, run), decimal_comma)


def export_comparison(comparison: Comparison, path: Path, decimal_comma: bool = False) -> None:
    format_of(path, COMPARISON_FORMATS)
    if comparison.reference is None:
        raise BallastError("None of these runs has a plan that fits, so there is nothing to export.")
    _write(path, comparison_report(comparison), comparison.document(), decimal_comma)


def _write(path: Path, report: Report, document: Document, decimal_comma: bool) -> None:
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
