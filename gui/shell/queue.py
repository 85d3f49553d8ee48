"""The runs that are being solved or waiting their turn."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QScrollArea

from core.wording import elapsed
from gui.shell.labels import run_settings
from gui.shell.runs import Run, standing
from gui.shell.state import State
from gui.theme import GAP
from gui.widgets.basics import Label, Line, Page, button, column, row


class QueuePage(QScrollArea):
    def __init__(self, state: State) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Queue")
        self._state = state
        self.rows: dict[int, QueueRow] = {}
        self._empty = Label("Nothing is waiting. Press Solve during a run to queue another.", "muted")
        self._list = column(gap=2)
        page = Page()
        page.setLayout(column(self._empty, self._list, None, margin=GAP))
        self.setWidget(page)
        for signal in (state.bridge.queued, state.bridge.progressed, state.bridge.busy_changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        live = self._state.bridge.live
        for run_id in self.rows.keys() - live.keys():
            self.rows.pop(run_id).deleteLater()
        for run_id, run in live.items():
            if run_id not in self.rows:
                self.rows[run_id] = QueueRow(self._state, run)
                self._list.addWidget(self.rows[run_id])
            self.rows[run_id].show_run(run)
        self._empty.setVisible(not live)


class QueueRow(Page):
    def __init__(self, state: State, run: Run) -> None:
        super().__init__()
        record = run.record
        title = Line(
            " · ".join(filter(None, [f"Run {record.id}", record.instance_name, run_settings(record)]))
        )
        self._standing = Label(role="muted")
        self.stop: QPushButton = button("")
        self.stop.setFixedWidth(self.fontMetrics().averageCharWidth() * 14)
        self.stop.clicked.connect(lambda: state.bridge.stop(record.id))
        show = button("Show")
        show.setAccessibleName(f"Show run {record.id}")
        select = partial(state.select, record.revision.instance_id, record.id, state.revealed.emit)
        show.clicked.connect(lambda: select())
        self.setLayout(row(title, self._standing, show, self.stop, grow=title))

    def show_run(self, run: Run) -> None:
        record = run.record
        self._standing.setText(
            standing(record).text + (f", {elapsed(record.seconds)}" if record.started else "")
        )
        self.stop.setText("Stop" if record.started else "Remove")
        self.stop.setAccessibleName(f"{self.stop.text()} run {record.id}")
