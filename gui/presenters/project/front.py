"""Time against cost: the front beside the plan, and what finishing sooner costs."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from app.front_comparison import FrontComparison
from core.project.model import Project
from core.project.summary import front_objectives
from core.solving import Point
from core.wording import ending, length, money
from gui.plots import Layer, Steps
from gui.plots.front import FrontPlot
from gui.plots.lines import Curve, Dot, Ring
from gui.presenters.compare.fronts import FrontPicture
from gui.presenters.compare.picker import run_label
from gui.presenters.risk.page import titled
from gui.shell.runs import Run
from gui.shell.state import State
from gui.theme import MARGIN, Ink
from gui.widgets.basics import column
from gui.widgets.report_table import Column, Field, ReportTable

_ROWS = 3
_COLUMNS = (
    Column("To finish sooner by", "Than the chosen plan. Double-click a line to choose its plan."),
    Column("Pay more", numeric=True),
)


def _cost_title(instance: Project) -> str:
    return titled(front_objectives(instance)[1].title, instance)


def _stairs(instance: Project, dots: Sequence[Dot], ink: Ink) -> Steps:
    """The least cost by each deadline."""
    return Steps([dot.y for dot in dots], ink=ink, edges=[*(dot.x for dot in dots), 2 * instance.horizon])


def _dots(instance: Project, front: Sequence[Point]) -> list[Dot]:
    def dot(point: Point) -> Dot:
        (slots, cost), timeline = point.objectives, instance.timeline
        lines = [length(slots, timeline), money(cost, timeline)]
        if timeline:
            lines.insert(0, ending(slots, timeline))
        if point.proved:
            lines.append("Proved: no plan is as soon and cheaper")
        return Dot(slots, cost, "\n".join(lines), hollow=not point.proved)

    return [dot(point) for point in front]


def _looks(run: Run) -> tuple[object, ...]:
    """All that the panel shows. Drawing the same again would lose the reader's place in its table."""
    return run.record.id, run.front, run.chosen, run.record.details.get("floor")


class FrontPanel(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._drawn: Run | None = None
        self.plot, self.sooner = FrontPlot("Time against cost"), ReportTable("What finishing sooner costs")
        self.sooner.horizontalHeader().setStretchLastSection(True)
        layout = column(self.plot, self.sooner, gap=0, grow=self.plot)
        layout.setContentsMargins(MARGIN, 0, 0, 0)
        self.setLayout(layout)
        self.setMinimumWidth(280)
        self.plot.picked.connect(self._choose)
        self.sooner.activated.connect(lambda index: self._go_sooner(index.row() + 1))

    def show_run(self, run: Run) -> None:
        before, self._drawn = self._drawn, run
        if before and _looks(before) == _looks(run):
            return
        instance = run.instance
        assert isinstance(instance, Project)
        text, dots = partial(money, timeline=instance.timeline), _dots(instance, run.front)
        here = dots[run.chosen]
        found = Curve([dot for dot in dots if dot.hollow], "Plan", Ink.BLUE, "○", joined=False)
        proved = Curve([dot for dot in dots if not dot.hollow], "Proved", Ink.GREEN, joined=False)
        layers: list[Layer] = [
            _stairs(instance, dots, Ink.BLUE),
            *(curve for curve in (found, proved) if curve.dots),
            Ring(here.x, here.y),
        ]
        if floor := run.record.details.get("floor"):
            slots, costs = zip(*floor, strict=True)
            edges = floor_edges(slots, 2 * instance.horizon)
            layers.append(Steps(costs, "Lower bound", Ink.ORANGE, edges=edges, text=text, dashed=True))
        self.plot.draw_fronts(layers, instance.timeline, _cost_title(instance))
        self.plot.offer(dots, run.chosen)
        rows = [
            [Field(length(here.x - dot.x, instance.timeline)), Field(text(dot.y - here.y), dot.y - here.y)]
            for dot in reversed(dots[: run.chosen])
        ]
        self.sooner.show_rows(_COLUMNS, rows or [[Field("No sooner plan was found.", span=2), Field("")]])
        lines = _ROWS * self.sooner.verticalHeader().defaultSectionSize()
        self.sooner.setFixedHeight(self.sooner.horizontalHeader().sizeHint().height() + lines)

    def _go_sooner(self, steps: int) -> None:
        if self._drawn:
            self._choose(max(self._drawn.chosen - steps, 0))

    def _choose(self, index: int) -> None:
        if self._drawn:
            self._state.choose(self._drawn.front[index])


def floor_edges(deadlines: Sequence[float], end: float) -> list[float]:
    """A bound holds up to its deadline and not after it. The last deadline is the latest possible."""
    return [deadlines[0], *(deadline + 1 for deadline in deadlines[:-1]), max(end, deadlines[-1] + 1)]


def overlay() -> FrontPicture:
    plot = FrontPlot("Fronts")

    def draw(comparison: FrontComparison) -> None:
        instance = comparison.instance
        assert isinstance(instance, Project)
        layers: list[Layer] = []
        for index, row in enumerate(row for row in comparison.rows if row.points):
            name, ink = run_label(row.run), Ink.series(index)
            dots = [Dot(dot.x, dot.y, f"{name}\n{dot.tip}") for dot in _dots(instance, row.points)]
            layers += [_stairs(instance, dots, ink), Curve(dots, name, ink, "●■▲▼"[index % 4], joined=False)]
        plot.draw_fronts(layers, instance.timeline, _cost_title(instance))

    return FrontPicture(plot, draw)
