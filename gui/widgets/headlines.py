"""The few figures that answer a view's question."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from gui.plain_text import plain_tip
from gui.theme import MARGIN
from gui.widgets.basics import Line, column, row


class Headline(NamedTuple):
    caption: str
    value: str
    meaning: str = ""


class Headlines(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figures: Sequence[Headline] = ()
        self._tiles: list[_Tile] = []
        self._row = row(None, gap=2 * MARGIN)
        self.setLayout(self._row)

    def show_figures(self, figures: Sequence[Headline]) -> None:
        self.figures = figures
        while len(self._tiles) < len(figures):
            self._tiles.append(_Tile())
            self._row.insertWidget(len(self._tiles) - 1, self._tiles[-1])
        for index, tile in enumerate(self._tiles):
            tile.setVisible(index < len(figures))
        for tile, figure in zip(self._tiles, figures, strict=False):
            tile.caption.setText(figure.caption)
            tile.value.setText(figure.value)
            tile.setToolTip(plain_tip(figure.meaning))
            tile.setAccessibleName(f"{figure.caption}: {figure.value}")
        self.setVisible(bool(figures))


class _Tile(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.caption, self.value = Line(role="muted"), Line(role="figure")
        self.setLayout(column(self.caption, self.value, gap=0))
