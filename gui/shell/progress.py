"""The strip that shows how the current run is going."""

from functools import partial

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QGridLayout, QPlainTextEdit, QStackedWidget, QTabBar, QWidget

from app.catalog import kind_named
from core.wording import MISSING, elapsed, percent, sentence
from gui.plots import ConvergencePlot
from gui.presenters.registry import presenter_for
from gui.shell.runs import Run, standing
from gui.shell.state import State
from gui.theme import GAP, MARGIN, set_icon
from gui.widgets.basics import Label, Line, Page, column, row

_LOG_LINES = 2000


class ProgressStrip(Page):
    def __init__(self, state: State, parent: QWidget) -> None:
        super().__init__()
        self.setParent(parent)
        self._state = state
        self._logged: tuple[int | None, int] = (None, 0)
        self.plot = ConvergencePlot()
        self.log = QPlainTextEdit(readOnly=True, maximumBlockCount=_LOG_LINES)
        self.log.setAccessibleName("Log")
        self.log.setPlaceholderText("The method's messages appear here.")
        self.log.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.phase, self._icon = Line(role="strong"), Label()
        self._icon.setFixedWidth(18)
        self.figures = {caption: Line() for caption in ("Best", "Gap", "Bound", "Time")}

        self._tabs, self._pages = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self._tabs.currentChanged.connect(self._pages.setCurrentIndex)
        self.add_page("Progress", self.plot)
        self.add_page("Log", self.log)
        summary = QWidget()
        summary.setFixedWidth(self.fontMetrics().averageCharWidth() * 40)
        status = row(self._icon, self.phase, grow=self.phase)
        summary.setLayout(column(self._tabs, status, self._figure_grid(), None))
        layout = row(summary, self._pages, grow=self._pages)
        layout.setContentsMargins(MARGIN, GAP // 2, 0, 0)
        self.setLayout(layout)
        state.run_changed.connect(self._refresh)
        self._refresh()

    def add_page(self, title: str, page: QWidget) -> None:
        self._pages.addWidget(page)
        self._tabs.addTab(title)

    def _figure_grid(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(GAP)
        for index, (caption, value) in enumerate(self.figures.items()):
            line, place = divmod(index, 2)
            grid.addWidget(Label(caption, "muted"), line, 2 * place)
            grid.addWidget(value, line, 2 * place + 1)
            grid.setColumnStretch(2 * place + 1, 1)
        return grid

    def _refresh(self) -> None:
        self.setVisible(self._state.run is not None)
        if (run := self._state.run) is None:
            return
        record, now = run.record, standing(run.record)
        presenter = presenter_for(record.revision.kind)
        text = partial(kind_named(record.revision.kind).objective_text, run.instance)
        self.phase.setText(sentence(run.phase) or now.text)
        set_icon(self._icon, now.icon, now.ink)
        for caption, value in (("Best", record.objective), ("Bound", record.bound)):
            self.figures[caption].setText(MISSING if value is None else text(value))
        self.figures["Gap"].setText(percent(record.gap))
        self.figures["Time"].setText(elapsed(record.seconds))
        self.plot.draw(run.trace, record.seconds, presenter.objective(run), text)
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
