"""The tabs of the current instance, under a line on how its run ended."""

from functools import partial

from PySide6.QtWidgets import QStackedWidget, QTabWidget

from app.catalog import TITLES
from app.continuing import obstacle
from core.lazy import Lazy
from core.solving import Status, StopReason
from core.wording import sentence
from gui.background import Background
from gui.plain_text import menu_text, plain_tip
from gui.presenters.presenter import Tab
from gui.presenters.registry import presenter_for
from gui.shell.state import State
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Label, Line, Page, column, row
from gui.widgets.lazy_tabs import LazyTabs
from gui.widgets.notice import Notice


def _tabs_of(kind: str) -> tuple[Tab, ...]:
    return presenter_for(kind).tabs


def import_tabs(background: Background, kind: str = next(iter(TITLES))) -> None:
    """Importing a tab when it is first clicked would stall the window. The first kind brings what all share."""
    for tab in _tabs_of(kind):
        if isinstance(tab.make, Lazy):
            background.run(tab.make.load, key=tab)


class InstanceTabs(Page):
    """Each tab is built when it is first looked at, and then kept."""

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._by_kind: dict[str, QTabWidget] = {}
        self._stack = QStackedWidget()
        self.title, self.notice = Line(role="title"), Notice()
        self.continue_ = self.notice.add_button("Continue")
        self.continue_.clicked.connect(state.continue_run)
        self.activity = Label(role="muted")
        heading = column(row(self.title, self.activity, grow=self.title), self.notice)
        heading.setContentsMargins(MARGIN + 6, GAP, MARGIN, 0)
        self.setLayout(column(heading, self._stack, gap=0, grow=self._stack))
        state.instance_changed.connect(self._show_instance)
        state.plan_changed.connect(self._explain)
        state.tab_wanted.connect(self.bring_up)
        state.analyses.phase_changed.connect(self.activity.setText)

    @property
    def tabs(self) -> QTabWidget:
        tabs = self._stack.currentWidget()
        assert isinstance(tabs, QTabWidget)
        return tabs

    @property
    def titles(self) -> list[str]:
        return [tab.title for tab in _tabs_of(self._state.record.kind)] if self._state.record else []

    def bring_up(self, title: str) -> None:
        if title in self.titles:
            self.tabs.setCurrentIndex(self.titles.index(title))

    def _show_instance(self) -> None:
        if (instance := self._state.instance) is None:
            return
        self.title.setText(instance.name)
        self.title.setAccessibleDescription(instance.description)
        if instance.kind not in self._by_kind:
            self._by_kind[instance.kind] = self._build(instance.kind)
        self._stack.setCurrentWidget(self._by_kind[instance.kind])

    def _build(self, kind: str) -> QTabWidget:
        tabs = LazyTabs()
        tabs.tabBar().setAccessibleName("Views of the instance")
        for tab in _tabs_of(kind):
            index = tabs.add(menu_text(tab.title), partial(tab.make, self._state))
            tabs.setTabToolTip(index, plain_tip(f"{tab.question} (Ctrl+{index + 1})".strip()))
            if tab.first:
                tabs.setCurrentIndex(index)
        self._stack.addWidget(tabs)
        tabs.begin()
        import_tabs(self._state.background, kind)
        return tabs

    def _explain(self) -> None:
        run, current = self._state.run, self._state.record
        if run is None or current is None:
            self.notice.clear()
        elif run.record.stopped_by is StopReason.ERROR:
            kept = "" if run.solution is None else ", but its best plan was kept"
            self.notice.say(f"The run failed{kept}", run.record.reason or "", problem=True)
        elif run.record.status is Status.INFEASIBLE:
            self.notice.say("No plan can meet these rules", sentence(run.record.reason or ""), problem=True)
        elif run.record.stopped_by is StopReason.INTERRUPTED and run.solution and not obstacle(run.record):
            self.notice.say(
                "The program ended during this run", "Its best plan was kept, and can be improved."
            )
            self.continue_.show()
        elif run.ended and run.solution is None:
            self.notice.say("The run ended before it found a plan", "Solve again, and allow it more time.")
        elif self._state.outdated:
            self.notice.say("The data has changed since this run", "This is the plan for the data as it was.")
        else:
            self.notice.clear()
