"""Costs by job and slot, as a table and a heat map."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSplitter

from core.errors import Path
from core.wording import moment
from gui.editors.document import Document, listed, read, timeline_of, written
from gui.editors.model import Index
from gui.editors.notations import Number, NumberOrForbidden
from gui.editors.pages import TablePage, tool_row
from gui.editors.series import drawable, value_at, with_values
from gui.editors.sheet import Cell, Column, Sheet, Values
from gui.editors.units import cost_unit, cost_units
from gui.plots.heatmap import Heat, HeatMap
from gui.presenters.sequencing.data.horizon import horizon_of
from gui.shell.state import State
from gui.widgets.basics import Line, column, row


@dataclass(frozen=True)
class Matrix:
    key: str
    title: str
    help: str
    notation: type[Number] = Number


MATRICES = (
    Matrix(
        "start_costs", "Start costs", "Paid if the job starts then. Type x to forbid it.", NumberOrForbidden
    ),
    Matrix("running_costs", "Running costs", "Paid for each slot in which the job runs."),
    Matrix("start_deviations", "Start deviations", "What starting then may cost extra. Each is one risk."),
    Matrix("running_deviations", "Running deviations", "What running then may cost extra. Each is one risk."),
)


class MatrixSheet(Sheet):
    """One declared column stands for every slot."""

    named_columns = False

    def __init__(self, matrix: Matrix, document: Document) -> None:
        self.matrix, self.timeline, self._jobs = matrix, timeline_of(document), listed(document, "jobs")
        notation = matrix.notation(0, cost_units(self.timeline))
        every = Column("", notation=notation, help=matrix.help, width=9)
        super().__init__(document, [every], len(self._jobs), len(self._jobs))
        self.width = horizon_of(document)
        self._columns: dict[int, Column] = {}

    def column(self, index: int) -> Column:
        if index not in self._columns:
            try:
                day, _, time = moment(index, self.timeline).rpartition(" ") if self.timeline else ("", "", "")
            except OverflowError:
                day = time = ""
            self._columns[index] = replace(self.columns[0], title=day or f"Slot {index}", unit=time)
        return self._columns[index]

    def row_title(self, row: int) -> str:
        return " ".join(str(read(self._jobs[row], ("name",)) or f"Row {row + 1}").split())

    def place(self, row: int, column: int) -> str:
        return f"{self.matrix.title} of {self.row_title(row)}, {self.column(column).heading}"

    def series(self, row: int) -> Any:
        return read(self._jobs[row], (self.matrix.key,))

    def value(self, row: int, column: int) -> Any:
        return value_at(self.series(row), column)

    def locate(self, path: Path) -> Cell | None:
        if path[:1] == ("jobs",) and path[2:3] == (self.matrix.key,) and int(path[1]) < self.rows:
            return int(path[1]), min(int(path[3]), self.width - 1) if len(path) > 3 else 0
        return None

    def with_values(self, values: Values, rows: int) -> Document:
        by_job: dict[int, dict[int, Any]] = defaultdict(dict)
        for slot, cells in values.items():
            for job, value in cells.items():
                by_job[job][slot] = value
        jobs = list(self._jobs)
        for job, cells in by_job.items():
            jobs[job] = written(
                jobs[job], (self.matrix.key,), with_values(self.series(job), cells, self.width)
            )
        return written(self.document, ("jobs",), jobs)

    def heat(self) -> Heat:
        gap = "Forbidden" if self.matrix.notation is NumberOrForbidden else "Not a number"
        rows = [drawable(self.series(job), self.width) for job in range(self.rows)]
        return Heat(rows, gap, lambda *cell: f"{self.place(*cell)}: {self.text(*cell)}")


class MatrixPage(TablePage):
    def __init__(self, state: State) -> None:
        choice = QComboBox()
        choice.addItems([matrix.title for matrix in MATRICES])
        choice.setAccessibleName("Matrix")
        super().__init__(
            state, lambda document: MatrixSheet(MATRICES[choice.currentIndex()], document), "Costs"
        )
        self.choice, self.map, self._meaning = choice, HeatMap("Cost matrix"), Line(role="muted")
        tools = tool_row(self.table.paste_action, self.table.fill_action)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        for part in (self.table, self.map):
            halves.addWidget(part)
        halves.setSizes([900, 1100])
        top = row(choice, self._meaning, tools, grow=self._meaning)
        self.setLayout(column(top, self.remark, halves, gap=4, grow=halves))
        choice.currentIndexChanged.connect(self.refresh)
        self.map.picked.connect(self.table.go_to)
        self.table.selectionModel().currentChanged.connect(self._mark)

    def refresh(self) -> None:
        super().refresh()
        sheet = MatrixSheet(MATRICES[self.choice.currentIndex()], self.model.sheet.document)
        self._meaning.setText(sheet.matrix.help)
        self._mark(self.table.currentIndex())

        def draw(heat: Heat) -> None:
            names, unit = [sheet.row_title(job) for job in range(sheet.rows)], cost_unit(sheet.timeline)
            label = "Cost" if unit == "cost" else f"Cost ({unit})"
            used = any(sheet.series(job) for job in range(sheet.rows))
            self.map.setVisible(used)
            self.map.show_heat(heat, sheet.timeline, sheet.width, names, sheet.matrix.title, label)

        self.state.background.run(sheet.heat, draw, key=self)

    def reveal(self, path: Path) -> None:
        self.choice.setCurrentIndex([matrix.key for matrix in MATRICES].index(str(path[2])))
        super().reveal(path)

    def _mark(self, index: Index) -> None:
        self.map.mark((index.row(), index.column()) if index.isValid() else None)
