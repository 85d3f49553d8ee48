"""`ballast study` and `ballast studies`."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

from app.cli.interrupts import on_interrupt
from app.cli.output import err, plain, say, say_json, say_table, tell
from app.cli.progress import LINE_EVERY
from app.cli.session import Session
from app.exporting import COMPARISON_FORMATS, format_of, write_report
from app.studies.coordinator import Coordinator, Tally
from app.studies.planning import bundled_studies, plan_file
from app.studies.reading import read_material
from app.studies.results import Results
from app.workers.calls import Caller
from core.lazy import Lazy
from core.report import Table
from storage.formats.export.text import cell_text


def study(
    session: Session,
    file: str,
    workers: int | None,
    scheduler: str | None,
    retry_failed: bool,
    run: bool,
    output: Path | None,
    decimal_comma: bool,
) -> int:
    """`file` may also be the number of a stored study."""
    if output:
        format_of(output, COMPARISON_FORMATS)
    workspace = session.open_workspace()
    stored = file.isdecimal() and len(file) < 10 and not Path(file).exists()
    study_id = workspace.studies.get(int(file)).id if stored else plan_file(workspace, file)
    if run:
        _follow(Coordinator(workspace, study_id, workers, scheduler, retry_failed))
    material = read_material(workspace, study_id)
    with Caller(preload=(), on_phase=tell) as caller:
        results: Results = caller.call(Lazy("app.studies.analysis:analyse"), material).result()
    if session.as_json:
        say_json(results.document())
    else:
        _say_results(results)
    if output:
        write_report(output, results.report(), results.document(), decimal_comma)
        tell(f"Wrote {output}")
    if run and results.tally.finished < results.tally.total:
        tell("Run the same command again to resume.")
    return 0 if not run or results.tally.finished > results.tally.failed else 1


def _follow(coordinator: Coordinator) -> None:
    """A bar in a terminal, and plain lines in a pipe."""
    columns = (
        BarColumn(),
        TextColumn("{task.description}", markup=False),
        TimeElapsedColumn(),
        TimeRemainingColumn(),
    )
    bar = Progress(
        *columns, console=err, transient=True, disable=not err.is_interactive, redirect_stdout=False
    )
    printed, printed_at = "", 0.0
    with on_interrupt(coordinator.stop), bar, ThreadPoolExecutor(1) as pool:
        task, running = bar.add_task("Starting", total=None), pool.submit(coordinator.run)
        while not wait([running], timeout=0.1).done:
            if (tally := coordinator.tally).total:
                line = plain("   ".join(filter(None, [str(tally), coordinator.note])))
                bar.update(task, description=line, total=tally.total, completed=tally.finished)
                if bar.disable and line != printed and time.monotonic() - printed_at >= LINE_EVERY:
                    printed, printed_at = line, time.monotonic()
                    tell(line)
        running.result()


def _say_table(table: Table) -> None:
    say()
    say(table.title, "bold")
    say_table((list(map(cell_text, row)) for row in table.rows), header=[c.heading for c in table.columns])


def _say_results(results: Results) -> None:
    say(f"{results.name} (study {results.study_id})", "bold")
    say(f"{results.tally}.")
    if results.summary.rows:
        _say_table(results.summary)
    for finding in results.findings[:1]:
        for table in finding.tests:
            _say_table(table)
        if finding.tests:
            say(f"  {finding.remark}", "dim")
    for caveat in results.caveats:
        say(caveat, "yellow")


def list_studies(session: Session) -> None:
    studies = session.open_workspace().studies
    stored = [(each, Tally.of(studies.trials(each.id))) for each in studies.all()[::-1]]
    bundled = bundled_studies()
    if session.as_json:
        own = [{"study": s.id, "name": s.name, "source": s.source, **tally._asdict()} for s, tally in stored]
        shipped = [
            {"name": name, "title": s.name, "description": s.description} for name, s in bundled.items()
        ]
        say_json({"stored": own, "bundled": shipped})
        return
    if stored:
        say("In the workspace", "bold")
        say_table((str(each.id), each.name, str(tally)) for each, tally in stored)
    say("Bundled", "bold")
    say_table((name, each.description) for name, each in bundled.items())
    say("`ballast study NAME` runs one, and `ballast study NUMBER` resumes one.", "dim")
