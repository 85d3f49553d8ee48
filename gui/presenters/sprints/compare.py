"""Runs compared: their plans as lines over the same axes."""

from app.front_comparison import FrontComparison
from core.sprints.model import Sprints
from gui.plots.parallel import ParallelPlot, Strands
from gui.presenters.compare.fronts import FrontPicture
from gui.presenters.compare.picker import run_label
from gui.presenters.compare.tab import CompareTab
from gui.presenters.sprints.front import dimensions, values_of
from gui.shell.state import State
from gui.theme import Ink


def make_tab(state: State) -> CompareTab:
    plot = ParallelPlot("Fronts")

    def draw(comparison: FrontComparison) -> None:
        instance, rows = comparison.instance, [row for row in comparison.rows if row.points]
        assert isinstance(instance, Sprints)
        groups = [Strands(values_of(r.points), run_label(r.run), Ink.series(at)) for at, r in enumerate(rows)]
        plot.draw("Lower is better", dimensions(instance), groups)

    return CompareTab(state, [], FrontPicture(plot, draw))
