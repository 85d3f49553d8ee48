"""The commands that write a plan or a comparison to a file."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from app.comparison import Comparison
from app.exporting import COMPARISON_FORMATS, export_comparison, export_plan, plan_formats
from app.front_comparison import FrontComparison
from app.reports import comparison_report, front_comparison_report, plan_report, point_report
from core.errors import BallastError
from gui.pdf import write_pdf
from gui.presenters.compare.tab import CompareTab
from gui.shell.files import Files
from gui.shell.runs import Run
from gui.shell.state import State
from storage.workspace import Workspace

_PDF = {".pdf": "PDF"}


def _name(run: Run) -> str:
    return f"run {run.record.id}" + f" plan {run.chosen + 1}" * bool(run.front)


def _stored_number(workspace: Workspace, run: Run) -> int | None:
    """The chosen point's number now, since a front under way changes while a file name is typed."""
    if not run.front:
        return None
    for number, point in enumerate(workspace.front(run.record.id), 1):
        if point.objectives == run.front[run.chosen].objectives:
            return number
    raise BallastError("A better plan has replaced this one meanwhile. Export again.")


class Exports:
    """Where the system writes decimal commas, so do CSV files."""

    def __init__(self, window: QWidget, state: State, files: Files) -> None:
        self._window, self._state, self._files = window, state, files
        self._comma = QLocale().decimalPoint() == ","

    def ask_plan(self) -> None:
        if run := self._state.run:
            formats = plan_formats(run.instance.kind)

            def write(path: Path, workspace: Workspace) -> None:
                export_plan(workspace, run.record.id, path, self._comma, _stored_number(workspace, run))

            self._ask("Export plan", _name(run), formats, write)

    def ask_front(self) -> None:
        if run := self._state.run:
            self._ask(
                "Export front",
                f"run {run.record.id}",
                COMPARISON_FORMATS,
                lambda path, workspace: export_plan(workspace, run.record.id, path, self._comma),
            )

    def ask_comparison(self) -> None:
        if comparison := self._comparison():
            self._ask(
                "Export comparison",
                "comparison",
                COMPARISON_FORMATS,
                lambda path, _: export_comparison(comparison, path, self._comma),
            )
        else:
            self._state.tab_wanted.emit("Compare")
            self._state.failed.emit(
                "Choose what to export", "Pick the runs on the Compare tab, then export again."
            )

    def ask_pdf(self) -> None:
        """The comparison if one is on show, and otherwise the plan."""
        comparison, run = self._comparison(), self._state.run
        if isinstance(comparison, FrontComparison):
            what, report = "comparison", partial(front_comparison_report, comparison)
        elif comparison:
            what, report = "comparison", partial(comparison_report, comparison)
        elif run and run.front:
            what, report = (
                _name(run),
                partial(point_report, run.record, run.instance, run.front, run.chosen + 1),
            )
        elif run and run.solution:
            what, report = _name(run), partial(plan_report, run.record, run.instance, run.solution)
        else:
            self._state.failed.emit(
                "There is no plan to print", "Solve first, or choose a run that has a plan."
            )
            return
        self._ask("Print to PDF", what, _PDF, lambda path, _: write_pdf(report(), path))

    def _comparison(self) -> Comparison | FrontComparison | None:
        return next(
            (tab.comparison for tab in self._window.findChildren(CompareTab) if tab.isVisible()), None
        )

    def _ask(
        self, title: str, what: str, formats: Mapping[str, str], write: Callable[[Path, Workspace], None]
    ) -> None:
        assert self._state.record
        self._files.ask_export(title, f"{self._state.record.name[:80]} {what}", formats, write)
