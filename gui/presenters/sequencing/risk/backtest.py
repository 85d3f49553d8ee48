"""Past weeks replayed: what the robust, the nominal and the as-listed order would have cost."""

from functools import partial

from PySide6.QtWidgets import QPlainTextEdit, QSpinBox

from core.instances import Instance
from core.prices import Prices
from core.wording import money, sentence
from gui.dialogs.importing.price_file import PriceFile
from gui.dialogs.importing.questions import Questions
from gui.plots.lines import Curve, Dot, LinePlot
from gui.presenters.risk.page import RiskPage, side_by_side
from gui.shell.state import State
from gui.theme import Ink
from gui.widgets.basics import Label, button, column, row
from gui.widgets.report_table import Column, Field, ReportTable
from robust.backtest import LISTED, NOMINAL, ROBUST, TITLES, Backtest, BacktestSettings
from storage.formats.imports import ImportSettings, Notes
from storage.formats.imports.market import read_market
from storage.formats.questions import Question

_LOOKS = {
    LISTED: (Ink.PINK, "▲"),
    NOMINAL: (Ink.ORANGE, "▼"),
    ROBUST: (Ink.BLUE, "●"),
}


class BacktestPage(RiskPage):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.outcome: Backtest | None = None
        self.running = False
        self._instance: Instance | None = None
        self.file, self.questions = PriceFile(state.background, across=True), Questions()
        self.weeks = QSpinBox(minimum=1, maximum=520, value=BacktestSettings().weeks, suffix=" weeks")
        self.weeks.setAccessibleName("Weeks to replay")
        self.start, self.status = button("Start", primary=True), QPlainTextEdit(readOnly=True)
        self.status.setAccessibleName("Progress and notes")
        self.status.setFixedHeight(4 * self.fontMetrics().height())
        self.verdict = Label(wrap=True)
        self.plot, self.table = LinePlot("Back-test"), ReportTable("Costs week by week")
        views = side_by_side(self.plot, self.table)
        views.setSizes([340, 435])
        controls = row(self.file, self.weeks, self.start, grow=self.file)
        self.arrange(controls, self.questions, body=column(self.verdict, views, self.status, grow=views))
        self.start.setEnabled(False)
        self.start.clicked.connect(self._start_or_cancel)
        self.file.replaced.connect(self.questions.forget)
        self.file.replaced.connect(lambda: self.start.setEnabled(True))
        self.questions.changed.connect(self._begin)
        state.instance_changed.connect(self._drop)

    def refresh(self) -> None:
        if self.outcome is None and not self.running:
            self.explain(
                "Would the robust order have paid off?",
                "Choose a file of past prices and press Start. Each week is planned with only what was known "
                "before it, and then paid for at its real prices.",
            )

    def _drop(self) -> None:
        self._end()
        self.outcome = None
        self.invalidate()

    def _start_or_cancel(self) -> None:
        if not self.running:
            self._begin()
            return
        self._end()
        self.status.setPlainText("Cancelled")
        self.refresh()

    def _begin(self) -> None:
        self._drop()
        self._instance, self.running = self.state.instance, True
        self.start.setText("Cancel")
        self.explain("Starting…")
        settings = ImportSettings(**self.file.settings(self.questions.answers))
        self.state.background.run(partial(_read, settings), self._replay, self._failed, key=self)

    def _replay(self, prices: Prices | Question) -> None:
        self.questions.ask(prices if isinstance(prices, Question) else None)
        if isinstance(prices, Question):
            self._end()
            self.notice.clear()
            return
        assert self.state.kind and self.state.kind.backtest
        show = partial(self._show, prices.notes)
        self.state.analyse(
            self.state.kind.backtest,
            self._instance,
            prices,
            BacktestSettings(weeks=self.weeks.value()),
            done=show,
            progress=show,
            failed=self._failed,
            key=self,
            long=True,
        )

    def _end(self) -> None:
        self.state.background.forget(self)
        self.state.cancel(self)
        self.running = False
        self.start.setText("Start")

    def _failed(self, cause: str) -> None:
        self._end()
        self.outcome = Backtest()
        self.fail(cause)

    def _show(self, price_notes: tuple[str, ...], outcome: Backtest) -> None:
        if outcome.doing is None:
            self._end()
        if not outcome.weeks:
            self.explain(f"{outcome.doing}…")
            return
        self.outcome = outcome
        self.notice.clear()
        self.body.show()
        timeline = getattr(self._instance, "timeline", None)
        text = partial(money, timeline=timeline and timeline.changed(currency=outcome.currency))
        self.verdict.setText(outcome.verdict(text))
        notes = [*(f"Skipped {reason}." for reason in outcome.skipped), *outcome.notes, *price_notes]
        self.status.setPlainText(f"{outcome.doing}…" if outcome.doing else " ".join(notes))
        standings, days = outcome.standings, [f"{week.start:%Y-%m-%d}" for week in outcome.weeks]
        costs = [
            (day, [week.costs[name] for name in standings])
            for day, week in zip(days, outcome.weeks, strict=True)
        ]
        costs.append(("Mean", [standing.mean for standing in standings.values()]))
        costs.append(("Worst week", [standing.worst for standing in standings.values()]))
        self.table.show_rows(
            [
                Column("From"),
                *(
                    Column(sentence(TITLES[name].removeprefix("Perfect ")), numeric=True)
                    for name in standings
                ),
            ],
            [[Field(title), *(Field(text(cost), cost) for cost in values)] for title, values in costs],
        )

        def dots(name: str) -> list[Dot]:
            return [
                Dot(n, week.costs[name], f"{TITLES[name]}, {day}: {text(week.costs[name])}", not week.proved)
                for n, (day, week) in enumerate(zip(days, outcome.weeks, strict=True), 1)
            ]

        curves = [
            Curve(dots(name), TITLES[name], *look) for name, look in _LOOKS.items() if name in standings
        ]
        self.plot.draw(curves, "Week replayed", f"Cost ({outcome.currency or 'cost units'})")


def _read(settings: ImportSettings) -> Prices | Question:
    try:
        prices = read_market(settings, Notes()).prices
    except Question as question:
        return question
    assert isinstance(prices, Prices)
    return prices
