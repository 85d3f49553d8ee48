"""The commands that read the workspace."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Context, Option

from app.cli.commands.flags import (
    DecimalComma,
    Gamma,
    Json,
    PointNumber,
    ReportFile,
    RunNumber,
    WorkspacePath,
    given,
    session_of,
)

cli = typer.Typer()


@cli.command()
def runs(
    context: Context,
    limit: Annotated[int | None, Option(metavar="N", min=1, max=10**9, help="Only the latest N.")] = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """List the stored runs, oldest first."""
    from app.cli import history

    history.list_runs(session_of(context, workspace, as_json), limit)


@cli.command()
def show(
    context: Context,
    run: RunNumber,
    log: Annotated[bool, Option("--log", help="Add the run's log and progress.")] = False,
    point: PointNumber = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Print a stored run with its plan or front."""
    from app.cli import history

    history.show_run(session_of(context, workspace, as_json), run, log, point)


@cli.command()
def compare(
    context: Context,
    runs: Annotated[list[int], Argument(metavar="RUN RUN...", help="Numbers from `ballast runs`.")],
    gamma: Gamma = None,
    output: ReportFile = None,
    decimal_comma: DecimalComma = False,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Evaluate the plans of several runs on the data and gamma of the first, and say what moved.

    Fronts are compared by their indicators.
    """
    from app.cli.comparing import compare_runs

    session = session_of(context, workspace, as_json)
    raise typer.Exit(compare_runs(session, runs, given(gamma=gamma), output, decimal_comma))


@cli.command()
def export(
    context: Context,
    run: RunNumber,
    output: Annotated[
        Path, Option("--output", "-o", metavar="OUT", help="A .csv, .xlsx, .json, .html, .ics or .xml file.")
    ],
    point: PointNumber = None,
    decimal_comma: DecimalComma = False,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Write a run's plan or front as a table, a workbook, a report or a calendar."""
    from app.cli.exporting import export_run

    export_run(session_of(context, workspace, as_json), run, output, decimal_comma, point)


@cli.command()
def studies(context: Context, workspace: WorkspacePath = None, as_json: Json = False) -> None:
    """List the stored studies and the bundled ones."""
    from app.cli import studying

    studying.list_studies(session_of(context, workspace, as_json))
