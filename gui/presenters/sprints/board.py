"""A plan as a board: a column of cards for each used sprint, wrapped into lines like text."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QHelpEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from core.sprints.model import Activity, SprintPlan, Sprints
from core.sprints.summary import Box, amount, begins, boxes
from core.wording import counted
from gui.plain_text import plain_tip
from gui.plots.axes import plot_font
from gui.theme import Ink, theme

_GAP, _PAD = 6, 5
_LEFT = Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignRight


class Board(QAbstractScrollArea):
    """Empty sprints take no column. The one before them says how long the rest is."""

    def __init__(self) -> None:
        super().__init__()
        self.boxes: Sequence[Box] = ()
        self.places: list[QRect] = []
        self._instance: Sprints | None = None
        self.setAccessibleName("Board of the chosen plan")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(150)
        self._line = QFontMetrics(plot_font()).height() + 2
        self.verticalScrollBar().setSingleStep(self._line)
        theme().changed.connect(self.viewport().update)

    def show_plan(self, instance: Sprints, plan: SprintPlan) -> None:
        self._instance, self.boxes = instance, boxes(instance, plan)
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    @property
    def _head(self) -> int:
        return 2 * self._line + 2 * _PAD + 8

    def _arrange(self) -> None:
        room = self.viewport().width() - _GAP
        across = max(room // (7 * self._line), 1)
        width, top = room // across, _GAP
        self.places = []
        for first in range(0, len(self.boxes), across):
            line = range(first, min(first + across, len(self.boxes)))
            cards = max(len(self.boxes[at].activities) + bool(self._rest(at)) for at in line)
            height = self._head + cards * (self._line + 7) + 2
            self.places += [QRect(_GAP + (at - first) * width, top, width - _GAP, height) for at in line]
            top += height + _GAP
        self.verticalScrollBar().setRange(0, max(top - self.viewport().height(), 0))
        self.verticalScrollBar().setPageStep(self.viewport().height())
        self.viewport().update()

    def _rest(self, at: int) -> int:
        return self.boxes[at + 1].number - self.boxes[at].number - 1 if at + 1 < len(self.boxes) else 0

    def _card(self, place: QRect, index: int) -> QRect:
        top = place.top() + self._head + index * (self._line + 7)
        return QRect(place.left() + _PAD, top, place.width() - 2 * _PAD, self._line + 4)

    def tip_at(self, position: QPoint) -> str:
        point = position + QPoint(0, self.verticalScrollBar().value())
        for box, place in zip(self.boxes, self.places, strict=True):
            if self._instance and place.contains(point):
                for index, activity in enumerate(box.activities):
                    if self._card(place, index).contains(point):
                        return _card_tip(activity, box)
                return _box_tip(self._instance, box)
        return ""

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tip(self.tip_at(event.pos())), self)
            return True
        return super().viewportEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        scrolled = self.verticalScrollBar().value()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), theme().color(Ink.SURFACE))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(0, -scrolled)
            for at, place in enumerate(self.places):
                if self._instance and place.intersects(event.rect().translated(0, scrolled)):
                    self._paint_box(painter, self._instance, at)

    def _paint_box(self, painter: QPainter, instance: Sprints, at: int) -> None:
        box, place = self.boxes[at], self.places[at]
        _panel(painter, place, Ink.WINDOW, Ink.WARNING if box.underfilled else Ink.BORDER)
        line = QRect(place.left() + _PAD, place.top() + _PAD, place.width() - 2 * _PAD, self._line)
        _write(painter, line, f"Sprint {box.number}", Ink.TEXT, bold=True)
        line.translate(0, self._line)
        bar = QRect(line.left(), line.bottom() + 3, line.width(), 5)
        fill = f"{amount(box.fill)}/{amount(instance.capacity)}"
        line.setRight(line.right() - _write(painter, line, fill, Ink.MUTED, _RIGHT))
        if box.underfilled:
            _write(painter, line, "Underfilled", Ink.WARNING)
        else:
            _write(painter, line, begins(instance, box.number), Ink.MUTED)
        painter.fillRect(bar, theme().color(Ink.BORDER))
        bar.setWidth(max(round(bar.width() * box.fill / instance.capacity), 1))
        painter.fillRect(bar, theme().color(Ink.WARNING if box.underfilled else Ink.BLUE))
        for index, activity in enumerate(box.activities):
            card = self._card(place, index)
            _panel(painter, card, Ink.SELECTED, Ink.SELECTED)
            card.adjust(4, 0, -4, 0)
            card.setRight(card.right() - _write(painter, card, amount(activity.duration), Ink.MUTED, _RIGHT))
            _write(painter, card, "⚑ " * (activity.deadline is not None) + activity.name, Ink.TEXT)
        if rest := self._rest(at):
            _write(painter, self._card(place, len(box.activities)), f"then rest for {rest:,}", Ink.GOOD)


def _panel(painter: QPainter, place: QRect, ground: Ink, edge: Ink) -> None:
    painter.setPen(theme().color(edge))
    painter.setBrush(theme().color(ground))
    painter.drawRoundedRect(QRectF(place).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)


def _write(
    painter: QPainter, room: QRect, text: str, ink: Ink, side: Qt.AlignmentFlag = _LEFT, bold: bool = False
) -> int:
    """Returns the width taken, with a gap."""
    font = plot_font()
    font.setBold(bold)
    painter.setFont(font)
    painter.setPen(theme().color(ink))
    text = painter.fontMetrics().elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, room.width())
    painter.drawText(room, side | Qt.AlignmentFlag.AlignVCenter, text)
    return painter.fontMetrics().horizontalAdvance(text) + 4


def _card_tip(activity: Activity, box: Box) -> str:
    tip = f"{activity.name}\nTakes {amount(activity.duration)}"
    if activity.deadline is None:
        return tip
    spare = counted(activity.deadline - box.number, "sprint")
    return f"{tip}\n⚑ Due in sprint {activity.deadline}, with {spare} to spare"


def _box_tip(instance: Sprints, box: Box) -> str:
    lines = (
        f"Sprint {box.number}",
        begins(instance, box.number),
        f"Holds {amount(box.fill)} of {amount(instance.capacity)}",
        f"Underfilled: the least fill is {amount(instance.min_fill)}" * box.underfilled,
    )
    return "\n".join(filter(None, lines))
