"""What the pages of a Risk tab share."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import SignalInstance
from PySide6.QtWidgets import QLayout, QSplitter, QWidget

from core.lazy import Lazy
from core.wording import currency, sentence
from gui.presenters.presenter import View
from gui.shell.state import State
from gui.theme import GAP, MARGIN
from gui.widgets.basics import column
from gui.widgets.notice import Notice


def titled(name: str, instance: Any) -> str:
    """The title of an axis or column of money."""
    return f"{name} ({currency(instance.timeline) or 'cost units'})"


def side_by_side(main: QWidget, side: QWidget) -> QSplitter:
    splitter = QSplitter(childrenCollapsible=False)
    for index, (widget, stretch) in enumerate(((main, 1), (side, 0))):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, stretch)
    splitter.setSizes([460, 315])
    return splitter


class RiskPage(View):
    """`body` is shown once there is an answer. Until then, `notice` says what is missing."""

    def __init__(self, state: State, *signals: SignalInstance) -> None:
        super().__init__(state, state.plan_changed, *signals)
        self.notice, self.body = Notice(), QWidget()
        self._subject: object = None

    def arrange(self, *controls: QLayout | QWidget, body: QLayout) -> None:
        self.body.setLayout(body)
        layout = column(*controls, self.notice, self.body, gap=GAP, grow=self.body)
        layout.addStretch()
        layout.setContentsMargins(MARGIN + 6, GAP, MARGIN, 2)
        self.setLayout(layout)
        self.body.hide()

    def committed(self, promise: str) -> tuple[Any, Any] | None:
        """The selected run's data and plan. Without them, the page says how to get one."""
        self.state.cancel(self)
        run = self.state.run
        if run and run.solution:
            subject = (run.record.id, run.front and run.front[run.chosen].objectives)
            if subject != self._subject:  # Another plan's figures must not stand in for this one's.
                self._subject = subject
                self.explain("Working it out…")
            return run.instance, run.solution
        self._subject = None
        if run and not run.ended:
            self.explain("Looking for a first plan", promise)
        else:
            self.explain("No plan yet", f"Press Solve, or choose a run in the workspace. {promise}")
        return None

    def analyse(self, function: Lazy, *args: Any, done: Callable[[Any], object]) -> None:
        self.state.analyse(function, *args, done=partial(self._answered, done), failed=self.fail, key=self)

    def explain(self, title: str, detail: str = "", problem: bool = False) -> None:
        self.body.hide()
        self.notice.say(title, detail, problem)

    def fail(self, cause: str) -> None:
        self.explain("This cannot be worked out", sentence(cause), problem=True)

    def _answered(self, done: Callable[[Any], object], answer: Any) -> None:
        self.notice.clear()
        self.body.show()
        done(answer)
