"""The commands about the program itself."""

from typing import Annotated

import typer
from typer import Argument, Context, Option

from app.cli.commands.flags import Json, WorkspacePath, session_of

cli = typer.Typer()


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

    raise typer.Exit(open_window(session_of(context, workspace), file))


@cli.command()
def methods(context: Context, workspace: WorkspacePath = None, as_json: Json = False) -> None:
    """List the methods and their options."""
    from app.cli import listings

    listings.list_methods(session_of(context, workspace, as_json))


@cli.command()
def examples(context: Context, workspace: WorkspacePath = None, as_json: Json = False) -> None:
    """List the bundled examples."""
    from app.cli import listings

    listings.list_examples(session_of(context, workspace, as_json))


@cli.command()
def doctor(context: Context, workspace: WorkspacePath = None, as_json: Json = False) -> None:
    """Check the installation: versions, paths, display and solvers."""
    from app.cli.doctor import examine

    examine(session_of(context, workspace, as_json))


@cli.command()
def desktop(
    context: Context,
    remove: Annotated[bool, Option("--remove", help="Take it out again.")] = False,
    workspace: WorkspacePath = None,
    as_json: Json = False,
) -> None:
    """Add Ballast to the applications menu of a Linux desktop."""
    from app.cli.window import change_menu

    change_menu(session_of(context, workspace, as_json), remove)
