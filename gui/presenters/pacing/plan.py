"""The Plan tab: the order, the power and the reserves on one time axis."""

from functools import partial
from typing import NamedTuple

from core.pacing.check import played
from core.pacing.model import Pace, Pacing
from core.pacing.report import repetition_table
from core.pacing.summary import figures
from core.report import Cell
from core.wording import sentence
from gui.plots import Panel
from gui.presenters.pacing.charts import panels
from gui.presenters.plan_page import PlanPage, explain_absence
from gui.presenters.proof import proof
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


class PlanTab(PlanPage):
    def __init__(self, state: State) -> None:
        super().__init__(state, state.instance_changed)
        self._asked: tuple[Pacing, Pace | None] | None = None
        self._figures: list[Headline] = []
        self.stack.continuous, self.stack.unit = True, "s"
        self.show_table.setToolTip("Each repetition, with its power and what is left of the reserves.")
        self.lay_out()
        state.run_changed.connect(self.invalidate)

    def refresh(self) -> None:
        (instance, pace), run = self.shown(), self.state.run
        explain_absence(self.hint, run, "Press Solve to find the quickest order and pace.")
        self.status.setText("The gaps are transitions, in which no reserve recovers." if pace else "")
        if (instance, pace) == self._asked:
            self.headlines.show_figures(
                [*self._figures, *([proof("total time", run.record.gap)] if run and pace else [])]
            )
        elif self.draw_later(partial(_drawing, instance, pace), self._draw):
            self._asked = instance, pace

    def _draw(self, drawn: _Drawing) -> None:
        self._figures = drawn.figures
        self.headlines.show_figures(drawn.figures)
        self.stack.draw(None, drawn.seconds, drawn.panels)
        self.table.show_rows(drawn.columns, drawn.rows)
