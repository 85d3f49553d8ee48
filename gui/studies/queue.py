"""A study's trials, and how each stands."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex

from core.wording import counted, elapsed, number
from gui.shell.runs import standing
from gui.shell.state import State
from gui.widgets.report_table import Column, Field, ReportTable
from storage.records import TrialRecord

_COLUMNS = (
    *map(Column, ("Instance", "Method")),
    Column("Seed", numeric=True),
    Column("State"),
    Column("Result", "The objective, or the size of the front.", numeric=True),
    Column("Time", numeric=True),
    Column("Run", "Double-click to see its plan.", numeric=True),
)


def queue_row(trial: TrialRecord) -> list[Field]:
    known = [Field(trial.instance), Field(trial.variant), Field(str(trial.settings.seed))]
    if (run := trial.run) is None:
        return [*known, Field("Waiting"), *[Field("")] * 3]
    result = "" if run.objective is None else number(run.objective)
    return [
        *known,
        Field(standing(run).text, tip=run.reason or ""),
        Field(counted(run.points, "point") if run.points else result, run.objective),
        Field(elapsed(run.seconds), run.seconds),
        Field(str(run.id)),
    ]


class QueueTable(ReportTable):
    def __init__(self, state: State) -> None:
        super().__init__("The study's runs")
        self._state = state
        self._trials: Sequence[TrialRecord] = ()
        self.activated.connect(self._open)

    def show_trials(self, trials: Sequence[TrialRecord], rows: Sequence[Sequence[Field]]) -> None:
        current, self._trials = self.currentIndex().row(), trials
        scrolled = self.verticalScrollBar().value()
        self.show_rows(_COLUMNS, rows)
        self.selectRow(current)
        self.verticalScrollBar().setValue(scrolled)

    def _open(self, index: QModelIndex) -> None:
        trial = self._trials[index.row()]
        self._state.select(
            trial.revision.instance_id, trial.run.id if trial.run else None, self._state.revealed.emit
        )
