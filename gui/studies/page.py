"""Choosing a study, running it, and reading its results."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLocale, QTimer
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QProgressBar, QSpinBox, QWidget

from app.exporting import COMPARISON_FORMATS, format_of, write_report
from app.studies.coordinator import Tally
from app.studies.planning import bundled_studies, plan_file
from app.studies.reading import Material, read_material
from app.studies.results import Results
from core.lazy import Lazy
from gui.plain_text import menu_text, plain_tip
from gui.shell.editing import Step
from gui.shell.files import Files
from gui.shell.state import State
from gui.studies.dialog import StudyDialog
from gui.studies.queue import QueueTable, queue_row
from gui.studies.results import TABS, ResultsTab
from gui.studies.running import StudyRunner
from gui.theme import GAP, MARGIN
from gui.widgets.basics import Label, Line, Page, button, column, row, tool_button
from gui.widgets.lazy_tabs import LazyTabs
from gui.widgets.notice import Notice
from gui.widgets.report_table import Field
from storage.records import InstanceRecord, StudyRecord, TrialRecord
from storage.workspace import Workspace

_ANALYSE = Lazy("app.studies.analysis:analyse")
_PURPOSE = "A study solves many instances with several methods and seeds, and tests which method is best."


class _Standing(NamedTuple):
    trials: list[TrialRecord]
    rows: list[list[Field]]
    tally: Tally


class StudiesPage(Page):
    """Results are worked out when they are looked at, and not again until the study ends: that would slow its runs."""

    def __init__(self, state: State, files: Files) -> None:
        super().__init__()
        self._state, self._files = state, files
        self.runner, self.tally = StudyRunner(state, self), Tally(0, 0, 0)
        self.results: Results | None = None
        self.dialog: StudyDialog | None = None
        self.chooser, self.measure, self.notice = QComboBox(), QComboBox(), Notice()
        self.new, self.open = button("New…", "plus"), button("Open", "folder-open-outline")
        self.export = tool_button(
            "Export…", "export-variant", "Write the results as a workbook, table or report."
        )
        self.delete = tool_button("Delete", "delete-outline", "Its instances and runs stay in the workspace.")
        self.run, self.stop = button("Run", "play", primary=True), button("Stop", "stop")
        self.workers = QSpinBox(maximum=256)
        self.workers.setSpecialValueText("All cores")
        self.scheduler = QLineEdit(placeholderText="This computer", clearButtonEnabled=True)
        self.scheduler.setToolTip(plain_tip("The address of a Dask scheduler, such as tcp://host:8786."))
        self.bar, self.status = QProgressBar(textVisible=False), Line(role="muted")
        self.queue, self.tabs, self._body = QueueTable(state), LazyTabs(), QWidget()
        self._timer = QTimer(self, singleShot=True)
        self._arrange()

        self.new.clicked.connect(lambda: state.query(lambda workspace: workspace.instances(), self._ask_new))
        self.export.clicked.connect(self._export)
        self.delete.clicked.connect(self._delete)
        self.run.clicked.connect(self._run)
        self.stop.clicked.connect(self.runner.stop)
        self.scheduler.textChanged.connect(self._enable)
        self.chooser.activated.connect(lambda: self.show_study(self.study_id))
        self.measure.activated.connect(self._draw)
        self.tabs.currentChanged.connect(lambda: self._read(analyse=True))
        self.runner.changed.connect(lambda: self._read(analyse=True))
        self._timer.timeout.connect(self._read)
        self.show_study(None)

    def _arrange(self) -> None:
        named = {
            "Study": self.chooser,
            "Measure": self.measure,
            "Processes": self.workers,
            "Progress": self.bar,
        }
        for name, widget in (named | {"Dask scheduler": self.scheduler}).items():
            widget.setAccessibleName(name)
        for box in (self.chooser, self.measure):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(22)
        menu = QMenu(self)
        menu.addAction("A study &file…", self._files.ask_study)
        menu.addSeparator()
        for name, study in bundled_studies().items():
            menu.addAction(menu_text(study.name), partial(self.open_file, name))
        self.open.setMenu(menu)
        self.tabs.addTab(self.queue, "Queue")
        for title, tab in TABS.items():
            self.tabs.add(title, tab)
        self.tabs.begin()
        corner = QWidget()
        corner.setLayout(row(self.measure, self.export, gap=GAP))
        self.tabs.setCornerWidget(corner)
        self.tabs.tabBar().setStyleSheet("QTabBar::tab { min-height: 22px; }")  # Room for the corner.
        where = row(Label("Processes"), self.workers, Label("Cluster"), self.scheduler, self.run, self.stop)
        progress = column(self.status, self.bar, gap=4)
        self._body.setLayout(
            column(row(progress, where, gap=MARGIN, grow=progress), self.tabs, grow=self.tabs)
        )
        heading = row(Label("Studies", "title"), self.chooser, self.delete, None, self.new, self.open)
        heading.setStretchFactor(self.chooser, 3)
        layout = column(heading, self.notice, self._body, margin=MARGIN, grow=self._body)
        layout.addStretch()
        self.setLayout(layout)

    @property
    def study_id(self) -> int | None:
        return self.chooser.currentData()

    def open_file(self, file: str) -> None:
        self._state.query(partial(plan_file, file=file), self.show_study, "The study cannot be opened")

    def show_study(self, study_id: int | None) -> None:
        """By default the newest."""

        def listed(studies: list[StudyRecord]) -> None:
            self.chooser.clear()
            for study in studies:
                self.chooser.addItem(f"{study.id}. {study.name}", study.id)
            self.chooser.setCurrentIndex(max(0, self.chooser.findData(study_id)))
            for part in (self.chooser, self.delete, self._body):
                part.setVisible(bool(studies))
            self.notice.say(
                "" if studies else "No study yet", f"{_PURPOSE} Press New, or open a bundled one."
            )
            self.results = None
            self._state.cancel(self)
            self.tabs.setCurrentIndex(0)
            self._read(analyse=True)

        self._state.query(lambda workspace: workspace.studies.all(), listed, key=self.chooser)

    def _ask_new(self, instances: list[InstanceRecord]) -> None:
        self.dialog = StudyDialog(self._state, instances, self)
        self.dialog.planned.connect(self.show_study)
        self.dialog.open()

    def _run(self) -> None:
        if self.study_id:
            scheduler = self.scheduler.text().strip() or None
            workers = None if scheduler else self.workers.value() or None
            self.runner.start(self.study_id, workers, scheduler, self.tally.finished == self.tally.total)

    def _delete(self) -> None:
        def mark(deleted: bool) -> None:
            self._state.query(lambda workspace: workspace.studies.set_deleted(study_id, deleted))
            self.show_study(study_id)

        study_id = self.study_id or 0
        step = Step(f"Delete study {study_id}", partial(mark, True), partial(mark, False))
        self._state.editing.stack(None).push(step)

    def _read(self, analyse: bool = False) -> None:
        def read(workspace: Workspace) -> _Standing:
            trials = workspace.studies.trials(study_id or 0)
            return _Standing(trials, list(map(queue_row, trials)), Tally.of(trials))

        def show(standing: _Standing) -> None:
            self.tally = standing.tally
            self.queue.show_trials(standing.trials, standing.rows)
            if self.runner.study_id:
                self._timer.start(500 + self.tally.total // 2)
            if analyse and self.tally.finished and self.tabs.currentIndex():
                self._with_results(self._draw)
            self._draw()

        study_id = self.study_id
        self._timer.stop()
        self._enable()
        self._state.query(read, show, key=self)

    def _with_results(self, then: Callable[[], object]) -> None:
        def worked_out(results: Results) -> None:
            self.results, chosen = results, self.measure.currentText()
            self.measure.clear()
            self.measure.addItems([finding.title for finding in results.findings])
            self.measure.setCurrentText(chosen)
            then()

        def work_out(material: Material) -> None:
            if material.study_id == self.study_id:
                self._state.analyse(_ANALYSE, material, done=worked_out, key=self, long=True)

        if self.results and self.results.tally == self.tally:
            then()
        else:
            self._state.query(partial(read_material, study_id=self.study_id or 0), work_out, key=self.measure)

    def _draw(self) -> None:
        tab, results = self.tabs.currentWidget(), self.results
        ready = bool(results and results.findings)
        self.measure.setVisible(ready and isinstance(tab, ResultsTab) and tab.by_measure)
        if isinstance(tab, ResultsTab):
            tab.show_results(results if ready else None, self.measure.currentIndex(), self.tally)
        self._enable()

    def _enable(self) -> None:
        tally, busy = self.tally, self.runner.study_id
        coordinator = self.runner.coordinator if busy == self.study_id else None
        notes = [str(tally), coordinator.note if coordinator else ""]
        if busy and busy != self.study_id:
            notes.append(f"study {busy} is running")
        self.status.setText(" · ".join(filter(None, notes)))
        self.bar.setRange(0, max(tally.total, 1))
        self.bar.setValue(tally.finished)
        left = tally.finished < tally.total
        self.run.setText(
            "Retry failed" if tally.failed and not left else "Resume" if tally.finished and left else "Run"
        )
        self.run.setEnabled(not busy and (left or tally.failed > 0))
        self.stop.setEnabled(bool(busy))
        self.delete.setEnabled(busy != self.study_id)
        self.workers.setEnabled(not self.scheduler.text().strip())
        self.export.setEnabled(tally.finished > 0)

    def _export(self) -> None:
        def ask() -> None:
            def write(path: Path, _: Workspace) -> None:
                format_of(path, COMPARISON_FORMATS)
                write_report(path, results.report(), results.document(), comma)

            assert self.results
            results, comma = self.results, QLocale().decimalPoint() == ","
            self._files.ask_export("Export study", results.name[:80], COMPARISON_FORMATS, write)

        self._with_results(ask)
