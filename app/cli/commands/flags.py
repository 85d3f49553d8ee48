"""The flags that several commands take."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Option

from app.cli.session import Session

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
RunNumber = Annotated[int, Argument(metavar="RUN", help="A number from `ballast runs`.")]
Threads = Annotated[int | None, Option(metavar="N", help="Default: one per core.")]
ReportFile = Annotated[
    Path | None,
    Option("--output", "-o", metavar="OUT", help="Also write a .csv, .xlsx, .json or .html file."),
]


def session_of(context: Context, workspace: Path | None, as_json: bool = False) -> Session:
    session: Session = context.obj
    session.workspace_path = workspace or session.workspace_path
    session.as_json |= as_json
    return session


def given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
