"""The pages of the Risk tab."""

from PySide6.QtWidgets import QTabWidget

from gui.presenters.sequencing.risk.likely import LikelyPage
from gui.presenters.sequencing.risk.page import WorstCaseSource
from gui.presenters.sequencing.risk.robustness import RobustnessPage
from gui.presenters.sequencing.risk.what_if import WhatIfPage
from gui.presenters.sequencing.risk.worst import WorstPage
from gui.shell.state import State
from gui.widgets.basics import Page, button, column


class RiskTab(Page):
    def __init__(self, state: State) -> None:
        super().__init__()
        source = WorstCaseSource(state)
        self.worst, self.robustness = WorstPage(state, source), RobustnessPage(state)
        self.likely, self.what_if = LikelyPage(state, source), WhatIfPage(state, source)
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Risk analyses")
        self.pages.addTab(self.worst, "Worst case")
        self.pages.addTab(self.robustness, "Price of robustness")
        self.pages.addTab(self.likely, "Likely costs")
        self.pages.addTab(self.what_if, "What if")
        self.real_prices = button("Real prices are known…", "clock-check-outline")
        self.real_prices.setToolTip("Enter them, and get the best start times for the committed order.")
        self.real_prices.setStyleSheet("padding: 3px 10px; margin: 2px 14px 2px 0;")
        self.real_prices.clicked.connect(self._enter_real_prices)
        self.pages.setCornerWidget(self.real_prices)
        self.setLayout(column(self.pages))

    def _enter_real_prices(self) -> None:
        self.pages.setCurrentWidget(self.what_if)
        self.what_if.enter_real_prices()
