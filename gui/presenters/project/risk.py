"""The Risk tab: what a plan can cost when prices rise."""

from collections.abc import Callable
from functools import partial

import numpy as np

from core.lazy import Lazy
from core.project.model import Project, Schedule
from core.wording import moment, money, number, percent
from gui.plots import Band, Panel, TimeStack
from gui.presenters.project.gantt import focus
from gui.presenters.project.profiles import price_panel, price_unit
from gui.presenters.risk.page import RiskPage, side_by_side
from gui.presenters.risk.sampled import SampledCosts, Sampling
from gui.shell.state import State
from gui.theme import Ink
from gui.widgets.basics import Label, Page, column
from gui.widgets.headlines import Headline, Headlines
from gui.widgets.lazy_tabs import LazyTabs
from gui.widgets.report_table import Column, Field, ReportTable
from robust.project.findings import Risk

_RISK = Lazy("robust.project.analysis:risk")
_MOST_CHARTS = 3
_COLUMNS = (Column("Resource"), Column("When"), Column("Adds", numeric=True))


class RiskTab(Page):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.pages = LazyTabs()
        self.pages.setAccessibleName("Risk analyses")
        self.pages.add("Worst case", partial(WorstPage, state))
        self.pages.add("Likely costs", partial(LikelyPage, state))
        self.pages.begin()
        self.setLayout(column(self.pages))


class _Page(RiskPage):
    def ask(self, show: Callable[[Project, Schedule, Risk], None], promise: str, *settings: object) -> None:
        run = self.state.run
        instance = run.instance if run else self.state.instance
        assert isinstance(instance, Project)
        if not any(np.any(resource.price_deviation) for resource in instance.resources):
            self.state.cancel(self)
            self.explain(
                "No price is uncertain",
                "On the Data tab, enter how far the price of a resource may rise. Then set the protection Γ "
                f"and solve again. {promise}",
            )
        elif shown := self.committed(promise):
            self.analyse(_RISK, *shown, *settings, done=partial(show, *shown))


class WorstPage(_Page):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.headlines, self.stack = Headlines(), TimeStack("Worst case")
        self.table, self.flexible = ReportTable("Risks that come true"), Label(role="muted", wrap=True)
        views = side_by_side(self.stack, self.table)
        self.arrange(body=column(self.headlines, self.flexible, views, grow=views))

    def refresh(self) -> None:
        self.ask(self._show, "This page then shows the price rises that hurt the plan most.")

    def _show(self, instance: Project, schedule: Schedule, risk: Risk) -> None:
        timeline, text = instance.timeline, partial(money, timeline=instance.timeline)
        fixed = f"Worst case at Γ {instance.uncertainty.gamma:g}"
        figures = [
            Headline("At expected prices", text(risk.nominal_cost), "If no risk comes true."),
            Headline(fixed, text(risk.worst_case), "If every activity starts as planned."),
        ]
        if flexible := risk.flexible:
            most, least = ("", "") if flexible.exact else (", at most", ", at least")
            saved = max(0.0, risk.worst_case - flexible.worst_case)
            figures += [
                Headline(f"With flexible starts{most}", text(flexible.worst_case)),
                Headline(f"Flexibility saves{least}", text(saved)),
            ]
        self.flexible.setText(
            risk.reason
            or "Flexible starts keep the modes, the order on each resource and the finish, and are chosen "
            "once prices are known."
        )
        self.headlines.show_figures(figures)
        self.stack.draw(
            timeline, instance.horizon, _panels(instance, risk), focus(instance, schedule.makespan)
        )
        rows = [
            [
                Field(hit.resource),
                Field(moment(hit.slot, timeline)),
                Field(text(hit.amount), hit.amount, tip=f"{percent(hit.share)} of the possible rise"),
            ]
            for hit in risk.scenario
        ]
        self.table.show_rows(_COLUMNS, rows)
        self.table.setVisible(bool(rows))
        if not rows:
            advice = "" if instance.uncertainty.gamma else "Raise the protection Γ, and solve again."
            self.notice.say("No risk raises this plan's cost", advice)


def _panels(instance: Project, risk: Risk) -> list[Panel]:
    """For the resources whose rises add most."""

    def added(name: str) -> float:
        return sum(hit.amount for hit in risk.scenario if hit.resource == name)

    uncertain = [resource for resource in instance.resources if np.any(resource.price_deviation)]
    panels = []
    for resource in sorted(uncertain, key=lambda each: -added(each.name))[:_MOST_CHARTS]:
        price, rise, shares = np.zeros((3, instance.horizon))
        price[:], rise[:] = resource.price, resource.price_deviation
        for hit in risk.scenario:
            if hit.resource == resource.name:
                shares[hit.slot] = hit.share
        unit = price_unit(resource.unit, resource.consumable, instance.timeline)
        panel = price_panel(resource.name, unit, price, rise)
        raised = np.where(shares > 0, price + shares * rise, np.nan)
        worst = Band(price, raised, "Worst case", Ink.RED, opacity=0.9, text=partial(_price_text, unit))
        panels.append(Panel([*panel.layers, worst], panel.heading, unit))
    return panels


def _price_text(unit: str, price: float) -> str:
    return f"{number(price)} {unit}"


class LikelyPage(_Page):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.sampling, self.costs = Sampling(self.invalidate), SampledCosts()
        self.arrange(body=column(self.sampling, self.costs, grow=self.costs))

    def refresh(self) -> None:
        promise = "This page then shows what the plan costs in random scenarios."
        # No time goes to the flexible worst case, which this page does not show.
        self.ask(self._show, promise, *self.sampling.settings(), 0.0)

    def _show(self, instance: Project, schedule: Schedule, risk: Risk) -> None:
        self.sampling.state(instance, risk.sampled, "all with the planned starts")
        self.costs.draw(instance, risk.sampled, risk.worst_case)
