"""The commands and their flags. Each imports its work only when it is called, to keep start-up short."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Context, Option

from app.cli.output import say, tell, tolerate_any_encoding
from app.cli.session import Session
from core.errors import BallastError, InputError, WorkspaceError

cli = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

File = Annotated[str, Argument(metavar="FILE", help="An instance file, or the name of an example.")]
Json = Annotated[bool, Option("--json", help="Print one JSON value and nothing else.")]
WorkspacePath = Annotated[
    Path | None,
    Option(metavar="PATH", help="The workspace file. Default: BALLAST_WORKSPACE, else your data folder."),
]
Gamma = Annotated[float | None, Option(metavar="G", help="How many risks may come true.")]
Discrete = Annotated[
    bool | None,
    Option(
        "--discrete/--continuous", help="Risks come true only in whole, or also in part.", show_default=False
    ),
]
Seed = Annotated[int | None, Option(metavar="N", help="The seed of random choices. Default: 0.")]
DecimalComma = Annotated[
    bool, Option("--decimal-comma", help="Write CSV with decimal commas and semicolons.")
]
PointNumber = Annotated[int | None, Option(metavar="N", help="One point of a front, as `show` numbers them.")]
Pairs = Annotated[
    list[str] | None,
    Option("--option", metavar="KEY=VALUE", help="An option that `ballast methods` lists. May be repeated."),
]


def dispatch(arguments: Sequence[str], session: Session) -> int:
    tolerate_any_encoding()
    try:
        cli(list(arguments), prog_name="ballast", obj=session, help_option_names=["-h", "--help"])
    except SystemExit as done:
        return int(done.code or 0)
    except BallastError as error:
        tell(str(error), "red")
        return 2 if isinstance(error, InputError | WorkspaceError) else 1
    except Exception as error:
        if os.environ.get("BALLAST_DEBUG"):
            raise
        from app.workers.failures import explained

        tell(f"{explained(error)} Set BALLAST_DEBUG=1 to see where.", "red")
        return 1
    return 0


def _session(context: Context, workspace: Path | None, as_json: bool = False) -> Session:
    session: Session = context.obj
    session.workspace_path = workspace or session.workspace_path
    session.as_json |= as_json
    return session


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


@cli.callback(invoke_without_command=True)
def start(
    context: Context,
    workspace: WorkspacePath = None,
    as_json: Json = False,
    version: Annotated[bool, Option("--version", help="Print the version.")] = False,
) -> None:
    """Schedules with the best worst case. Without a command, opens the window."""
    session = _session(context, workspace, as_json)
    if version:
        from app.versions import ballast_version

        say(f"ballast {ballast_version()}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        from app.cli.window import open_or_demonstrate

        raise typer.Exit(open_or_demonstrate(session))


@cli.command()
def gui(
    context: Context,
    file: Annotated[
        str | None, Argument(metavar="[FILE]", help="An instance file or example to open.")
    ] = None,
    workspace: WorkspacePath = None,
) -> None:
    """Open the window."""
    from app.cli.window import open_window

    raise typer.Exit(open_window(_session(context, workspace), file))


@cli.command()
def solve(
    context: Context,
    file: File,
    method: Annotated[
        str | None, Option(metavar="M", help="One of `ballast methods`. Default: auto.")
    ] = None,
    time_limit: Annotated[float | None, Option(metavar="S", help="Seconds, or inf. Default: 60.")] = None,
    seed: Seed = None,
    threads: Annotated[int | None, Option(metavar="N", help="Default: one per core.")] = None,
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

    settings = _given(method=method, time_limit=time_limit, seed=seed, threads=threads, backend=backend)
    settings |= {"options": parse_options(pairs or ()), "overrides": _given(gamma=gamma, discrete=discrete)}
    raise typer.Exit(solving.solve(_session(context, workspace, as_json), file, front, **settings))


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

    instances.evaluate(_session(context, workspace, as_json), file, order, _given(gamma=gamma))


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
    threads: Annotated[int | None, Option(metavar="N", help="Default: one per core.")] = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Show the price of robustness: solve at each gamma. Ctrl-C prints the points so far."""
    from app.cli import sweeping

    flags = _given(discrete=discrete, time_limit=time_limit, seed=seed, threads=threads)
    sweeping.sweep(_session(context, workspace, as_json), file, gamma, **flags)


@cli.command()
def generate(
    context: Context,
    kind: Annotated[str, Argument(metavar="KIND", help="The kind of problem, such as sequencing.")],
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="OUT.json", help="Default: standard output.")
    ] = None,
    size: Annotated[int | None, Option(metavar="N", help="How many jobs or activities.")] = None,
    file: Annotated[
        str | None, Option("--from", metavar="FILE", help="Add generated data to this file's instance.")
    ] = None,
    seed: Seed = None,
    gamma: Gamma = None,
    horizon_factor: Annotated[
        float | None, Option(metavar="F", help="The horizon over the sum of the durations.")
    ] = None,
    discrete: Discrete = None,
    pairs: Pairs = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Make a random instance."""
    from app.cli import instances
    from app.cli.arguments import parse_options

    options = parse_options(pairs or ())
    options |= _given(size=size, seed=seed, gamma=gamma, horizon_factor=horizon_factor, discrete=discrete)
    instances.generate(_session(context, workspace, as_json), kind, options, output, file)


def _text(metavar: str, about: str) -> Any:
    return Option(metavar=metavar, help=about)


@cli.command("import")
def import_(
    context: Context,
    file: Annotated[str, Argument(metavar="FILE", help="A CSV file or workbook, or - for standard input.")],
    output: Annotated[Path, Option("--output", "-o", metavar="OUT.json", help="The instance to write.")],
    kind: Annotated[str | None, _text("K", "Default: the kind that the columns fit.")] = None,
    name: Annotated[str | None, _text("TEXT", "Default: the file's name.")] = None,
    start: Annotated[str | None, _text("TIME", "Such as 2026-03-02T06:00.")] = None,
    horizon: Annotated[str | None, _text("LENGTH", "Such as 48h, 7d or a number of slots.")] = None,
    slot: Annotated[str | None, _text("LENGTH", "Such as 15min. Default: that of the prices.")] = None,
    timezone: Annotated[str | None, _text("ZONE", "Of the plan. Default: that of the prices.")] = None,
    capacity: Annotated[str | None, _text("AMOUNT", "Of the grid connection, such as 150kW.")] = None,
    column: Annotated[list[str] | None, _text("FIELD=HEADING", "Choose a column. May be repeated.")] = None,
    sheet: Annotated[str | None, _text("NAME", "The worksheet.")] = None,
    decimal: Annotated[str | None, _text("point|comma", "The decimal mark.")] = None,
    dates: Annotated[str | None, _text("dmy|mdy", "Day or month first.")] = None,
    encoding: Annotated[str | None, _text("NAME", "Such as cp1250.")] = None,
    prices: Annotated[Path | None, _text("FILE", "Prices from a market or supplier.")] = None,
    tariff: Annotated[Path | None, _text("FILE.json", "A weekly tariff instead.")] = None,
    price_column: Annotated[str | None, _text("HEADING", "The price or area to read.")] = None,
    price_unit: Annotated[str | None, _text("UNIT", "Such as EUR/MWh.")] = None,
    price_timezone: Annotated[str | None, _text("ZONE", "Of the price file.")] = None,
    price_sheet: Annotated[str | None, _text("NAME", "Of the price file.")] = None,
    price_decimal: Annotated[str | None, _text("point|comma", "Of the price file.")] = None,
    price_dates: Annotated[str | None, _text("dmy|mdy", "Of the price file.")] = None,
    price_encoding: Annotated[str | None, _text("NAME", "Of the price file.")] = None,
    deviation: Annotated[str | None, _text("20%|history", "How far prices may rise.")] = None,
    low_column: Annotated[str | None, _text("HEADING", "The price file's low prices.")] = None,
    high_column: Annotated[str | None, _text("HEADING", "The price file's high prices.")] = None,
    gamma: Gamma = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Make an instance from your own sheet and prices, and say how they were read."""
    from app.cli.importing import import_instance

    flags = _given(kind=kind, name=name, start=start, horizon=horizon, slot=slot, timezone=timezone)
    flags |= _given(prices=prices, tariff=tariff, price_column=price_column, price_unit=price_unit)
    flags |= _given(columns=column, deviation=deviation, low=low_column, high=high_column, gamma=gamma)
    flags |= _given(capacity=capacity)
    answers = _given(sheet=sheet, decimal=decimal, dates=dates, encoding=encoding)
    of_prices = _given(timezone=price_timezone, sheet=price_sheet, decimal=price_decimal, dates=price_dates)
    answers |= {f"prices:{key}": text for key, text in (of_prices | _given(encoding=price_encoding)).items()}
    raise typer.Exit(import_instance(_session(context, workspace, as_json), file, output, flags, answers))


PriceColumn = Annotated[str | None, Option(metavar="NAME", help="The price column. Default: the first.")]
PriceZone = Annotated[str | None, Option(metavar="TZ", help="The time zone, such as Europe/Berlin.")]
PriceUnit = Annotated[str | None, Option(metavar="U", help="Such as EUR/MWh, EUR/kWh or ct/kWh.")]
PriceAnswers = Annotated[
    list[str] | None,
    Option("--answer", metavar="KEY=VALUE", help="Settles what the price file leaves open. May be repeated."),
]


@cli.command()
def prices(
    context: Context,
    file: Annotated[Path, Argument(metavar="FILE", help="A price file: CSV, xlsx or JSON.")],
    column: PriceColumn = None,
    timezone: PriceZone = None,
    unit: PriceUnit = None,
    slot: Annotated[
        int | None, Option(metavar="MINUTES", min=1, max=1440, help="Resample, such as to 15, 30 or 60.")
    ] = None,
    answers: PriceAnswers = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Read a price file and show what was understood."""
    from app.cli.prices import load_prices, show_prices

    found = load_prices(file, answers or (), _given(column=column, timezone=timezone, unit=unit))
    show_prices(_session(context, workspace, as_json), found, slot)


@cli.command()
def backtest(
    context: Context,
    file: File,
    prices: Annotated[Path, Option(metavar="FILE", help="The real prices of past weeks.")],
    weeks: Annotated[int | None, Option(metavar="N", help="How many weeks to replay. Default: 8.")] = None,
    time_limit: Annotated[float | None, Option(metavar="S", help="Seconds per solve. Default: 2.")] = None,
    gamma: Annotated[float | None, Option(metavar="G", help="Default: as each week's past suggests.")] = None,
    seed: Seed = None,
    column: PriceColumn = None,
    timezone: PriceZone = None,
    unit: PriceUnit = None,
    answers: PriceAnswers = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Replay past weeks: what the robust, the nominal and the as-listed order would have cost."""
    from app.cli import backtesting
    from app.cli.prices import load_prices

    found = load_prices(prices, answers or (), _given(column=column, timezone=timezone, unit=unit))
    flags = _given(weeks=weeks, time_limit=time_limit, gamma=gamma, seed=seed)
    backtesting.backtest(_session(context, workspace, as_json), file, found, flags)


@cli.command()
def runs(
    context: Context,
    limit: Annotated[int | None, Option(metavar="N", min=1, max=10**9, help="Only the latest N.")] = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """List the stored runs, oldest first."""
    from app.cli import history

    history.list_runs(_session(context, workspace, as_json), limit)


@cli.command()
def show(
    context: Context,
    run: Annotated[int, Argument(metavar="RUN", help="A number from `ballast runs`.")],
    log: Annotated[bool, Option("--log", help="Add the run's log and progress.")] = False,
    point: PointNumber = None,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Print a stored run with its plan or front."""
    from app.cli import history

    history.show_run(_session(context, workspace, as_json), run, log, point)


@cli.command()
def compare(
    context: Context,
    runs: Annotated[list[int], Argument(metavar="RUN RUN...", help="Numbers from `ballast runs`.")],
    gamma: Gamma = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="Also write a .csv, .xlsx, .json or .html file."),
    ] = None,
    decimal_comma: DecimalComma = False,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Evaluate the plans of several runs on the data and gamma of the first, and say what moved.

    Fronts are compared by their indicators.
    """
    from app.cli.comparing import compare_runs

    session = _session(context, workspace, as_json)
    raise typer.Exit(compare_runs(session, runs, _given(gamma=gamma), output, decimal_comma))


@cli.command()
def export(
    context: Context,
    run: Annotated[int, Argument(metavar="RUN", help="A number from `ballast runs`.")],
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

    export_run(_session(context, workspace, as_json), run, output, decimal_comma, point)


@cli.command()
def methods(context: Context, workspace: WorkspacePath = None, as_json: Json = False) -> None:
    """List the methods and their options."""
    from app.cli import listings

    listings.list_methods(_session(context, workspace, as_json))


@cli.command()
def examples(context: Context, workspace: WorkspacePath = None, as_json: Json = False) -> None:
    """List the bundled examples."""
    from app.cli import listings

    listings.list_examples(_session(context, workspace, as_json))


@cli.command()
def doctor(context: Context, workspace: WorkspacePath = None, as_json: Json = False) -> None:
    """Check the installation: versions, paths, display and solvers."""
    from app.cli.doctor import examine

    examine(_session(context, workspace, as_json))
