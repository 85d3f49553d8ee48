"""What a chart draws. Layers hold no Qt objects, so they can be built in the background."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtGui import QPainter

from gui.theme import Ink


@dataclass(frozen=True)
class Frame:
    """The data at the four edges of a chart, and its size in pixels."""

    left: float
    right: float
    top: float
    bottom: float
    width: float
    height: float

    # Both stop just outside the chart, because Qt draws huge coordinates slowly or wrongly.
    def x(self, values: Any) -> Any:
        return np.clip((values - self.left) * self.width / (self.right - self.left), -9, self.width + 9)

    def y(self, values: Any) -> Any:
        return np.clip((values - self.top) * self.height / (self.bottom - self.top), -9, self.height + 9)


class Layer:
    """A layer with a `name` appears in the legend, after its `mark` in its `ink`."""

    name = ""
    ink = Ink.BLUE
    mark = "■"
    opacity = 1.0

    def paint(self, painter: QPainter, frame: Frame) -> None:
        raise NotImplementedError

    def extent(self) -> tuple[float, float] | None:
        """The lowest and highest values that the chart must show."""
        return None

    def tip(self, x: float, y: float) -> str:
        """Plain text about whatever is at a point."""
        return ""


class Key(Layer):
    """An entry of the legend, for something that another layer draws."""

    def __init__(self, name: str, ink: Ink, mark: str = "■") -> None:
        self.name, self.ink, self.mark = name, ink, mark

    def paint(self, painter: QPainter, frame: Frame) -> None:
        pass
