"""The commands and their flags. Each imports its work only when it is called, to keep start-up short."""

import os
from collections.abc import Sequence
from typing import Annotated

import typer
from typer import Context, Option

from app.cli.commands import about, data, history, solving
from app.cli.commands.flags import Json, WorkspacePath, session_of
from app.cli.output import say, tell, tolerate_any_encoding
from app.cli.session import Session
from core.errors import BallastError, InputError, WorkspaceError

cli = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
for group in (solving, data, history, about):
    cli.add_typer(group.cli)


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


@cli.callback(invoke_without_command=True)
def start(
    context: Context,
    workspace: WorkspacePath = None,
    as_json: Json = False,
    version: Annotated[bool, Option("--version", help="Print the version.")] = False,
) -> None:
    """Schedules with the best worst case. Without a command, opens the window."""
    session = session_of(context, workspace, as_json)
    if version:
        from app.versions import ballast_version

        say(f"ballast {ballast_version()}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        from app.cli.window import open_or_demonstrate

        raise typer.Exit(open_or_demonstrate(session))
