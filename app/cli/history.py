"""`ballast runs` and `ballast show`."""

from app.cli.output import say, say_json, say_lines, say_table
from app.cli.report import say_front, say_point, say_run, settings_text
from app.cli.session import Session
from app.results import (
    best_solution,
    numbered,
    point_document,
    result_document,
    run_document,
    solved_instance,
    stored_front,
)
from core.wording import MISSING, counted, elapsed, number, percent
from storage.records import RunRecord

_COLUMNS = ("Run", "When", "Instance", "Method", "Status", "Stopped by", "Objective", "Gap", "Time")


def list_runs(session: Session, limit: int | None) -> None:
    workspace = session.open_workspace()
    runs = workspace.runs(limit=limit)[::-1]
    if session.as_json:
        say_json([run_document(run) for run in runs])
    elif runs:
        say_table(map(_row, runs), header=_COLUMNS)
    else:
        say(f"There are no runs in {workspace.path} yet. `ballast solve FILE` makes one.")


def _value(value: float | None) -> str:
    return MISSING if value is None else number(value)


def _row(run: RunRecord) -> tuple[str, ...]:
    revision = f"revision {run.revision.number}" if run.revision.number > 1 else ""
    remarks = ", ".join(filter(None, [revision, settings_text(run)]))
    return (
        str(run.id),
        f"{run.created.astimezone():%Y-%m-%d %H:%M}",
        run.instance_name + (f" ({remarks})" if remarks else ""),
        run.settings.method,
        run.status,
        run.stopped_by or ("(running)" if run.started else "(queued)"),
        counted(run.points, "point") if run.settings.front else _value(run.objective),
        percent(run.gap),
        elapsed(run.seconds),
    )


def show_run(session: Session, run_id: int, with_log: bool, point: int | None) -> None:
    workspace = session.open_workspace()
    run = workspace.run(run_id)
    log, trace = (workspace.log(run_id), workspace.trace(run_id)) if with_log else ([], [])
    chosen = None if point is None else (point, numbered(run, stored_front(workspace, run), point))
    if session.as_json:
        history = {"log": [line._asdict() for line in log], "trace": [each._asdict() for each in trace]}
        document = point_document(run, *chosen) if chosen else result_document(workspace, run)
        say_json(document | (history if with_log else {}))
        return
    instance = solved_instance(workspace, run)
    if chosen:
        say_point(run, instance, *chosen)
    elif run.settings.front:
        say_front(run, instance, stored_front(workspace, run))
    else:
        say_run(run, instance, best_solution(workspace, run))
    if with_log:
        say()
        say("Log", "bold")
        points = [(p.seconds, f"best {_value(p.objective)}, bound {_value(p.bound)}") for p in trace]
        for seconds, text in sorted([*log, *points], key=lambda line: line[0]):
            say_lines(f"{elapsed(seconds):>8}  {text}")
