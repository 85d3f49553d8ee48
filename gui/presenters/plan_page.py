"""The frame of a Plan tab: figures above, charts or their table in the middle, and tools below."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import SignalInstance
from PySide6.QtWidgets import QSplitter, QWidget

from gui.plots import TimeStack
from gui.presenters.presenter import View
from gui.shell.runs import Run
from gui.shell.state import State
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Line, column, row, tool_button
from gui.widgets.headlines import Headlines
from gui.widgets.notice import Notice
from gui.widgets.report_table import ReportTable

T = TypeVar("T")

_ROOM_FOR_BOTH = 1100
"""The width from which the table goes beside the chart, rather than in its place."""


def explain_absence(hint: Notice, run: Run | None, advice: str) -> None:
    """Say why there is no plan, unless there is one or the run's ending says so."""
    if run is None:
        hint.say("No plan yet", advice)
    elif run.solution is None and not run.ended:
        hint.say("Looking for a first plan", "It appears here, and is redrawn as it improves.")
    else:
        hint.clear()


class PlanPage(View):
    """Subclasses call `lay_out` once, and `arrange` whenever they have filled the table."""

    def __init__(self, state: State, *signals: SignalInstance) -> None:
        super().__init__(state, state.plan_changed, *signals)
        self.headlines, self.hint, self.stack = Headlines(), Notice(), TimeStack("Plan")
        self.table, self.status = ReportTable("Plan as a table"), Line(role="muted")
        self.show_table = tool_button("Table", "table", "The plan, with times and costs.")
        self.show_table.setCheckable(True)
        self.copy = tool_button("Copy", "content-copy", "Copy the plan as a table, for a spreadsheet.")
        self._drawing = False
        self.show_table.toggled.connect(self.arrange)
        self.copy.clicked.connect(self.table.copy_all)

    def lay_out(self, *tools: QWidget, beside: QWidget | None = None) -> None:
        """`beside` goes to the left of the charts."""
        top = row(self.headlines, self.hint, gap=2 * MARGIN, grow=self.hint)
        top.setContentsMargins(MARGIN + 6, GAP // 2, MARGIN, 0)
        self._sides = QSplitter(handleWidth=1, childrenCollapsible=False)
        self._sides.addWidget(self.stack)
        self._sides.addWidget(self.table)
        self._sides.setStretchFactor(0, 1)
        self.table.hide()
        bar = row(self.status, *tools, self.show_table, self.copy, gap=GAP // 2, grow=self.status)
        bar.setContentsMargins(MARGIN + 6, 0, MARGIN, 2)
        middle = QSplitter(handleWidth=1, childrenCollapsible=False)
        for part in filter(None, (beside, self._sides)):
            middle.addWidget(part)
        middle.setSizes([4400, 5600])
        self.setLayout(column(top, middle, bar, gap=2, grow=middle))

    def shown(self) -> tuple[Any, Any]:
        """The run's data and plan or, without a plan, the current data and None."""
        run = self.state.run
        return (run.instance, run.solution) if run and run.solution else (self.state.instance, None)

    def draw_later(self, work: Callable[[], T], draw: Callable[[T], object]) -> bool:
        """One drawing at a time, or plans that improve quickly would keep replacing the one under way.

        Says whether this one was taken. The page refreshes after each, and can then ask again.
        """

        def done(drawn: T) -> None:
            self._drawing = False
            draw(drawn)
            self.arrange()
            self.invalidate()

        def failed(cause: str) -> None:
            self._drawing = False
            self.state.failed.emit("The plan cannot be drawn", cause)

        if taken := not self._drawing:
            self._drawing = True
            self.state.background.run(work, done, failed)
        return taken

    def arrange(self) -> None:
        self.show_table.setText("Hide table" if self.show_table.isChecked() else "Table")
        has_plan = bool(self.table.content.rows)
        table = has_plan and self.show_table.isChecked()
        self.stack.setVisible(not table or self._sides.width() >= _ROOM_FOR_BOTH)
        if table and self.table.isHidden():
            width = min(self.table.horizontalHeader().length() + MARGIN, self._sides.width() // 2)
            self.table.show()
            self._sides.setSizes([self._sides.width() - width, width])
        self.table.setVisible(table)
        self.show_table.setEnabled(has_plan)
        self.copy.setEnabled(has_plan)

    def resizeEvent(self, event: object) -> None:
        self.arrange()
