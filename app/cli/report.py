"""Runs and plans as a terminal shows them."""

from collections.abc import Sequence

from rich.cells import cell_len

from app.catalog import kind_named
from app.cli.output import out, plain, say, say_lines, say_table
from app.fronts import front_lines
from core.instances import Instance, Record
from core.solving import Point, Status, StopReason
from core.summary import Figure, Summary
from core.wording import counted, elapsed, percent
from storage.records import RunRecord

MOST_NOTE_LINES = 12
MOST_POINTS = 200
CHART_WIDTHS = range(24, 97)

_STATUSES = {
    Status.OPTIMAL: ("Proved optimal", "green"),
    Status.FEASIBLE: ("A plan, not proved optimal", "yellow"),
    Status.INFEASIBLE: ("Infeasible: no plan exists", "red"),
    Status.UNKNOWN: ("No plan found", "red"),
}
_FRONT_STATUSES = _STATUSES | {
    Status.OPTIMAL: ("A front of {}, proved complete", "green"),
    Status.FEASIBLE: ("A front of {}, not proved complete", "yellow"),
}
_ENDINGS = {
    StopReason.FINISHED: "finished in {}",
    StopReason.TIME_LIMIT: "reached the time limit after {}",
    StopReason.USER: "was stopped after {}",
    StopReason.ERROR: "failed after {}",
    StopReason.INTERRUPTED: "was interrupted after {}, when its program died",
    None: "is under way, and was last saved after {}",
}


def settings_text(run: RunRecord) -> str:
    """What was overridden, such as `gamma 3, discrete`."""
    return ", ".join(
        f"{'' if value else 'not '}{key}" if isinstance(value, bool) else f"{key} {value:g}"
        for key, value in run.settings.overrides.items()
    )


def _say_heading(run: RunRecord, instance: Instance) -> None:
    verdict, colour = (_FRONT_STATUSES if run.settings.front else _STATUSES)[run.status]
    verdict = verdict.format(counted(run.points, "point"))
    overridden = settings_text(run)
    say(instance.name + (f" ({overridden})" if overridden else ""), "bold")
    ending = _ENDINGS[run.stopped_by].format(elapsed(run.seconds))
    say(f"{verdict}. Run {run.id} ({run.settings.method}) {ending}.", colour)
    if run.reason:
        say_lines(run.reason)


def say_front(run: RunRecord, instance: Instance, points: Sequence[Point]) -> None:
    _say_heading(run, instance)
    if points:
        say_points(instance, points)
        if run.caveat:
            say(f"  {run.caveat}", "yellow")
        say()
        say(f"`ballast show {run.id} --point N` prints a plan; `ballast export` takes --point too.", "dim")


def say_points(instance: Instance, points: Sequence[Point]) -> None:
    """Of a very long front, an even sample that includes both ends."""
    header, *lines = front_lines(instance, points)
    if len(lines) > MOST_POINTS:
        lines = [lines[index * (len(lines) - 1) // (MOST_POINTS - 1)] for index in range(MOST_POINTS)]
    say()
    say_table(lines, header=header)
    if hidden := len(points) - len(lines):
        say(f"  … and {hidden:,} more in between, which --json and `ballast export` list.", "dim")


def say_point(run: RunRecord, instance: Instance, number: int, point: Point) -> None:
    _say_heading(run, instance)
    say(f"Point {number}{', which no plan beats in every objective' * point.proved}.")
    say_summary(kind_named(instance.kind).summarise(instance, point.solution))


def say_run(run: RunRecord, instance: Instance, solution: Record | None) -> None:
    kind = kind_named(instance.kind)
    _say_heading(run, instance)
    summary = kind.summarise(instance, solution) if solution else None
    proof = []
    if summary and run.objective is not None:
        objective = kind.objective_text(instance, run.objective)
        if objective != summary.figures[0].value:
            proof.append(Figure("Objective", objective, "the value of this method's own model"))
    if run.bound is not None and run.status is not Status.OPTIMAL:
        gap = "" if run.gap is None else f"; the gap is {percent(run.gap)}"
        proof.append(
            Figure("Lower bound", kind.objective_text(instance, run.bound), f"no plan does better{gap}")
        )
    if summary:
        say_summary(summary, *proof)
    else:
        say_table(map(_line, proof))


def _line(figure: Figure) -> tuple[str, ...]:
    return figure.caption, figure.value, figure.meaning


def say_summary(summary: Summary, *more: Figure) -> None:
    say()
    say_table(map(_line, [*summary.figures, *more]), ("", "bold", "dim"))
    say()
    say(summary.title, "bold")
    _say_rows(summary)
    for note in summary.notes:
        say()
        say(note.heading, "bold")
        for line in note.lines[:MOST_NOTE_LINES]:
            say(f"  {line}")
        if (hidden := len(note.lines) - MOST_NOTE_LINES) > 0:
            say(f"  … and {hidden:,} more, which --json lists.", "dim")


def _say_rows(summary: Summary) -> None:
    """The Gantt chart goes beside the table if there is room, else below it."""
    cells = [row.cells for row in summary.rows]
    widths = [
        max(cell_len(plain(c)) for c in column) + 2 for column in zip(summary.columns, *cells, strict=True)
    ]
    left, right = summary.axis
    least = max(CHART_WIDTHS[0], len(left) + len(right) + 2)
    kept = len(widths) if out.width - 3 - sum(widths) >= least else 1
    if kept < len(widths):
        say_table(cells, header=summary.columns)
        say()
    width = max(least, min(CHART_WIDTHS[-1], out.width - 3 - sum(widths[:kept])))
    rows = [(*row.cells[:kept], _bar(*row.bar, width)) for row in summary.rows]
    say_table(rows, (*[""] * kept, "cyan"), (*summary.columns[:kept], left + right.rjust(width - len(left))))


def _bar(start: float, end: float, width: int) -> str:
    first = min(round(start * width), width - 1)
    return ("·" * first + "█" * max(1, round(end * width) - first)).ljust(width, "·")
