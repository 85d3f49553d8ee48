"""Opens the window, or explains why it cannot be opened, and puts it in the desktop's menu."""

from app import desktop, menu_entry
from app.cli.output import say, say_json, tell
from app.cli.session import Session
from core.errors import InputError

_TERMINAL = "Everything also works in the terminal; see `ballast --help`."


def open_window(session: Session, file: str | None) -> int:
    if problem := desktop.display_problem():
        raise InputError(f"There is no display to open the window on: {problem}.\n{_TERMINAL}")
    if problem := desktop.library_problem():
        raise InputError(f"{problem}\n{_TERMINAL}")
    try:
        return session.open_window(file, session.workspace_path)
    except ImportError as error:
        raise InputError(f"The window could not be loaded: {error}\n{_TERMINAL}") from None


def open_or_demonstrate(session: Session) -> int:
    if not (problem := desktop.display_problem()):
        return open_window(session, None)
    session.worker()
    from app.cli.solving import solve
    from app.sources import QUICKEST

    tell(f"There is no display to open the window on: {problem}.")
    tell(f"Solving an example in the terminal instead, as `ballast solve {QUICKEST}` does.\n")
    status = solve(session, QUICKEST)
    tell("\n`ballast examples` lists more, and `ballast --help` lists the commands.")
    return status


def change_menu(session: Session, remove: bool) -> None:
    entry = menu_entry.remove() if remove else menu_entry.install()
    if session.as_json:
        say_json({"file": str(entry), "installed": not remove})
    else:
        say(f"{'Removed' if remove else 'Wrote'} {entry}")
