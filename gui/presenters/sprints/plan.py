"""The Plan tab: every plan of a front as a line, beside the board of the chosen one."""

from PySide6.QtWidgets import QSplitter, QStackedWidget

from core.solving import Point
from core.sprints.model import SprintPlan, Sprints
from core.sprints.summary import amount, boxes, figures
from core.wording import counted, sentence
from gui.plots.parallel import ParallelPlot, Strands
from gui.presenters.plan_page import explain_absence
from gui.presenters.presenter import View
from gui.presenters.sprints.board import Board
from gui.presenters.sprints.front import dimensions, values_of
from gui.shell.state import State
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Line, column, row, tool_button
from gui.widgets.headlines import Headline, Headlines
from gui.widgets.notice import Notice
from gui.widgets.report_table import Column, Field, ReportTable

_COLUMNS = (
    Column("Activity"),
    *(Column(title, numeric=True) for title in ("Sprint", "Duration", "Deadline")),
)


class PlanTab(View):
    def __init__(self, state: State) -> None:
        super().__init__(state, state.plan_changed)
        self._run_id: int | None = None
        self._drawn: tuple[Sprints, SprintPlan] | None = None
        self.headlines, self.hint, self.status = Headlines(), Notice(), Line(role="muted")
        self.plot, self.board = ParallelPlot("Plans by objective"), Board()
        self.table = ReportTable("Plan as a table")
        self.clear = tool_button("Clear filters", "filter-off-outline", "Show every plan again (Home).")
        self.keep = tool_button("Keep as a run", "content-save-outline", "Store the chosen plan by itself.")
        self.show_table = tool_button("Table", "table", "The plan as a table, in place of the board.")
        self.show_table.setCheckable(True)
        self.copy = tool_button("Copy", "content-copy", "Copy the plan as a table, for a spreadsheet.")

        chosen, self._sides = QStackedWidget(), QSplitter(handleWidth=1, childrenCollapsible=False)
        chosen.addWidget(self.board)
        chosen.addWidget(self.table)
        self.plot.setMinimumWidth(280)
        self._sides.addWidget(self.plot)
        self._sides.addWidget(chosen)
        self._sides.setSizes([4300, 5700])
        top = column(self.headlines, self.hint)
        top.setContentsMargins(MARGIN + 6, GAP // 2, MARGIN, 0)
        bar = row(self.status, self.clear, self.keep, self.show_table, self.copy, gap=0, grow=self.status)
        bar.setContentsMargins(MARGIN + 6, 0, MARGIN, 2)
        middle = column(self._sides, grow=self._sides)
        middle.addStretch(0)
        middle.setContentsMargins(MARGIN, 0, GAP, 0)
        self.setLayout(column(top, middle, bar, gap=2, grow=middle))

        self.plot.picked.connect(self._choose)
        self.plot.filtered.connect(self._show_status)
        self.clear.clicked.connect(self.plot.show_all)
        self.keep.clicked.connect(state.keep_chosen)
        self.show_table.toggled.connect(lambda on: chosen.setCurrentIndex(int(on)))
        self.copy.clicked.connect(self.table.copy_all)

    def refresh(self) -> None:
        run = self.state.run
        plan, front = (run.solution, run.front) if run else (None, ())
        choice = len(front) > 1
        instance = run.instance if run and plan else self.state.instance
        assert isinstance(instance, Sprints)
        for widget in (self._sides, self.show_table, self.copy):
            widget.setVisible(plan is not None)
        for widget in (self.plot, self.keep):
            widget.setVisible(choice)
        if run and run.record.id != self._run_id:
            self._run_id = run.record.id
            self.plot.show_all()
        groups = [Strands(values_of(front))] if choice else []
        self.plot.draw(
            "Lower is better", dimensions(instance), groups, run.chosen if run and choice else None
        )
        self._show_status()
        if plan:
            self._show_plan(instance, plan)
            return
        self.headlines.show_figures(_sizes(instance))
        explain_absence(self.hint, run, "Press Solve to get a choice of plans.")

    def _show_plan(self, instance: Sprints, plan: SprintPlan) -> None:
        self.headlines.show_figures(
            [
                Headline(each.caption, each.value, f"{sentence(each.meaning)}.")
                for each in figures(instance, plan)
            ]
        )
        few, least = counted(len(plan.underfilled), "underfilled sprint"), amount(instance.min_fill)
        self.hint.say(
            f"This plan has {few}, with less than the least fill of {least}" * bool(plan.underfilled)
        )
        if (instance, plan) == self._drawn:
            return  # Drawing the same again would lose the reader's place in the table.
        self._drawn = instance, plan
        self.board.show_plan(instance, plan)
        rows = [
            [Field(each.name), *map(_number, (box.number, each.duration, each.deadline))]
            for box in boxes(instance, plan)
            for each in box.activities
        ]
        self.table.show_rows(_COLUMNS, rows)

    def _show_status(self) -> None:
        self.clear.setVisible(bool(self.plot.groups and self.plot.filters))
        if not self.plot.groups:
            self.status.clear()
            return
        plans = counted(len(self.plot.groups[0].values), "plan")
        if self.plot.filters:
            self.status.setText(f"The filters leave {len(self.plot.kept):,} of {plans}.")
        else:
            self.status.setText(f"{plans}. Click a line or press ← →. Drag along an axis to filter.")

    def _choose(self, index: int) -> None:
        """By its objectives, since the front may have grown since it was drawn."""
        self.state.choose(Point(tuple(self.plot.groups[0].values[index].tolist()), None))


def _number(value: float | None) -> Field:
    return Field("") if value is None else Field(f"{value:,.10g}", value)


def _sizes(instance: Sprints) -> list[Headline]:
    return [
        Headline("Activities", f"{len(instance.activities):,}"),
        Headline("Work", amount(sum(each.duration for each in instance.activities))),
        Headline("Sprints", f"{instance.sprints:,}"),
        Headline("Capacity of each", amount(instance.capacity)),
    ]
