"""The Plan tab: what to commit to, and what it can cost."""

from functools import partial

from gui.plots import Panel, TimeStack
from gui.presenters.presenter import View
from gui.presenters.sequencing.charts import job_panel, load_panel, price_panel
from gui.presenters.sequencing.figures import instance_figures, plan_figures
from gui.shell.state import State
from gui.theme import GAP, MARGIN
from gui.widgets.basics import column, row
from gui.widgets.headlines import Headlines
from gui.widgets.notice import Notice
from robust.sequencing.model import Measure, Plan, Sequencing


class PlanTab(View):
    def __init__(self, state: State) -> None:
        super().__init__(state, state.plan_changed)
        self.headlines, self.hint, self.stack = Headlines(), Notice(), TimeStack("Plan")
        top = row(self.headlines, self.hint, gap=2 * MARGIN, grow=self.hint)
        top.setContentsMargins(MARGIN + 6, GAP, MARGIN, 0)
        self.setLayout(column(top, self.stack, gap=GAP // 2, grow=self.stack))
        state.run_changed.connect(self._show_figures)

    def refresh(self) -> None:
        self._show_figures()
        if shown := self._shown():
            instance = shown[0]
            draw = partial(self.stack.draw, instance.timeline, instance.horizon)
            self.state.background.run(partial(_panels, *shown), draw, key=self)

    def _shown(self) -> tuple[Sequencing, Plan | None] | None:
        run = self.state.run
        instance, plan = (run.instance, run.solution) if run else (self.state.instance, None)
        return (instance, plan) if isinstance(instance, Sequencing) else None

    def _show_figures(self) -> None:
        if (shown := self._shown()) is None:
            return
        (instance, plan), run = shown, self.state.run
        if run and plan:
            self.headlines.show_figures(plan_figures(instance, plan, run.record.objective, run.record.gap))
        else:
            self.headlines.show_figures(instance_figures(instance))
        if run is None:
            self.hint.say("No plan yet", "Choose how much protection you want, then press Solve.")
        elif plan is None and not run.ended:
            self.hint.say("Looking for a first plan", "It appears here, and is redrawn as it improves.")
        elif plan and plan.measure is not Measure.WORST_CASE:
            self.hint.say("Not chosen for its worst case", "This method does not use the protection Γ.")
        else:
            self.hint.clear()


def _panels(instance: Sequencing, plan: Plan | None) -> list[Panel]:
    starts = plan.starts if plan else None
    load = load_panel(instance, starts) if starts else None
    return [panel for panel in (price_panel(instance), job_panel(instance, starts), load) if panel]
