"""The Plan tab: what to commit to, what it can cost, and what another order would."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut

from gui.plots import BarDragger, Drag, Landing, Panel
from gui.presenters.plan_page import PlanPage
from gui.presenters.sequencing.charts import job_panel, load_panel, price_panel
from gui.presenters.sequencing.figures import draft_figures, instance_figures, plan_figures
from gui.presenters.sequencing.plan_draft import Draft, Order
from gui.presenters.sequencing.plan_table import COLUMNS, plan_rows
from gui.shell.state import State
from gui.widgets.basics import tool_button
from gui.widgets.report_table import Field
from robust.sequencing.model import Measure, Plan, Sequencing

_Drawing = tuple[list[Panel], list[list[Field]]]


class PlanTab(PlanPage):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.draft = Draft(state, self)
        self._drawn: tuple[object, ...] = ()
        self.dragger = BarDragger(self.stack, self._aim)
        self.price = tool_button(
            "Price this order", "calculator", "Time and price the jobs as they are listed."
        )
        self.back = tool_button("Step back", "undo", "Take back the last move (Backspace).")
        self.discard = tool_button("Discard", "close", "Take back every move.")
        self.keep = tool_button("Keep as a run", "content-save-outline", "Store this plan in the workspace.")
        self.lay_out(self.price, self.back, self.discard, self.keep)

        state.run_changed.connect(self._show_figures)
        self.draft.changed.connect(self._show_figures)
        self.draft.changed.connect(self.invalidate)
        self.dragger.selected.connect(self._selected)
        self.dragger.dropped.connect(lambda drag: self.draft.move(drag.bar.key, self._position(drag)))
        self.dragger.nudged.connect(self.draft.nudge)
        self.table.selectionModel().currentRowChanged.connect(self._row_chosen)
        self.price.clicked.connect(lambda: self.draft.try_order(self.draft.order))
        self.back.clicked.connect(self.draft.step_back)
        self.discard.clicked.connect(self.draft.discard)
        self.keep.clicked.connect(self.draft.keep)
        here = Qt.ShortcutContext.WidgetWithChildrenShortcut
        QShortcut(QKeySequence("Backspace"), self, context=here).activated.connect(self.draft.step_back)
        for keys, places in (("Alt+Up", -1), ("Alt+Down", 1)):
            QShortcut(QKeySequence(keys), self.table, context=here).activated.connect(
                partial(self._nudge, places)
            )

    def refresh(self) -> None:
        self._show_figures()
        draft, run = self.draft, self.state.run
        if (instance := draft.instance) is None:
            return
        if run and run.ended and run.solution:
            draft.warm_up()
        shown = (instance, draft.plan, draft.order)
        if shown != self._drawn:
            self._drawn = shown
            self.state.background.run(partial(_drawing, *shown), partial(self._draw, instance), key=self)

    def _draw(self, instance: Sequencing, drawing: _Drawing) -> None:
        panels, rows = drawing
        self.stack.draw(instance.timeline, instance.horizon, panels)
        self.table.show_rows(COLUMNS, rows)
        self.dragger.reveal()
        self._select_row()
        self.arrange()

    def _show_figures(self) -> None:
        draft, run = self.draft, self.state.run
        if (instance := draft.instance) is None:
            return
        plan = draft.plan
        by_hand = bool(draft.steps and draft.steps[-1].plan)
        if plan and by_hand:
            figures = draft_figures(instance, plan, draft.baseline, run.record.id if run else 0)
        elif plan and run:
            figures = plan_figures(instance, plan, run.record.objective, run.record.gap)
        else:
            figures = instance_figures(instance)
        self.headlines.show_figures(figures)
        self.price.setVisible(not plan and not draft.steps)
        for button in (self.back, self.discard, self.keep):
            button.setVisible(bool(draft.steps))
        self.keep.setEnabled(by_hand and not draft.pending and not draft.keeping)
        if draft.pending:
            self.status.setText("Pricing this order…")
        elif draft.steps:
            self.status.setText("Made by hand, and not kept yet.")
        else:
            self.status.setText("Drag a job to try another order, or select it and press Alt+↑ or Alt+↓.")
        self._explain(plan, by_hand)

    def _explain(self, plan: Plan | None, by_hand: bool) -> None:
        run, refusal = self.state.run, self.draft.refusal
        if refusal:
            self.hint.say("Not moved" if plan else "This order cannot run", refusal, problem=True)
        elif by_hand:
            self.hint.clear()
        elif run is None:
            self.hint.say("No plan yet", "Choose how much protection you want, then press Solve.")
        elif plan is None and not run.ended:
            self.hint.say("Looking for a first plan", "It appears here, and is redrawn as it improves.")
        elif plan and plan.measure is not Measure.WORST_CASE:
            self.hint.say("Not chosen for its worst case", "This method does not use the protection Γ.")
        else:
            self.hint.clear()

    def _position(self, drag: Drag) -> int:
        """Along time, a job takes another's place once it has passed that job's middle or covers it."""
        plan, instance = self.draft.plan, self.draft.instance
        if drag.across or plan is None or instance is None:
            return drag.row
        bar, later = drag.bar, drag.start > drag.bar.start
        edge = drag.start + (bar.end - bar.start) * later
        return sum(
            plan.starts[job.name] + job.duration / 2 < edge for job in instance.jobs if job.name != bar.key
        )

    def _aim(self, drag: Drag) -> Landing | None:
        order, plan, position = self.draft.order, self.draft.plan, self._position(drag)
        if drag.bar.key not in order or position >= len(order) or order[position] == drag.bar.key:
            return None
        other, after = order[position], position > order.index(drag.bar.key)
        time = None
        if plan and self.draft.instance:
            time = plan.starts[other] + after * next(
                j.duration for j in self.draft.instance.jobs if j.name == other
            )
        return Landing(f"{'After' if after else 'Before'} {other}", position + after, time)

    def _selected(self) -> None:
        self.draft.warm_up()
        self._select_row()

    def _select_row(self) -> None:
        names = [line[1].text for line in self.table.content.rows]
        if self.dragger.key in names:
            self.table.selectRow(names.index(self.dragger.key))

    def _row_chosen(self) -> None:
        if (number := self.table.currentIndex().row()) >= 0:
            self.dragger.key = self.table.content.rows[number][1].text
            self.dragger.reveal()

    def _nudge(self, places: int) -> None:
        self.draft.nudge(self.dragger.key, places)


def _drawing(instance: Sequencing, plan: Plan | None, order: Order) -> _Drawing:
    load = load_panel(instance, plan.starts) if plan else None
    jobs = job_panel(instance, plan.starts if plan else None, order)
    panels = [panel for panel in (price_panel(instance), jobs, load and replace(load, spare=True)) if panel]
    return panels, plan_rows(instance, plan) if plan else []
