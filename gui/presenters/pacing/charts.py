"""The order, the power and the reserves of a pace, over seconds."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPen, QPolygonF

from core.pacing.check import Repetition
from core.pacing.model import Pacing
from core.pacing.summary import Block, blocks, seconds_text
from core.wording import number
from gui.plots import Band, Bar, Bars, Frame, Layer, Panel, Steps
from gui.theme import Ink, theme


class Level(Layer):
    """A reserve, which changes evenly during a repetition until it is full."""

    mark = "━"

    def __init__(self, instance: Pacing, index: int, repetitions: Sequence[Repetition]) -> None:
        reserve = instance.reserves[index]
        self.name, self.ink, self._capacity = reserve.name, Ink.series(index), reserve.capacity
        corners = [(0.0, reserve.start)]
        for each in repetitions:
            before, after = corners[-1][1], max(each.levels[index], 0)
            gain = reserve.recovery - each.power * instance.tasks[each.task].drain.get(reserve.name, 0)
            steady = min(each.start + (after - before) / gain, each.end) if gain > 1e-9 else each.end
            corners += [(each.start, before), (steady, after), (each.end, after)]
        self._times, self._levels = np.array(corners).T

    def extent(self) -> tuple[float, float]:
        return 0, 100

    def tip(self, x: float, y: float) -> str:
        level = float(np.interp(x, self._times, self._levels))
        return f"{self.name}: {number(round(level, 2))} J of {number(self._capacity)} J"

    def paint(self, painter: QPainter, frame: Frame) -> None:
        inside = self._times[(frame.left < self._times) & (self._times < frame.right)]
        times = np.array([frame.left, *inside, min(frame.right, self._times[-1])])
        shares = 100 * np.interp(times, self._times, self._levels) / self._capacity
        x, y = frame.x(times).tolist(), np.minimum(frame.y(shares), frame.height - 1).tolist()
        roomy = len(times) < frame.width / 2
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, roomy)
        painter.setPen(QPen(theme().color(self.ink), 2 if roomy else 1))
        painter.drawPolyline(QPolygonF([QPointF(*point) for point in zip(x, y, strict=True)]))


def block_bar(block: Block, row: int) -> Bar:
    tip = f"{block.title}\n{seconds_text(block.start)} to {seconds_text(block.end)}, at {block.power_text}"
    return Bar(row, block.start, block.end, block.title, tip, short=str(len(block.repetitions)))


def _watts(power: float) -> str:
    return f"{number(power)} W"


def panels(instance: Pacing, repetitions: Sequence[Repetition]) -> list[Panel]:
    """Colours are kept for the reserves, since rows already tell the tasks apart."""
    names = [task.name for task in instance.tasks]
    bars = [block_bar(block, block.task) for block in blocks(instance, repetitions)]
    order = Panel([Bars(bars, ink=Ink.MUTED)], "Order", rows=names, share=min(len(names) + 1, 9))
    if not repetitions:
        return [order]
    edges = [time for each in repetitions for time in (each.start, each.end)]
    powers = [power for each in repetitions for power in (each.power, np.nan)][:-1]
    power = [
        Band(0, powers, "", Ink.MUTED, edges=edges, opacity=0.55, label="Power", text=_watts),
        Steps([instance.power.max], "Greatest", Ink.TEXT, edges=[0, edges[-1]], text=_watts, dashed=True),
    ]
    levels = [Level(instance, index, repetitions) for index in range(len(instance.reserves))]
    reserves = [Panel(levels, "Reserves", "% full", share=7)] if levels else []
    return [order, Panel(power, "Power", "W", share=4), *reserves]
