"""The strip that shows how the current run is going."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QFontDatabase
from PySide6.QtWidgets import QGridLayout, QPlainTextEdit, QStackedWidget, QTabBar, QToolButton, QWidget

from app.catalog import kind_named
from core.wording import MISSING, elapsed, percent, sentence
from gui.presenters.registry import presenter_for
from gui.shell.queue import QueuePage
from gui.shell.runs import Run, standing
from gui.shell.state import State
from gui.theme import GAP, set_icon
from gui.widgets.basics import Label, Line, Page, column, row

if TYPE_CHECKING:
    from gui.plots import ConvergencePlot

_LOG_LINES = 2000
_NO_SEARCH = "This run has no search to show."
_UNLIMITED = 2**24 - 1


class ProgressStrip(Page):
    """`expanded` is a checkable action. Unchecked, the strip is one line."""

    def __init__(self, state: State, parent: QWidget, expanded: QAction) -> None:
        super().__init__()
        self.setParent(parent)
        self._expanded = expanded
        self.queue, self.brief = QueuePage(state), Line()
        self.toggle = QToolButton()
        self.toggle.clicked.connect(expanded.trigger)
        self._state = state
        self._logged: tuple[int | None, int] = (None, 0)
        self._plot_page, self._no_search = QStackedWidget(), Label(_NO_SEARCH, "muted")
        self._no_search.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._plot_page.addWidget(self._no_search)
        self.log = QPlainTextEdit(readOnly=True, maximumBlockCount=_LOG_LINES)
        self.log.setAccessibleName("Log")
        self.log.setPlaceholderText("The method's messages appear here.")
        self.log.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.phase, self._icon = Line(role="strong"), Label()
        self._icon.setFixedWidth(18)
        self.figures = {caption: Line() for caption in ("Best", "Gap", "Bound", "Time")}
        self._captions = {caption: Label(caption, "muted") for caption in self.figures}

        self._tabs, self._pages = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self._tabs.currentChanged.connect(self._pages.setCurrentIndex)
        self.add_page("Progress", self._plot_page)
        self._tabs.setAccessibleName("Progress, queue and log")
        self.add_page("Queue", self.queue)
        self.add_page("Log", self.log)
        summary = self._summary = QWidget()
        summary.setFixedWidth(self.fontMetrics().averageCharWidth() * 44)
        status = row(self._icon, self.phase, grow=self.phase)
        summary.setLayout(column(self._tabs, status, self._figure_grid(), None))
        layout = row(self.toggle, self.brief, summary, self._pages, gap=GAP // 2, grow=self._pages)
        layout.setStretchFactor(self.brief, 1)
        layout.setAlignment(self.toggle, Qt.AlignmentFlag.AlignTop)
        layout.setContentsMargins(GAP // 2, GAP // 2, 0, GAP // 2)
        self.setLayout(layout)
        self._pages.setMinimumHeight(90)
        for signal in (state.run_changed, state.bridge.busy_changed, state.bridge.queued):
            signal.connect(self._refresh)
        state.bridge.progressed.connect(self._refresh_other)
        self.fold()

    @cached_property
    def plot(self) -> "ConvergencePlot":
        from gui.plots import ConvergencePlot  # The welcome page need not wait for pyqtgraph.

        plot = ConvergencePlot()
        self._plot_page.addWidget(plot)
        return plot

    def bring_up(self, page: QWidget) -> None:
        self._expanded.setChecked(True)
        self._tabs.setCurrentIndex(self._pages.indexOf(page))

    def fold(self) -> None:
        """Follow `expanded`."""
        expanded = self._expanded.isChecked()
        self.brief.setVisible(not expanded)
        self._summary.setVisible(expanded)
        self._pages.setVisible(expanded)
        self.setMaximumHeight(_UNLIMITED if expanded else self.toggle.sizeHint().height() + GAP)
        set_icon(self.toggle, "chevron-down" if expanded else "chevron-up")
        self.toggle.setAccessibleName("Collapse progress" if expanded else "Expand progress")
        self.toggle.setToolTip(f"{self.toggle.accessibleName()} ({self._expanded.shortcut().toString()})")
        self._refresh()

    def add_page(self, title: str, page: QWidget) -> None:
        self._pages.addWidget(page)
        self._tabs.addTab(title)

    def _figure_grid(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(GAP)
        for index, (caption, value) in enumerate(self.figures.items()):
            line, place = divmod(index, 2)
            grid.addWidget(self._captions[caption], line, 2 * place)
            grid.addWidget(value, line, 2 * place + 1)
            grid.setColumnStretch(2 * place + 1, 1)
        grid.setColumnStretch(1, 2)  # An objective can be as long as "63 working days".
        return grid

    def _refresh_other(self) -> None:
        if self._state.run is None:
            self._refresh()

    def _refresh(self) -> None:
        live = self._state.bridge.live
        run = self._state.run or next(iter(live.values()), None)
        self.setVisible(run is not None)
        self._tabs.setTabText(self._pages.indexOf(self.queue), f"Queue ({len(live)})" if live else "Queue")
        if run is None:
            return
        record, now = run.record, standing(run.record)
        presenter = presenter_for(record.revision.kind)
        text = partial(kind_named(record.revision.kind).objective_text, run.instance)
        elsewhere = "" if self._state.run else f"Run {record.id}: "
        self.phase.setText(elsewhere + (sentence(run.phase) or now.text))
        set_icon(self._icon, now.icon, now.ink)
        shown = _figures(run, text)
        for place, line in self.figures.items():
            caption, value = shown.get(place, ("", ""))
            self._captions[place].setText(caption)
            line.setText(value)
        figures = map(" ".join, shown.values())
        waiting = [f"{len(live) - 1} waiting"] if len(live) > 1 else []
        self.brief.setText(" · ".join([self.phase.text(), *figures, *waiting]))
        if self._expanded.isChecked():
            if record.settings.front or (run.ended and not (run.trace and record.seconds)):
                self._no_search.setText(_reach(run) if run.front else _NO_SEARCH * run.ended)
                self._plot_page.setCurrentWidget(self._no_search)
            else:
                self.plot.draw(run.trace, record.seconds, presenter.objective(run), text)
                self._plot_page.setCurrentWidget(self.plot)
            self._show_log(run)

    def _show_log(self, run: Run) -> None:
        """Only new lines are added, so that a reader's place and selection stay."""
        run_id, count = self._logged
        if run_id != run.record.id:
            self.log.clear()
            count = 0
        if lines := run.log[count:][-_LOG_LINES:]:
            self.log.appendPlainText("\n".join(f"{line.seconds:7.2f} s  {line.text}" for line in lines))
        self._logged = (run.record.id, len(run.log))


def _figures(run: Run, text: Callable[[float], str]) -> dict[str, tuple[str, str]]:
    """Captions and values, by their place. A front has no one best value, so its plans are counted."""
    record = run.record
    time = {"Time": ("Time", elapsed(record.seconds))}
    if record.settings.front:
        proved = sum(point.proved for point in run.front)
        return {"Best": ("Plans", f"{len(run.front):,}"), "Bound": ("Proved", f"{proved:,}")} | time
    best, bound = (MISSING if value is None else text(value) for value in (record.objective, record.bound))
    return {"Best": ("Best", best), "Gap": ("Gap", percent(record.gap)), "Bound": ("Bound", bound)} | time


def _reach(run: Run) -> str:
    objectives = kind_named(run.instance.kind).offered_fronts().objectives(run.instance)
    columns = zip(*(point.objectives for point in run.front), strict=True)
    return "\n".join(
        f"{objective.title}: " + " to ".join(dict.fromkeys(map(objective.text, (min(values), max(values)))))
        for objective, values in zip(objectives, columns, strict=True)
    )
