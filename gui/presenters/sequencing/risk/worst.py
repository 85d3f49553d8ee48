"""The worst scenario for the committed order, and how the timing dodges it."""

from functools import partial

from core.lazy import Lazy
from core.wording import counted, moment, money
from gui.plots import TimeStack
from gui.presenters.risk.page import RiskPage, side_by_side
from gui.presenters.sequencing.charts import price_panel
from gui.presenters.sequencing.risk.source import WorstCaseSource
from gui.presenters.sequencing.risk.timings import RISK_NAMES, scenario_panels
from gui.shell.state import State
from gui.widgets.basics import column
from gui.widgets.headlines import Headline, Headlines
from gui.widgets.report_table import Column, Field, ReportTable
from robust.sequencing.model import Plan, RiskKind, Scenario, Sequencing, WorstCase
from robust.sequencing.what_if import Retiming, rise

RETIME = Lazy("robust.sequencing.what_if:retime")


class WorstPage(RiskPage):
    def __init__(self, state: State, source: WorstCaseSource) -> None:
        super().__init__(state)
        self._source = source
        self.headlines, self.stack = Headlines(), TimeStack("Worst case")
        self.table = ReportTable("Risks that come true")
        views = side_by_side(self.stack, self.table)
        self.arrange(body=column(self.headlines, views, grow=views))

    def refresh(self) -> None:
        if shown := self.committed("This page then shows the scenario that hurts its order most."):
            self._source.ask(*shown, partial(self._retime, *shown), self.fail, self)

    def _retime(self, instance: Sequencing, plan: Plan, worst: WorstCase) -> None:
        scenario = Scenario(name="Worst case", raised=worst.scenario)
        show = partial(self._show, instance, plan, worst, scenario)
        self.analyse(RETIME, instance, plan.order, scenario, plan.starts, done=show)

    def _show(
        self, instance: Sequencing, plan: Plan, worst: WorstCase, scenario: Scenario, best: Retiming
    ) -> None:
        timeline, gamma = instance.timeline, instance.uncertainty.gamma
        moved = sum(start != plan.starts[name] for name, start in best.starts.items())
        self.headlines.show_figures(
            [
                Headline(
                    f"Worst case at Γ {gamma:g}", money(worst.guarantee, timeline), "With the best timing."
                ),
                Headline(
                    "If nothing moves",
                    money(best.kept_cost, timeline),
                    "The planned start times in this scenario. Another scenario may cost them more.",
                ),
                Headline("At expected prices", money(plan.nominal_cost, timeline), "If no risk comes true."),
                Headline("To dodge it, move", counted(moved, "job"), "The order stays the same.")
                if moved
                else Headline(
                    "Way out", "None left", "The worst scenario makes every other timing at least as dear."
                ),
            ]
        )
        self.stack.draw(timeline, instance.horizon, scenario_panels(instance, plan, scenario, best))
        self.table.show_rows(*_risk_rows(instance, scenario))
        self.table.setVisible(bool(scenario.raised))
        if worst.at_most is not None:
            found = f"It costs {money(worst.cost, timeline)}. Time ran out before a worse one was ruled out."
            self.notice.say("This is the worst scenario found", found)
        elif not scenario.raised:
            advice = "Raise the protection Γ, or enter how far costs may rise under Data, and solve again."
            self.notice.say("No risk raises this order's cost", advice)


def _risk_rows(instance: Sequencing, scenario: Scenario) -> tuple[list[Column], list[list[Field]]]:
    timeline, rows = instance.timeline, []
    raised = sorted(scenario.raised, key=lambda risk: risk.slot or 0)
    prices = price_panel(instance)
    per = "/kWh" if prices and "kWh" in prices.unit else " per load"
    for risk, amount in zip(raised, rise(instance, raised), strict=True):
        when = "Whenever" if risk.slot is None else moment(risk.slot, timeline)
        unit = per if risk.risk is RiskKind.PRICE else ""
        shown = money(float(f"{amount:.3g}") if amount < 1 else amount, timeline)
        rows.append(
            [Field(RISK_NAMES[risk.risk].format(job=risk.job)), Field(when), Field(shown + unit, amount)]
        )
    return [Column("Risk"), Column("When"), Column("Rises by", numeric=True)], rows
