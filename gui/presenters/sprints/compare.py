"""Runs compared: their plans as lines over the same axes."""

from collections.abc import Sequence

import numpy as np

from app.comparison import Comparison
from app.front_comparison import FrontComparison
from core.arrays import Floats
from core.instances import Instance
from core.sprints.check import objectives
from core.sprints.model import Sprints
from gui.plots.parallel import ParallelPlot, Strands
from gui.presenters.compare.fronts import FrontPicture
from gui.presenters.compare.picker import run_label
from gui.presenters.compare.pictures import Picture
from gui.presenters.compare.tab import CompareTab
from gui.presenters.sprints.front import dimensions, values_of
from gui.shell.state import State
from gui.theme import Ink
from storage.records import RunRecord


def make_tab(state: State) -> CompareTab:
    kept, fronts = ParallelPlot("Kept plans"), ParallelPlot("Fronts")

    def draw_kept(comparison: Comparison) -> None:
        instance, rows = comparison.instance, [row for row in comparison.rows if row.assessment.solution]
        assert isinstance(instance, Sprints)
        _draw(
            kept, instance, [(r.run, np.array([objectives(instance, r.assessment.solution)])) for r in rows]
        )

    def draw_fronts(comparison: FrontComparison) -> None:
        _draw(
            fronts, comparison.instance, [(r.run, values_of(r.points)) for r in comparison.rows if r.points]
        )

    return CompareTab(state, [Picture("Objectives", kept, draw_kept)], FrontPicture(fronts, draw_fronts))


def _draw(plot: ParallelPlot, instance: Instance, runs: Sequence[tuple[RunRecord, Floats]]) -> None:
    assert isinstance(instance, Sprints)
    groups = [Strands(values, run_label(run), Ink.series(at)) for at, (run, values) in enumerate(runs)]
    plot.draw("Lower is better", dimensions(instance), groups)
