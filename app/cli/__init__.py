"""The command line."""

from collections.abc import Sequence

from app.cli.session import OpenWindow, Session

INTERRUPTED = 130


def run(arguments: Sequence[str], open_window: OpenWindow) -> int:
    """Do what the arguments ask, and return the exit status."""
    try:
        with Session(open_window) as session:
            if {"solve", "continue", "sweep", "evaluate"}.intersection(
                arguments
            ) and "--help" not in arguments:
                session.worker()  # Its imports then overlap those below.
            from app.cli.commands import dispatch

            return dispatch(arguments, session)
    except KeyboardInterrupt:
        return INTERRUPTED
