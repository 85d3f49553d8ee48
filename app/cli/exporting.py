"""`ballast export`."""

from pathlib import Path

from app.cli.output import say, say_json
from app.cli.session import Session
from app.exporting import export_plan


def export_run(session: Session, run_id: int, output: Path, decimal_comma: bool, point: int | None) -> None:
    export_plan(session.open_workspace(), run_id, output, decimal_comma, point)
    if session.as_json:
        say_json({"run": run_id, "file": str(output)})
    else:
        say(f"Wrote {output}")
