"""What the committed order costs in random scenarios."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QSpinBox

from core.lazy import Lazy
from core.wording import counted, money
from gui.plots.histogram import Histogram, Rule
from gui.presenters.sequencing.risk.page import RiskPage, WorstCaseSource, titled
from gui.shell.state import State
from gui.theme import Ink
from gui.widgets.basics import Label, column, row
from gui.widgets.headlines import Headline, Headlines
from robust.sampling import Assumption, Distribution
from robust.sequencing.model import Plan, Sequencing, WorstCase

_SAMPLE = Lazy("robust.sequencing.sampling:sample_costs")
_SCENARIOS = 2000
_ASSUMPTIONS = {
    Assumption.ANY_RISKS: (
        "Γ risks come true at random",
        "In each, {gamma} of all {risks} come true, chosen with equal chances.",
    ),
    Assumption.PLANNED_RISKS: (
        "Γ risks hit the planned timing",
        "In each, {gamma} of the {risks} that the planned timing runs come true, chosen with equal chances.",
    ),
    Assumption.UNIFORM: (
        "Every risk comes partly true",
        "In each, all {risks} independently come true by 0 to 100 %, with equal chances. That ignores Γ, "
        "so costs can pass the worst case.",
    ),
}


class LikelyPage(RiskPage):
    def __init__(self, state: State, source: WorstCaseSource) -> None:
        super().__init__(state)
        self._source = source
        self.assumption, self.seed = QComboBox(), QSpinBox(maximum=999_999)
        self.seed.setKeyboardTracking(False)
        self.assumption.addItems([title for title, _ in _ASSUMPTIONS.values()])
        self.assumption.setAccessibleName("Sampling assumption")
        self.seed.setAccessibleName("Seed of the random scenarios")
        self.assumption.currentIndexChanged.connect(self.invalidate)
        self.seed.valueChanged.connect(self.invalidate)
        self.stated, self.headlines = Label(role="muted", wrap=True), Headlines()
        self.histogram = Histogram("Likely costs")
        controls = row(Label("Assume"), self.assumption, Label("Seed"), self.seed, None)
        self.arrange(body=column(controls, self.stated, self.headlines, self.histogram, grow=self.histogram))

    def refresh(self) -> None:
        if shown := self.committed("This page then shows what its order costs in random scenarios."):
            self._source.ask(*shown, partial(self._sample, *shown), self.fail, self)

    def _sample(self, instance: Sequencing, plan: Plan, worst: WorstCase) -> None:
        assumption = list(_ASSUMPTIONS)[self.assumption.currentIndex()]
        show = partial(self._show, instance, worst, assumption)
        self.analyse(_SAMPLE, instance, plan.order, assumption, _SCENARIOS, self.seed.value(), done=show)

    def _show(
        self, instance: Sequencing, worst: WorstCase, assumption: Assumption, sampled: Distribution
    ) -> None:
        text, uncertainty = partial(money, timeline=instance.timeline), instance.uncertainty
        drawn = _ASSUMPTIONS[assumption][1].format(
            gamma=f"{min(uncertainty.budget, sampled.risks):g}", risks=counted(sampled.risks, "risk")
        )
        self.stated.setText(f"{counted(len(sampled.costs), 'scenario')}, each with its best timing. {drawn}")
        marks = [
            (Rule(sampled.mean, "Mean", Ink.TEXT), "The average cost."),
            (Rule(sampled.percentile(50), "P50", Ink.GREEN, True), "Half of the scenarios cost no more."),
            (Rule(sampled.percentile(90), "P90", Ink.ORANGE, True), "Nine scenarios in ten cost no more."),
            (
                Rule(sampled.tail_mean(90), "Dearest 10 % (CVaR)", Ink.PINK),
                "The average of the dearest tenth.",
            ),
            (
                Rule(worst.guarantee, f"Worst case at Γ {uncertainty.gamma:g}", Ink.RED),
                "No scenario within the protection costs more.",
            ),
        ]
        self.headlines.show_figures([Headline(rule.name, text(rule.x), meaning) for rule, meaning in marks])
        rules = [rule for rule, _ in marks]
        self.histogram.draw(sampled.costs, rules, titled("Cost", instance), "Scenarios (%)", text)
