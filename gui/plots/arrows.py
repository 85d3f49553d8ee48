"""The links of a Gantt chart: along the row of one bar, then up or down to another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from gui.plots.gantt import bar_height
from gui.plots.layer import Frame, Layer
from gui.plots.strokes import draw_lines
from gui.theme import Ink, theme

_HEAD = 3


class Arrow(NamedTuple):
    """`inward` is 1 if it points at a bar's start, -1 at its finish, and 0 at a milestone."""

    from_row: int
    from_time: float
    to_row: int
    to_time: float
    inward: int


class Arrows(Layer):
    """List them before the bars. Those with neither end among the rows in view would only be clutter."""

    mark = "↴"

    def __init__(self, arrows: Sequence[Arrow], name: str = "", ink: Ink = Ink.MUTED) -> None:
        self.arrows, self.name, self.ink = arrows, name, ink
        self._places = np.array(arrows, float).reshape(-1, 5)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        rows = self._places[:, [0, 2]]
        seen = ((rows + 1 > frame.top) & (rows < frame.bottom)).any(axis=1)
        from_row, from_time, to_row, to_time, inward = self._places[seen].T
        down = np.sign(to_row - from_row)
        half_bar = (bar_height(frame) / 2 + 1) * (frame.bottom - frame.top) / frame.height
        x0, x1 = frame.x(from_time).round(), (frame.x(to_time) + inward * (_HEAD + 1)).round()
        y0, y1 = frame.y(from_row + 0.5).round(), frame.y(to_row + 0.5 - down * half_bar).round()
        strokes = [(x0, y0, x1, y0), (x1, y0, x1, y1)]
        strokes += [(x1 + side, y1 - down * _HEAD, x1, y1) for side in (-_HEAD, _HEAD)]
        painter.setPen(theme().tint(self.ink, 0.75))
        draw_lines(painter, np.vstack([np.column_stack(stroke) for stroke in strokes]))
