"""What the committed order costs in random scenarios."""

from functools import partial

from core.lazy import Lazy
from gui.presenters.risk.page import RiskPage
from gui.presenters.risk.sampled import SampledCosts, Sampling
from gui.presenters.sequencing.risk.source import WorstCaseSource
from gui.shell.state import State
from gui.widgets.basics import column
from robust.sampling import Distribution
from robust.sequencing.model import Plan, Sequencing, WorstCase

_SAMPLE = Lazy("robust.sequencing.sampling:sample_costs")


class LikelyPage(RiskPage):
    def __init__(self, state: State, source: WorstCaseSource) -> None:
        super().__init__(state)
        self._source = source
        self.sampling, self.costs = Sampling(self.invalidate), SampledCosts()
        self.arrange(body=column(self.sampling, self.costs, grow=self.costs))

    def refresh(self) -> None:
        if shown := self.committed("This page then shows what its order costs in random scenarios."):
            self._source.ask(*shown, partial(self._sample, *shown), self.fail, self)

    def _sample(self, instance: Sequencing, plan: Plan, worst: WorstCase) -> None:
        show = partial(self._show, instance, worst)
        self.analyse(_SAMPLE, instance, plan.order, *self.sampling.settings(), done=show)

    def _show(self, instance: Sequencing, worst: WorstCase, sampled: Distribution) -> None:
        self.sampling.state(instance, sampled, "each with its best timing")
        self.costs.draw(instance, sampled, worst.guarantee)
