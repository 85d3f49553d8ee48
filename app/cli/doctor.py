"""`ballast doctor`: what a report of a fault needs. It describes faults rather than failing on them."""

import platform
import sqlite3
import sys

from app import desktop
from app.cli.output import say, say_json, say_table
from app.cli.session import Session
from app.versions import SOLVING, ballast_version, installed
from app.workers.calls import Caller
from core.errors import BallastError
from core.lazy import Lazy
from core.solving.limits import available_cores
from core.wording import counted, sentence
from storage.location import default_path

_LIBRARIES = (
    *SOLVING,
    "pydantic",
    "SQLAlchemy",
    "alembic",
    "PySide6-Essentials",
    "pyqtgraph",
    "typer",
    "rich",
)
_PROBE_SECONDS = 60


def examine(session: Session) -> None:
    with Caller(worker=session.worker()) as caller:
        cache = caller.call(Lazy("core.solving.compiled:cache_folder"))
        probe = caller.call(Lazy("core.milp:describe_backends"))
        report = {
            "system": {
                "ballast": ballast_version(),
                "python": f"{platform.python_version()} at {sys.executable}",
                "platform": f"{platform.platform()}, {counted(available_cores(), 'core')}",
            },
            "libraries": {name: installed(name) or "not installed" for name in _LIBRARIES}
            | {"sqlite": sqlite3.sqlite_version},
            "files": {
                "workspace": str(session.workspace_path or default_path()),
                "contents": _contents(session),
            },
            "window": {
                "display": f"none: {why}" if (why := desktop.display_problem()) else "found",
                "libraries": desktop.library_problem() or "all present",
            },
        }
        try:
            report["files"]["kernels"] = str(cache.result(_PROBE_SECONDS))
            report["backends"] = probe.result(_PROBE_SECONDS)
        except (BallastError, TimeoutError) as error:
            report["backends"] = {"error": str(error) or f"no answer within {_PROBE_SECONDS} s"}
    if session.as_json:
        say_json(report)
        return
    for heading, findings in report.items():
        say(sentence(heading), "bold")
        say_table(
            ("" if index else name, line)
            for name, text in findings.items()
            for index, line in enumerate(text.split("\n"))
        )


def _contents(session: Session) -> str:
    try:
        instances = session.open_workspace().instances()
    except BallastError as error:
        return str(error)
    return f"{counted(len(instances), 'instance')}, {counted(sum(i.runs for i in instances), 'run')}"
