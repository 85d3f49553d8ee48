"""The costs of random scenarios, how they are drawn and how they fall."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from core.wording import counted, money
from gui.plots.histogram import Histogram, Rule
from gui.presenters.risk.page import titled
from gui.theme import Ink
from gui.widgets.basics import Label, column, row
from gui.widgets.headlines import Headline, Headlines
from robust.sampling import Assumption, Distribution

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


class Sampling(QWidget):
    """How scenarios are drawn: the controls, and the same in words."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self.assumption, self.seed = QComboBox(), QSpinBox(maximum=999_999)
        self.seed.setKeyboardTracking(False)
        self.assumption.addItems([title for title, _ in _ASSUMPTIONS.values()])
        self.assumption.setAccessibleName("Sampling assumption")
        self.seed.setAccessibleName("Seed of the random scenarios")
        self.assumption.currentIndexChanged.connect(changed)
        self.seed.valueChanged.connect(changed)
        self.stated = Label(role="muted", wrap=True)
        controls = row(Label("Assume"), self.assumption, Label("Seed"), self.seed, None)
        self.setLayout(column(controls, self.stated))

    def settings(self) -> tuple[Assumption, int, int]:
        """The assumption, the number of scenarios and the seed."""
        return list(_ASSUMPTIONS)[self.assumption.currentIndex()], _SCENARIOS, self.seed.value()

    def state(self, instance: Any, sampled: Distribution, timing: str) -> None:
        gamma = min(instance.uncertainty.budget, sampled.risks)
        drawn = _ASSUMPTIONS[self.settings()[0]][1].format(
            gamma=f"{gamma:g}", risks=counted(sampled.risks, "risk")
        )
        self.stated.setText(f"{counted(len(sampled.costs), 'scenario')}, {timing}. {drawn}")


class SampledCosts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headlines, self.histogram = Headlines(), Histogram("Likely costs")
        self.setLayout(column(self.headlines, self.histogram, grow=self.histogram))

    def draw(self, instance: Any, sampled: Distribution, worst: float) -> None:
        text, uncertainty = partial(money, timeline=instance.timeline), instance.uncertainty
        marks = [
            (Rule(sampled.mean, "Mean", Ink.TEXT), "The average cost."),
            (Rule(sampled.percentile(50), "P50", Ink.GREEN, True), "Half of the scenarios cost no more."),
            (Rule(sampled.percentile(90), "P90", Ink.ORANGE, True), "Nine scenarios in ten cost no more."),
            (
                Rule(sampled.tail_mean(90), "Dearest 10 % (CVaR)", Ink.PINK),
                "The average of the dearest tenth.",
            ),
            (
                Rule(worst, f"Worst case at Γ {uncertainty.gamma:g}", Ink.RED),
                "No scenario within the protection costs more.",
            ),
        ]
        self.headlines.show_figures([Headline(rule.name, text(rule.x), meaning) for rule, meaning in marks])
        rules = [rule for rule, _ in marks]
        self.histogram.draw(sampled.costs, rules, titled("Cost", instance), "Scenarios (%)", text)
