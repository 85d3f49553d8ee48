"""The tabs that show a study's results."""

from PySide6.QtWidgets import QScrollArea, QWidget

from app.studies.coordinator import Tally
from app.studies.results import Finding, Results
from core.report import LineChart, Table
from gui.plots.axes import PowerAxis
from gui.plots.boxes import BoxPlot
from gui.plots.lines import Curve, Dot, LinePlot, with_margins
from gui.theme import GAP, MARGIN, Ink
from gui.widgets.basics import Label, Page, column
from gui.widgets.notice import Notice
from gui.widgets.report_table import Column, Field, ReportTable
from storage.formats.export.text import cell_text

_WHERE = "They appear once a run has finished. The Queue shows how each run stands."
_MARKS = "●■▲▼"
_MARKED_STEPS = 8


def _fill(view: ReportTable, table: Table) -> None:
    columns = [
        Column(
            each.heading.replace(", ", ",\n"), numeric=not any(isinstance(row[at], str) for row in table.rows)
        )
        for at, each in enumerate(table.columns)
    ]
    view.show_rows(
        columns,
        [[Field(cell_text(c), c if isinstance(c, int | float) else None) for c in row] for row in table.rows],
    )


class LineView(LinePlot):
    def __init__(self, name: str) -> None:
        self._axis = PowerAxis("bottom")
        super().__init__(name, self._axis)

    def show_chart(self, chart: LineChart | None) -> None:
        self.setVisible(chart is not None)
        if chart is None:
            return
        curves = []
        for index, line in enumerate(chart.lines):
            dots = [Dot(x, y, f"{line.name}: {cell_text(y)}") for x, y in chart.path(line)]
            marked = range(0, len(dots), 2 + len(dots) // _MARKED_STEPS // 2 * 2) if chart.steps else None
            curves.append(
                Curve(dots, line.name, Ink.series(index), _MARKS[index % len(_MARKS)], marked=marked)
            )
        across = [dot.x for curve in curves for dot in curve.dots]
        self._axis.logarithmic = chart.logarithmic
        self.chart.draw(curves, chart.title, chart.y.heading, values=(0, 100) if chart.steps else None)
        self.chart.bottom.set_title(chart.x.heading)
        self.chart.set_span(*with_margins(min(across), max(across)))


class ResultsTab(Page):
    by_measure = False

    def __init__(self) -> None:
        super().__init__()
        self.notice, self.body = Notice(), QWidget()
        self._drawn: tuple[Results, int] | None = None
        layout = column(self.notice, self.body, grow=self.body)
        layout.addStretch()
        layout.setContentsMargins(0, GAP, 0, 0)
        self.setLayout(layout)

    def show_results(self, results: Results | None, measure: int, tally: Tally) -> None:
        self.body.setVisible(results is not None)
        if results is None:
            waiting = tally.finished > tally.failed
            self.notice.say("Working it out…" if waiting else "No results yet", "" if waiting else _WHERE)
            return
        self.notice.say(f"From the first {results.tally.finished:,} runs" * (results.tally != tally))
        if not self._drawn or self._drawn[0] is not results or self._drawn[1] != measure:
            self._drawn = results, measure
            self.draw(results, results.findings[measure])

    def draw(self, results: Results, finding: Finding) -> None:
        raise NotImplementedError


class MeansTab(ResultsTab):
    def __init__(self) -> None:
        super().__init__()
        self.table, self.caveats = ReportTable("Means"), Notice()
        self.body.setLayout(column(self.caveats, self.table, margin=GAP, grow=self.table))

    def draw(self, results: Results, finding: Finding) -> None:
        _fill(self.table, results.summary)
        self.caveats.say("Caveats" * bool(results.caveats), "\n".join(results.caveats[:3]), True)


class BoxesTab(ResultsTab):
    by_measure = True

    def __init__(self) -> None:
        super().__init__()
        self.boxes, self.trend = BoxPlot("Box plots"), LineView("Means by set")
        layout = column(self.boxes, self.trend, margin=GAP, grow=self.boxes)
        layout.setStretchFactor(self.trend, 1)
        self.body.setLayout(layout)

    def draw(self, results: Results, finding: Finding) -> None:
        self.boxes.draw(finding.boxes)
        self.trend.show_chart(finding.trend)


class ProfilesTab(ResultsTab):
    def __init__(self) -> None:
        super().__init__()
        self.plots = LineView("Quality profile"), LineView("Time profile")
        self._about = Label(role="muted", wrap=True)
        layout = column(self._about, *self.plots, margin=GAP)
        for plot in self.plots:
            layout.setStretchFactor(plot, 1)
        self.body.setLayout(layout)

    def draw(self, results: Results, finding: Finding) -> None:
        self._about.setText(
            "Higher is better. A run that was ended by the time limit, or failed, never counts in the time profile."
            if results.profiles
            else "Profiles appear once every method has finished on some instance."
        )
        for index, plot in enumerate(self.plots):
            plot.show_chart(results.profiles[index] if index < len(results.profiles) else None)


class TestsTab(ResultsTab):
    by_measure = True

    def __init__(self) -> None:
        super().__init__()
        self.remark = Label(role="muted", wrap=True)
        self.tables = [(Label(role="strong"), ReportTable(name)) for name in ("Tukey", "ANOVA", "Welch")]
        inside = Page()
        inside.setLayout(
            column(self.remark, *(part for pair in self.tables for part in pair), None, margin=MARGIN)
        )
        scroll = QScrollArea(widgetResizable=True)
        scroll.setAccessibleName("Tests")
        scroll.setWidget(inside)
        self.body.setLayout(column(scroll))

    def draw(self, results: Results, finding: Finding) -> None:
        self.remark.setText(finding.remark)
        for index, (title, view) in enumerate(self.tables):
            for part in (title, view):
                part.setVisible(index < len(finding.tests))
            for table in finding.tests[index : index + 1]:
                title.setText(table.title)
                _fill(view, table)
                view.fit_height(30)


TABS: dict[str, type[ResultsTab]] = {
    "Means": MeansTab,
    "Box plots": BoxesTab,
    "Profiles": ProfilesTab,
    "Tests": TestsTab,
}
