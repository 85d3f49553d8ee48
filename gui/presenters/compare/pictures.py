"""The pictures under a comparison's table."""

from functools import partial
from typing import NamedTuple, Protocol

from PySide6.QtWidgets import QWidget

from app.catalog import kind_named
from app.comparison import Comparison
from gui.plots import ConvergencePlot
from gui.presenters.compare.picker import run_label
from gui.presenters.registry import presenter_for


class Draw(Protocol):
    def __call__(self, comparison: Comparison, /) -> None: ...


class Picture(NamedTuple):
    """`draw` fills the widget. Rows without a plan that fits are among those that it gets."""

    title: str
    widget: QWidget
    draw: Draw


def convergence() -> Picture:
    plot = ConvergencePlot()

    def draw(comparison: Comparison) -> None:
        instance = comparison.instance
        traces = {run_label(row.run): row.trace for row in comparison.rows if row.trace and row.run.seconds}
        unit = f" ({sign})" if (sign := presenter_for(instance.kind).unit(instance)) else ""
        text = partial(kind_named(instance.kind).objective_text, instance)
        plot.overlay_runs(traces, f"Own objective{unit}, bound dashed", text)

    return Picture("Convergence", plot, draw)
