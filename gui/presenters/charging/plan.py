"""The Plan tab: who charges when, and how much of the grid connection that takes."""

import math
from datetime import datetime

from core.charging.model import Charging, ChargingPlan
from core.charging.report import vehicle_table
from core.charging.summary import length_text, sessions, time_text
from core.report import Cell
from gui.presenters.charging.charts import power_panel, vehicle_panel
from gui.presenters.charging.figures import instance_figures, plan_figures
from gui.presenters.plan_page import PlanPage, explain_absence
from gui.shell.state import State
from gui.widgets.report_table import Column, Field
from storage.formats.cells import write_time


class PlanTab(PlanPage):
    def __init__(self, state: State) -> None:
        super().__init__(state, state.document_changed)
        self.stack.continuous = True
        self.show_table.setToolTip("The plan, with times and energies.")
        self.lay_out()
        state.run_changed.connect(self._show_figures)

    def refresh(self) -> None:
        instance, plan = self.shown()
        self._show_figures()
        panels = [vehicle_panel(instance, plan), power_panel(instance, plan)]
        self.stack.draw(instance.timeline, math.ceil(instance.horizon), panels)
        self.table.show_rows(*(_table(instance, plan) if plan else ([], [])))
        self.status.setText(_tightest(instance, plan) if plan else "")
        self.arrange()

    def _show_figures(self) -> None:
        if not isinstance(self.state.instance, Charging):
            return
        (instance, plan), run = self.shown(), self.state.run
        figures = plan_figures(instance, plan, run) if run and plan else instance_figures(instance)
        self.headlines.show_figures(figures)
        explain_absence(self.hint, run, "Press Solve to share the grid connection among the vehicles.")


def _tightest(instance: Charging, plan: ChargingPlan) -> str:
    spare, name = min((job.deadline - plan.completions[job.name], job.name) for job in instance.jobs)
    return f"Least time to spare before leaving: {name}, {length_text(instance, spare)}."


def _table(instance: Charging, plan: ChargingPlan) -> tuple[list[Column], list[list[Field]]]:
    """The exported table, with its times and amounts written for reading."""
    table = vehicle_table(instance, sessions(instance, plan))
    within_a_week = instance.horizon * instance.hours < 6 * 24

    def field(cell: Cell) -> Field:
        if isinstance(cell, datetime) and instance.timeline:
            weekday, *date, clock = time_text(instance, instance.timeline.slot(cell)).split()
            return Field(" ".join([*([weekday] if within_a_week else date), clock]), write_time(cell))
        return Field(f"{cell:,.2f}", cell) if isinstance(cell, float) else Field(str(cell))

    columns = [
        Column(column.heading, numeric=True) if isinstance(cell, float) else Column(column.title)
        for column, cell in zip(table.columns, table.rows[0], strict=True)
    ]
    return columns, [[field(cell) for cell in row] for row in table.rows]
