"""The Compare tab: the ticked runs on the current data and one Γ."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QSizeF, Qt
from PySide6.QtWidgets import QPlainTextEdit, QStackedWidget, QTabBar, QWidget

from app.catalog import kind_named
from app.comparison import Comparison, Entry, compare, read_entry, settings_of
from app.front_comparison import FrontComparison, FrontEntry, compare_front_runs, read_front_entry
from core.errors import InputError
from core.instances import Instance
from core.instances.fields import LARGEST
from core.wording import counted
from gui.presenters.compare import fronts, table
from gui.presenters.compare.fronts import FrontPicture
from gui.presenters.compare.picker import RunPicker, listed
from gui.presenters.compare.pictures import Picture, convergence
from gui.presenters.presenter import View
from gui.presenters.protection import ShortSpinBox
from gui.presenters.registry import presenter_for
from gui.shell.runs import Run
from gui.shell.state import State
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Label, Line, button, column, row
from gui.widgets.notice import Notice
from gui.widgets.report_table import ReportTable
from storage.workspace import Workspace

_MOST_TABLE_ROWS, _MOST_LINES = 6, 4
_FIRST_LISTED = 200


class CompareTab(View):
    """Until the user chooses, the runs and Γ follow the current run.

    If one of the runs has a front, all are compared as fronts.
    """

    def __init__(
        self, state: State, pictures: Sequence[Picture], front_picture: FrontPicture | None = None
    ) -> None:
        super().__init__(state, state.instance_changed, state.instances_listed)
        self.comparison: Comparison | FrontComparison | None = None
        self._instance_id: int | None = None
        self._run_id: int | None = None
        self._own_ticks = self._own_gamma = False
        self._asked: object = None
        self.front_picture = front_picture
        self._pictures = (*pictures, convergence())

        self.picker, self.choose = RunPicker(self), button("Choose runs", "format-list-checks")
        self.gamma = ShortSpinBox(decimals=12, maximum=LARGEST)
        self.gamma.setKeyboardTracking(False)
        self.gamma.setAccessibleName("Γ at which all plans are evaluated")
        self.gamma.setFixedWidth(self.fontMetrics().averageCharWidth() * 14)
        self._gamma_label, self.footing = Label("at Γ"), Line(role="muted")
        self.copy, self.notice = button("Copy table", "content-copy"), Notice()
        self.table, self.moved = ReportTable("Comparison"), _Sentences()
        self.moved.setAccessibleName("What moved")
        self.views, shown = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        for picture in self._pictures:
            self.views.addTab(picture.title)
            shown.addWidget(picture.widget)
        self._shown = shown
        if front_picture:
            shown.addWidget(front_picture.widget)
        self._results = QWidget()
        between = row(self.views, self.moved, gap=MARGIN, grow=self.moved)
        self._results.setLayout(column(self.table, between, shown, gap=GAP // 2, grow=shown))
        top = row(self.choose, self._gamma_label, self.gamma, self.footing, self.copy, grow=self.footing)
        layout = column(top, self.notice, self._results)
        layout.setContentsMargins(MARGIN + 6, GAP, MARGIN, 0)
        layout.setStretchFactor(self._results, 1)
        layout.addStretch(0)
        self.setLayout(layout)

        self.views.currentChanged.connect(shown.setCurrentIndex)
        self.choose.clicked.connect(self._open_picker)
        self.copy.clicked.connect(self.table.copy_all)
        self.picker.changed.connect(self._ticked)
        self.picker.rest_wanted.connect(self._list_runs)
        self.gamma.valueChanged.connect(self._gamma_chosen)
        state.plan_changed.connect(self._follow_selection)
        state.bridge.progressed.connect(self._follow_run)

    def refresh(self) -> None:
        record, run = self.state.record, self.state.run
        assert record and self.state.instance
        if record.id != self._instance_id:
            self._instance_id, self._own_ticks, self._own_gamma, self._asked = record.id, False, False, None
            self.picker.offer(())
            self._show_nothing()
        gamma = settings_of(run.instance if run else self.state.instance).get("gamma")
        if not presenter_for(record.kind).uncertain(self.state.instance):
            gamma = None
        overrides: dict[str, Any] = {}
        for widget in (self.gamma, self._gamma_label):
            widget.setVisible(gamma is not None)
        if gamma is not None:
            if not self._own_gamma:
                self.gamma.blockSignals(True)
                self.gamma.setValue(gamma)
                self.gamma.blockSignals(False)
            overrides["gamma"] = self.gamma.value()
        ticked = list(self.picker.ticked) if self._own_ticks else None
        kind, instance = kind_named(record.kind), self.state.instance

        def read(workspace: Workspace) -> tuple[Instance, list[Entry] | list[FrontEntry]]:
            run_ids = _usual_runs(workspace, record.id, run) if ticked is None else ticked
            return kind.with_overrides(instance, overrides), _entries(workspace, run_ids)

        self.state.query(read, lambda found: self._evaluate((record.revision, overrides), *found), key=self)

    def _evaluate(self, footing: object, instance: Instance, entries: list[Entry] | list[FrontEntry]) -> None:
        runs = [entry.run for entry in entries]
        if not self._own_ticks:
            self.picker.ticked = [run.id for run in runs]
        self.choose.setText(f"Compare {counted(len(runs), 'run')}" if runs else "Choose runs")
        if (footing, runs) == self._asked:
            return
        self._asked = (footing, runs)
        if entries:
            self.footing.setText("Evaluating…")
            self._results.setEnabled(False)
            judge = compare_front_runs if isinstance(entries[0], FrontEntry) else compare
            self.state.analyse(
                judge, instance, entries, done=self._show, failed=self._fail, key=self, long=True
            )
        else:
            self._show_nothing()
            self.notice.say(
                "Nothing to compare yet", "Choose runs, or solve with different settings to make some."
            )

    def _show(self, comparison: Comparison | FrontComparison) -> None:
        self.comparison = comparison
        self.footing.setText(f"on the current data. {table.BEST} is the best in its column.")
        self.views.setVisible(isinstance(comparison, Comparison))
        if isinstance(comparison, Comparison):
            self._show_plans(comparison)
        else:
            self._show_fronts(comparison)
        self.table.fit_height(_MOST_TABLE_ROWS)
        self.notice.clear()
        self.copy.setEnabled(True)
        self._results.setEnabled(True)
        self._results.show()

    def _show_fronts(self, comparison: FrontComparison) -> None:
        self.table.show_rows(fronts.columns(), [fronts.fields(comparison, line) for line in comparison.rows])
        scale = "Each objective is scaled from 0 to 1 over these runs. Point at a heading for its meaning."
        self.moved.setPlainText("\n".join(comparison.problems() or [scale]))
        self._shown.setVisible(self.front_picture is not None)
        if self.front_picture:
            self.front_picture.draw(comparison)
            self._shown.setCurrentWidget(self.front_picture.widget)

    def _show_plans(self, comparison: Comparison) -> None:
        rows = [table.fields(comparison, line) for line in comparison.rows]
        self.table.show_rows(table.columns(comparison), rows)
        alone = "Solve again or choose another run, to see what moves." if len(rows) == 1 else ""
        sentences = comparison.what_moved() or [alone]
        self.moved.setPlainText("\n".join(sentences))
        for picture in self._pictures:
            picture.draw(comparison)
        self._shown.setCurrentIndex(self.views.currentIndex())
        self._shown.show()

    def _show_nothing(self) -> None:
        self.state.cancel(self)
        self.comparison = None
        self.footing.clear()
        self.notice.clear()
        self.copy.setEnabled(False)
        self._results.hide()

    def _fail(self, cause: str) -> None:
        self._asked = None
        self._show_nothing()
        self.notice.say("These runs cannot be compared", cause, problem=True)

    def _open_picker(self) -> None:
        self.picker.open_below(self.choose)
        self._list_runs(None if self.picker.search.text() else _FIRST_LISTED)

    def _list_runs(self, limit: int | None = None) -> None:
        instance_id = self._instance_id
        self.state.query(
            lambda workspace: listed(workspace.runs(instance_id, limit=limit)),
            lambda runs: self.picker.offer(runs, partial=len(runs) == limit),
            key=self.picker,
        )

    def _ticked(self) -> None:
        self._own_ticks = True
        self.invalidate()

    def _gamma_chosen(self) -> None:
        self._own_gamma = True
        self.invalidate()

    def _follow_selection(self) -> None:
        """Not every better plan of a run under way, which would keep a core from the search."""
        run_id = self.state.run.record.id if self.state.run else None
        if run_id != self._run_id:
            self._run_id = run_id
            self.invalidate()

    def _follow_run(self, run: Run) -> None:
        if run.ended:
            self.invalidate()


class _Sentences(QPlainTextEdit):
    """As high as its text, up to a few lines."""

    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(1)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)

    def _fit(self, size: QSizeF) -> None:
        lines = min(max(round(size.height()), 1), _MOST_LINES)  # This editor measures in lines.
        self.setFixedHeight(lines * (self.fontMetrics().lineSpacing() + 1) + 8)


def _usual_runs(workspace: Workspace, instance_id: int, current: Run | None) -> list[int]:
    """The current run and the one before it, or after it if it is the first."""
    run_ids = [run.id for run in workspace.runs(instance_id, limit=2)]
    if current and run_ids[:1] != [current.record.id]:
        run_ids = [run.id for run in workspace.runs(instance_id)]
        newer = sum(run_id > current.record.id for run_id in run_ids)
        run_ids = run_ids[max(0, min(newer, len(run_ids) - 2)) :][:2]
    return run_ids[::-1]


def _entries(workspace: Workspace, run_ids: Sequence[int]) -> list[Entry] | list[FrontEntry]:
    runs = []
    for run_id in run_ids:
        with suppress(InputError):  # Deleted since it was ticked.
            runs.append(workspace.run(run_id))
    if any(run.settings.front for run in runs):
        return [read_front_entry(workspace, run) for run in runs]
    return [read_entry(workspace, run) for run in runs]
