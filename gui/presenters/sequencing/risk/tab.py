"""The pages of the Risk tab."""

from functools import partial

from gui.presenters.sequencing.risk.backtest import BacktestPage
from gui.presenters.sequencing.risk.likely import LikelyPage
from gui.presenters.sequencing.risk.robustness import RobustnessPage
from gui.presenters.sequencing.risk.source import WorstCaseSource
from gui.presenters.sequencing.risk.what_if import WhatIfPage
from gui.presenters.sequencing.risk.worst import WorstPage
from gui.shell.state import State
from gui.widgets.basics import Page, button, column
from gui.widgets.lazy_tabs import LazyTabs


class RiskTab(Page):
    def __init__(self, state: State) -> None:
        super().__init__()
        source = WorstCaseSource(state)
        self.pages = LazyTabs()
        self.pages.setAccessibleName("Risk analyses")
        self.pages.add("Worst case", partial(WorstPage, state, source))
        self.pages.add("Price of robustness", partial(RobustnessPage, state))
        self.pages.add("Likely costs", partial(LikelyPage, state, source))
        self._what_if = self.pages.add("What if", partial(WhatIfPage, state, source))
        self.pages.add("Back-test", partial(BacktestPage, state))
        self.pages.begin()
        self.real_prices = button("Real prices are known…", "clock-check-outline")
        self.real_prices.setToolTip("Enter them, and get the best start times for the committed order.")
        self.real_prices.setStyleSheet("padding: 3px 10px; margin: 2px 14px 2px 0;")
        self.real_prices.clicked.connect(self._enter_real_prices)
        self.pages.setCornerWidget(self.real_prices)
        self.setLayout(column(self.pages))

    def _enter_real_prices(self) -> None:
        self.pages.setCurrentIndex(self._what_if)
        page = self.pages.page(self._what_if)
        assert isinstance(page, WhatIfPage)
        page.enter_real_prices()
