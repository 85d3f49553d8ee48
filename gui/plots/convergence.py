"""The best solution and the bound closing in on each other."""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

import numpy as np

from core.arrays import Floats
from core.wording import number
from gui.plots.chart import Chart
from gui.plots.figure import Figure
from gui.plots.series import Band, Steps
from gui.theme import Ink


class Point(Protocol):
    """The best objective and bound known at some time."""

    @property
    def seconds(self) -> float: ...
    @property
    def objective(self) -> float | None: ...
    @property
    def bound(self) -> float | None: ...


class ConvergencePlot(Figure):
    def __init__(self) -> None:
        super().__init__("Progress")
        self.chart = self.add_chart(Chart())
        self.chart.bottom.set_title("Solving time (s)")
        self._end = 0.0

    def draw(
        self, trace: Sequence[Point], seconds: float, title: str, text: Callable[[float], str] = number
    ) -> None:
        """Show a trace up to `seconds`. `text` writes an objective with its unit."""
        times, best, bound = _columns(trace)
        # The last values get some width, or a proof that ends the run would not be seen.
        end = max(seconds, times.max(initial=0) * 1.05, 0.001)
        edges = np.append(times, end)
        layers = [
            Steps(best, "Best plan", Ink.BLUE, edges=edges, text=text),
            Steps(bound, "Bound: no plan is better", Ink.ORANGE, edges=edges, text=text),
        ]
        gap = Band(bound, best, ink=Ink.BLUE, edges=edges, opacity=0.12)
        self.chart.draw([gap, *layers], title, values=_telling_range(best, bound))
        self.chart.left.setStyle(showValues=bool(trace))
        if end != self._end:
            self._end = end
            self.chart.set_span(0, end)

    def overlay_runs(
        self, traces: Mapping[str, Sequence[Point]], title: str, text: Callable[[float], str] = number
    ) -> None:
        """Show several named traces, each in a colour of its own and with its bound dashed."""
        columns = {name: _columns(trace) for name, trace in traces.items()}
        end = max([0.001, *(times.max(initial=0) * 1.05 for times, _, _ in columns.values())])
        layers: list[Steps] = []
        ends: list[float] = []
        for index, (name, (times, best, bound)) in enumerate(columns.items()):
            edges, ink = np.append(times, end), Ink.series(index)
            layers.append(Steps(bound, ink=ink, edges=edges, text=text, label=f"{name}, bound", dashed=True))
            layers.append(Steps(best, name, ink, edges=edges, text=text))
            ends += [*best[np.isfinite(best)], *(_telling_range(best, bound) or ())]
        self.chart.draw(layers, title, values=(min(ends), max(ends)) if ends else None)
        self._end = end
        self.chart.set_span(0, end)


def _columns(trace: Sequence[Point]) -> Floats:
    return np.array([(p.seconds, p.objective, p.bound) for p in trace], float).reshape(-1, 3).T


def _telling_range(best: Floats, bound: Floats) -> tuple[float, float] | None:
    """Leave out first bounds so weak that they would flatten the rest of the picture."""
    best, bound = best[np.isfinite(best)], bound[np.isfinite(bound)]
    if not len(best) or not len(bound):
        return None
    reach = max(3 * (best[0] - bound[-1]), 0.1 * abs(best[-1]))
    return max(bound[0], bound[-1] - reach), best[0]
