"""The Plan tab: the order, the power and the reserves on one time axis."""

from functools import partial
from typing import NamedTuple

from core.pacing.check import played
from core.pacing.model import Pace, Pacing
from core.pacing.report import repetition_table
from core.pacing.summary import figures
from core.report import Cell
from core.wording import percent, sentence
from gui.plots import Panel
from gui.presenters.pacing.charts import panels
from gui.presenters.plan_page import PlanPage
from gui.shell.state import State
from gui.widgets.headlines import Headline
from gui.widgets.report_table import Column, Field


class _Drawing(NamedTuple):
    seconds: float
    panels: list[Panel]
    figures: list[Headline]
    columns: list[Column]
    rows: list[list[Field]]


def _field(cell: Cell) -> Field:
    return Field(f"{cell:,.2f}", cell) if isinstance(cell, float) else Field(str(cell))


def _drawing(instance: Pacing, pace: Pace | None) -> _Drawing:
    if pace is None:
        sizes = {
            "Tasks": len(instance.tasks),
            "Repetitions": instance.repetitions,
            "Reserves": len(instance.reserves),
        }
        least = sum(task.count * task.energy for task in instance.tasks) / instance.power.max
        return _Drawing(
            least, panels(instance, []), [Headline(k, f"{v:,}") for k, v in sizes.items()], [], []
        )
    repetitions = played(instance, pace)
    table = repetition_table(instance, repetitions)
    return _Drawing(
        repetitions[-1].end,
        panels(instance, repetitions),
        [Headline(f.caption, f.value, f"{sentence(f.meaning)}.") for f in figures(instance, repetitions)],
        [Column(column.heading, numeric=bool(column.unit)) for column in table.columns],
        [list(map(_field, row)) for row in table.rows],
    )


def _proof(gap: float | None) -> Headline:
    if gap is None:
        return Headline("Proved", "No bound", "This run has no bound on how quick a plan can be.")
    if gap == 0:
        return Headline("Proved", "Best possible", "No plan is quicker.")
    return Headline("Proved within", percent(gap), "No plan is quicker by more.")


class PlanTab(PlanPage):
    def __init__(self, state: State) -> None:
        super().__init__(state, state.instance_changed)
        self._asked: tuple[Pacing, Pace | None] | None = None
        self._figures: list[Headline] = []
        self._busy = False
        self.stack.continuous, self.stack.unit = True, "s"
        self.show_table.setToolTip("Each repetition, with its power and what is left of the reserves.")
        self.lay_out()
        state.run_changed.connect(self.invalidate)

    def refresh(self) -> None:
        """One drawing at a time, or plans that improve quickly would keep replacing the one under way."""
        run = self.state.run
        instance, pace = (run.instance, run.solution) if run and run.solution else (self.state.instance, None)
        assert isinstance(instance, Pacing)
        if run is None:
            self.hint.say("No plan yet", "Press Solve to find the quickest order and pace.")
        elif pace is None and not run.ended:
            self.hint.say("Looking for a first plan", "It appears here, and is redrawn as it improves.")
        else:
            self.hint.clear()
        self.status.setText("The gaps are transitions, in which no reserve recovers." if pace else "")
        if self._busy:
            return
        if (instance, pace) == self._asked:
            self.headlines.show_figures([*self._figures, *([_proof(run.record.gap)] if run and pace else [])])
        else:
            self._asked, self._busy = (instance, pace), True
            self.state.background.run(partial(_drawing, instance, pace), self._draw, self._fail)

    def _draw(self, drawn: _Drawing) -> None:
        self._busy, self._figures = False, drawn.figures
        self.headlines.show_figures(drawn.figures)
        self.stack.draw(None, drawn.seconds, drawn.panels)
        self.table.show_rows(drawn.columns, drawn.rows)
        self.arrange()
        self.invalidate()

    def _fail(self, cause: str) -> None:
        self._busy = False
        self.state.failed.emit("The plan cannot be drawn", cause)
