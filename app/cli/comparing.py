"""`ballast compare`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from app.cli.output import say, say_json, say_table, tell
from app.cli.session import Session
from app.comparison import Comparison, common_footing, compare, read_entry, settings_of
from app.exporting import COMPARISON_FORMATS, export_comparison, format_of
from app.front_comparison import FrontComparison, compare_front_runs, read_front_entry
from app.workers.calls import Caller
from core.errors import InputError
from core.evolution.indicators import TITLES
from core.wording import counted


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
    comparison: Comparison | FrontComparison
    with Caller(worker=worker, on_phase=tell) as caller:
        if any(run.settings.front for run in runs):
            fronts = [read_front_entry(workspace, run) for run in runs]
            comparison = caller.call(compare_front_runs, instance, fronts).result()
        else:
            comparison = caller.call(compare, instance, [read_entry(workspace, run) for run in runs]).result()
    if session.as_json:
        say_json({"data_of_run": runs[0].id} | comparison.document())
    else:
        _say_footing(comparison, "gamma" in overrides)
        if isinstance(comparison, FrontComparison):
            _say_fronts(comparison)
        else:
            _say_comparison(comparison)
    if output:
        export_comparison(comparison, output, decimal_comma)
        tell(f"Wrote {output}")
    return 0 if comparison.reference else 1


def _say_footing(comparison: Comparison | FrontComparison, gamma_given: bool) -> None:
    first = comparison.rows[0].run.id
    say(comparison.instance.name, "bold")
    footing = f"Every plan is evaluated on the data of run {first}"
    if (gamma := settings_of(comparison.instance).get("gamma")) is not None:
        footing += f", at Γ {gamma:g} ({'from --gamma' if gamma_given else 'as in that run'})"
    say(f"{footing}.")
    say()


def _say_fronts(comparison: FrontComparison) -> None:
    header, *lines = zip(comparison.header, *map(comparison.cells, comparison.rows), strict=True)
    meanings = {each.title: each.meaning for each in TITLES.values()}
    say_table(
        [(*line, meanings.get(line[0], "")) for line in lines], [""] * len(header) + ["dim"], (*header, "")
    )
    best = counted(len(comparison.reference), "point")
    say(
        f"  * the best in its line, on one scale for all runs and against the {best} that no run beats", "dim"
    )
    _say_notes("Caveats", comparison.problems())


def _say_comparison(comparison: Comparison) -> None:
    rows = comparison.rows
    # A column for each run, since there are usually fewer runs than criteria and a terminal is narrow.
    columns = [[cell.text + " *" * cell.best for cell in comparison.cells(row)] for row in rows]
    header, *lines = zip(comparison.header, *columns, strict=True)
    say_table(lines, header=header)
    if any(row.best for row in rows):
        say("  * the best in its line", "dim")
    problems = [f"Run {row.run.id}: {row.assessment.problem}" for row in rows if row.assessment.problem]
    _say_notes("Not evaluated", problems)
    _say_notes("What moved", comparison.what_moved())


def _say_notes(heading: str, notes: Sequence[str]) -> None:
    if notes:
        say()
        say(heading, "bold")
        for note in notes:
            say(f"  {note}")
