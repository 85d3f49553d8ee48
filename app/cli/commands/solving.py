"""The commands that solve and price."""

from typing import Annotated

import typer
from typer import Argument, Context, Option

from app.cli.commands.flags import (
    DecimalComma,
    Discrete,
    File,
    Gamma,
    Json,
    Pairs,
    ReportFile,
    RunNumber,
    Seed,
    Threads,
    WorkspacePath,
    given,
    session_of,
)

cli = typer.Typer()


@cli.command()
def solve(
    context: Context,
    file: File,
    method: Annotated[
        str | None, Option(metavar="M", help="One of `ballast methods`. Default: auto.")
    ] = None,
    time_limit: Annotated[float | None, Option(metavar="S", help="Seconds, or inf. Default: 60.")] = None,
    seed: Seed = None,
    threads: Threads = None,
    backend: Annotated[str | None, Option(metavar="auto|gurobi|highs", help="The MILP solver.")] = None,
    gamma: Gamma = None,
    discrete: Discrete = None,
    front: Annotated[bool, Option("--front", help="Trade off objectives, if the kind has several.")] = False,
    pairs: Pairs = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Find the best plan and store the run. Ctrl-C ends the search and keeps the best plan so far."""
    from app.cli import solving
    from app.cli.arguments import parse_options

    settings = given(method=method, time_limit=time_limit, seed=seed, threads=threads, backend=backend)
    settings |= {"options": parse_options(pairs or ()), "overrides": given(gamma=gamma, discrete=discrete)}
    raise typer.Exit(solving.solve(session_of(context, workspace, as_json), file, front, **settings))


@cli.command("continue")
def continue_(
    context: Context,
    run: RunNumber,
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds, or inf. Default: the run's.")
    ] = None,
    seed: Annotated[int | None, Option(metavar="N", help="Default: one more than the run's.")] = None,
    threads: Annotated[int | None, Option(metavar="N", help="Default: the run's.")] = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Go on from the best plan or front of a run that ended without a proof, as a new run."""
    from app.cli import solving

    settings = given(time_limit=time_limit, seed=seed, threads=threads)
    raise typer.Exit(solving.continue_run(session_of(context, workspace, as_json), run, **settings))


@cli.command()
def evaluate(
    context: Context,
    file: File,
    order: Annotated[
        str, Option(metavar="A,B,C", help="Every job once. Put a name with a comma in double quotes.")
    ],
    gamma: Gamma = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Price one order: at nominal costs, and in its continuous and discrete worst cases."""
    from app.cli import instances

    instances.evaluate(session_of(context, workspace, as_json), file, order, given(gamma=gamma))


@cli.command()
def sweep(
    context: Context,
    file: File,
    gamma: Annotated[str, Option(metavar="RANGE", help="The values of gamma: 0:20, 0:20:2 or 0,2,4.5.")],
    discrete: Discrete = None,
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds per point, or inf. Default: 5.")
    ] = None,
    seed: Seed = None,
    threads: Threads = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Show the price of robustness: solve at each gamma. Ctrl-C prints the points so far."""
    from app.cli import sweeping

    flags = given(discrete=discrete, time_limit=time_limit, seed=seed, threads=threads)
    sweeping.sweep(session_of(context, workspace, as_json), file, gamma, **flags)


@cli.command()
def study(
    context: Context,
    file: Annotated[
        str, Argument(metavar="STUDY.toml", help="A file, or a name or number from `ballast studies`.")
    ],
    workers: Annotated[
        int | None, Option(metavar="N", min=1, max=256, help="Local processes. Default: as the cores allow.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="A Dask scheduler, such as tcp://host:8786.")
    ] = None,
    retry_failed: Annotated[bool, Option("--retry-failed", help="Solve failed runs again too.")] = False,
    no_run: Annotated[
        bool, Option("--no-run", help="Only store the study and show its results so far.")
    ] = False,
    output: ReportFile = None,
    decimal_comma: DecimalComma = False,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Run or resume a study of instances, methods and seeds, and compare the methods."""
    from app.cli import studying

    session, how = session_of(context, workspace, as_json), (workers, scheduler, retry_failed, not no_run)
    raise typer.Exit(studying.study(session, file, *how, output, decimal_comma))
