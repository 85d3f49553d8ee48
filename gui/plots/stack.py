"""Charts that zoom together along one time axis, with their left edges in line."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from core.instances import Timeline
from core.wording import moment, sentence
from gui.plots.axes import TimeAxis
from gui.plots.chart import Chart
from gui.plots.figure import Figure
from gui.plots.layer import Layer
from gui.plots.scrolling import RowScroller


@dataclass(frozen=True)
class Panel:
    """What one chart of a stack shows, and its share of the height. `rows` makes it a Gantt chart.

    A `spare` panel is left out while the stack is too low for the rows of the others to be read.
    The first panel may be one that `scrolls`: its rows stay readable, however many there are.
    """

    layers: Sequence[Layer]
    heading: str
    unit: str = ""
    rows: Sequence[str] = ()
    share: int = 1
    spare: bool = False
    scrolls: bool = False


_ROW_HEIGHT, _CHART_HEIGHT, _MOST_ROWS = 13, 64, 20


class TimeStack(Figure):
    _panels: Sequence[Panel] = ()
    continuous = False
    """Whether things happen at any time, not only where slots begin."""
    unit = ""
    """What a continuous axis counts without a timeline."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._timeline: Timeline | None = None
        self._horizon = self._focus = 0.0
        self.scroller: RowScroller | None = None

    def draw(
        self, timeline: Timeline | None, horizon: float, panels: Sequence[Panel], focus: float = 0
    ) -> None:
        """Show a chart for each panel. The zoom stays for as long as the time axis is the same.

        Until the user zooms, the view ends at `focus`, or else at the horizon.
        """
        self._panels = panels
        panels = self._fitting()
        same_axis = (timeline, horizon) == (self._timeline, self._horizon)
        zoom = self.charts[0].vb.viewRange()[0] if same_axis and self.charts else None
        if zoom is None or zoom == [0, self._focus]:
            zoom = (0, focus or horizon)
        self._timeline, self._horizon, self._focus = timeline, horizon, focus or horizon
        self._keep_charts(len(panels))
        unit = timeline.zone if timeline else self.unit or ("" if self.continuous else "slots")
        title = f"Time ({unit})" if unit else "Time"
        for row, (chart, panel) in enumerate(zip(self.charts, panels, strict=True)):
            assert isinstance(chart.bottom, TimeAxis)
            last = row == len(panels) - 1
            chart.bottom.set_timeline(timeline)
            chart.bottom.setStyle(showValues=last)
            chart.bottom.set_title(title if last else "")
            chart.set_span(0, horizon, closest=min(horizon, 4))
            chart.draw(panel.layers, panel.heading, panel.unit, rows=panel.rows)
            self.ci.layout.setRowStretchFactor(row, panel.share)
        width = max((chart.left.wanted_width() for chart in self.charts), default=0)
        for chart in self.charts:
            chart.left.setWidth(width)
            chart.vb.setXRange(*zoom, padding=0)
        if panels and panels[0].scrolls:
            self.scroller = self.scroller or RowScroller(self, self.charts[0])
            self.scroller.fit()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if self._panels and not self.closed and len(self._fitting()) != len(self.charts):
            self.draw(self._timeline, self._horizon, self._panels, self._focus)

    def _fitting(self) -> Sequence[Panel]:
        needed = sum(_CHART_HEIGHT + _ROW_HEIGHT * min(len(p.rows), _MOST_ROWS) for p in self._panels)
        return [panel for panel in self._panels if not panel.spare or self.height() >= needed]

    def _keep_charts(self, count: int) -> None:
        while len(self.charts) > count:
            chart = self.charts.pop()
            self.ci.layout.setRowStretchFactor(len(self.charts), 0)
            self.ci.removeItem(chart)
            chart.setParent(self)  # Or the garbage collector might free it first, on another thread.
            chart.deleteLater()
        while len(self.charts) < count:
            self.add_chart(Chart(TimeAxis())).vb.sigXRangeChanged.connect(self._follow)

    def _follow(self, source: Any, span: tuple[float, float]) -> None:
        # pyqtgraph's own linking goes by pixels, and so drifts while the layout settles.
        for chart in self.charts:
            if chart.vb is not source and chart.vb.viewRange()[0] != list(span):
                chart.vb.setXRange(*span, padding=0)

    def _place(self, chart: Chart, x: float) -> str:
        if self.continuous and not chart.left.rows:
            return moment(x, self._timeline) if self._timeline else f"Time {x:,.2f} {self.unit}".strip()
        return "" if chart.left.rows else sentence(moment(int(x), self._timeline))
