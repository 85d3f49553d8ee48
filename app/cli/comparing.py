"""`ballast compare`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from app.cli.output import say, say_json, say_table, tell
from app.cli.session import Session
from app.comparison import Comparison, common_footing, compare, read_entry, settings_of
from app.exporting import COMPARISON_FORMATS, export_comparison, format_of
from app.workers.calls import Caller
from core.errors import InputError


def compare_runs(
    session: Session,
    run_ids: Sequence[int],
    overrides: Mapping[str, Any],
    output: Path | None,
    decimal_comma: bool,
) -> int:
    if len(run_ids) < 2:
        raise InputError("name at least two runs; `ballast runs` lists them", "compare")
    if output:
        format_of(output, COMPARISON_FORMATS)
    worker, workspace = session.worker(), session.open_workspace()
    runs = [workspace.run(run_id) for run_id in run_ids]
    instance = common_footing(workspace, runs, overrides)
    with Caller(worker=worker, on_phase=tell) as caller:
        comparison = caller.call(compare, instance, [read_entry(workspace, run) for run in runs]).result()
    if session.as_json:
        say_json({"data_of_run": runs[0].id} | comparison.document())
    else:
        _say_comparison(comparison, "gamma" in overrides)
    if output:
        export_comparison(comparison, output, decimal_comma)
        tell(f"Wrote {output}")
    return 0 if comparison.reference else 1


def _say_comparison(comparison: Comparison, gamma_given: bool) -> None:
    first, rows = comparison.rows[0].run.id, comparison.rows
    say(comparison.instance.name, "bold")
    footing = f"Every plan is evaluated on the data of run {first}"
    if (gamma := settings_of(comparison.instance).get("gamma")) is not None:
        footing += f", at Γ {gamma:g} ({'from --gamma' if gamma_given else 'as in that run'})"
    say(f"{footing}.")
    say()
    # A column for each run, since there are usually fewer runs than criteria and a terminal is narrow.
    columns = [[cell.text + " *" * cell.best for cell in comparison.cells(row)] for row in rows]
    header, *lines = zip(comparison.header, *columns, strict=True)
    say_table(lines, header=header)
    if any(row.best for row in rows):
        say("  * the best in its line", "dim")
    problems = [f"Run {row.run.id}: {row.assessment.problem}" for row in rows if row.assessment.problem]
    for heading, notes in (("Not evaluated", problems), ("What moved", comparison.what_moved())):
        if notes:
            say()
            say(heading, "bold")
            for note in notes:
                say(f"  {note}")
