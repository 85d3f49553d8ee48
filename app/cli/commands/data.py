"""The commands that make instances and read prices."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Context, Option

from app.cli.commands.flags import (
    Discrete,
    File,
    Gamma,
    Json,
    Pairs,
    Seed,
    WorkspacePath,
    given,
    session_of,
)

cli = typer.Typer()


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
    options |= given(size=size, seed=seed, gamma=gamma, horizon_factor=horizon_factor, discrete=discrete)
    instances.generate(session_of(context, workspace, as_json), kind, options, output, file)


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
    capacity: Annotated[str | None, _text("AMOUNT", "Of a grid connection or a sprint: 150kW, 40h.")] = None,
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

    flags = given(kind=kind, name=name, start=start, horizon=horizon, slot=slot, timezone=timezone)
    flags |= given(prices=prices, tariff=tariff, price_column=price_column, price_unit=price_unit)
    flags |= given(columns=column, deviation=deviation, low=low_column, high=high_column, gamma=gamma)
    flags |= given(capacity=capacity)
    answers = given(sheet=sheet, decimal=decimal, dates=dates, encoding=encoding)
    of_prices = given(timezone=price_timezone, sheet=price_sheet, decimal=price_decimal, dates=price_dates)
    answers |= {f"prices:{key}": text for key, text in (of_prices | given(encoding=price_encoding)).items()}
    raise typer.Exit(import_instance(session_of(context, workspace, as_json), file, output, flags, answers))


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

    found = load_prices(file, answers or (), given(column=column, timezone=timezone, unit=unit))
    show_prices(session_of(context, workspace, as_json), found, slot)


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

    found = load_prices(prices, answers or (), given(column=column, timezone=timezone, unit=unit))
    flags = given(weeks=weeks, time_limit=time_limit, gamma=gamma, seed=seed)
    backtesting.backtest(session_of(context, workspace, as_json), file, found, flags)
