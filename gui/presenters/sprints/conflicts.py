"""The Conflicts tab: how the objectives go together over a front, as a heat map and in words."""

from itertools import combinations

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from core.arrays import Floats
from core.sprints.analysis import conflict_matrix, moment_of_inertia
from core.sprints.summary import TITLES
from core.wording import MISSING, counted
from gui.plots import Chart, Figure, Frame, Layer
from gui.plots.layer import Key
from gui.presenters.presenter import View
from gui.presenters.sprints.front import values_of
from gui.shell.state import State
from gui.theme import GAP, MARGIN, Ink, theme
from gui.widgets.basics import Label, column
from gui.widgets.notice import Notice

_FEWEST_PLANS = 3
_CLEAR = 0.3
"""The least correlation that is worth a word."""


def _written(value: float) -> str:
    return MISSING if np.isnan(value) else f"{value:+.2f}".replace("-", "−")


def _pair(matrix: Floats, first: int, second: int) -> str:
    if np.isnan(value := matrix[first, second]):
        return "One of these is the same in every plan."
    verb = "conflict" if value <= -_CLEAR else "improve together" if value >= _CLEAR else "hardly interact"
    return f"{TITLES[first]} and {TITLES[second].lower()} {verb} ({_written(value)})."


def verdict(matrix: Floats) -> str:
    """The sharpest conflict and the closest agreement."""
    pairs = [pair for pair in combinations(range(len(matrix)), 2) if abs(matrix[pair]) >= _CLEAR]
    pairs.sort(key=lambda pair: matrix[pair])
    ends = [pair for pair in pairs[:1] if matrix[pair] < 0] + [
        pair for pair in pairs[-1:] if matrix[pair] > 0
    ]
    return " ".join(_pair(matrix, *pair) for pair in ends) or "No two objectives clearly conflict or agree."


class _Cells(Layer):
    def __init__(self, matrix: Floats) -> None:
        self.matrix = matrix

    def tip(self, x: float, y: float) -> str:
        row, place = (min(int(value), len(self.matrix) - 1) for value in (y, x))
        return "" if row == place else _pair(self.matrix, row, place)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        for (row, place), value in np.ndenumerate(self.matrix):
            left, top = frame.x(place), frame.y(row)
            cell = QRectF(left, top, frame.x(place + 1) - left, frame.y(row + 1) - top)
            painter.fillRect(cell, theme().color(Ink.SURFACE))
            cell.adjust(1, 1, -1, -1)
            painter.fillRect(cell, theme().color(Ink.WINDOW))
            if row == place:
                continue
            if not np.isnan(value):
                painter.fillRect(cell, theme().color(Ink.RED if value < 0 else Ink.BLUE, 0.6 * abs(value)))
            painter.setPen(theme().color(Ink.TEXT))
            painter.drawText(cell, Qt.AlignmentFlag.AlignCenter, _written(value))


class ConflictTab(View):
    def __init__(self, state: State) -> None:
        super().__init__(state, state.plan_changed)
        self.hint, self.verdict = Notice(), Label(role="strong", wrap=True)
        self.variety = Label(role="muted", wrap=True)
        self.map = Figure("Conflicts between objectives")
        self.chart = self.map.add_chart(Chart())
        self.chart.bottom.setTicks([[(at + 0.5, title) for at, title in enumerate(TITLES)]])
        layout = column(self.hint, self.verdict, self.map, self.variety, grow=self.map)
        layout.addStretch(0)
        layout.setContentsMargins(MARGIN + 6, GAP, MARGIN, GAP)
        self.setLayout(layout)

    def refresh(self) -> None:
        front = self.state.run.front if self.state.run else ()
        for widget in (self.verdict, self.map, self.variety):
            widget.setVisible(len(front) >= _FEWEST_PLANS)
        if len(front) < _FEWEST_PLANS:
            self.hint.say("Nothing to weigh up yet", f"This needs a run with at least {_FEWEST_PLANS} plans.")
            return
        self.hint.clear()
        matrix = conflict_matrix(values_of(front))
        self.verdict.setText(verdict(matrix))
        inertia = moment_of_inertia([point.solution for point in front])
        spread = (inertia / len(front) / len(front[0].solution.sprint)) ** 0.5
        self.variety.setText(
            f"From plan to plan, an activity lies about {spread:.1f} sprints from its usual place "
            f"(moment of inertia {inertia:,.0f})."
        )
        layers = [
            _Cells(matrix),
            Key("−1: one gains, the other loses", Ink.RED),
            Key("+1: both gain", Ink.BLUE),
        ]
        self.chart.draw(layers, f"Rank correlation over {counted(len(front), 'plan')}", rows=TITLES)
        self.chart.left.setWidth(self.chart.left.wanted_width())
        self.chart.set_span(0, len(TITLES), len(TITLES))
