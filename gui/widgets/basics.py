"""Labels, buttons and layouts with the theme's looks and spacing."""

from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gui.plain_text import plain_tip
from gui.theme import GAP, Ink, set_icon

Box = TypeVar("Box", bound=QBoxLayout)
Part = QWidget | QLayout | None


class Label(QLabel):
    """Always plain text. Roles: hero, title, figure, strong, muted, bad, field."""

    def __init__(self, text: str = "", role: str = "", wrap: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setWordWrap(wrap)
        self.setText(text)


class Line(Label):
    """One line that ends in an ellipsis rather than widen the window."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        whole = " ".join(self.text().split())
        shown = self.fontMetrics().elidedText(whole, Qt.TextElideMode.ElideRight, self.width() + 1)
        self.setToolTip("" if shown == whole else plain_tip(self.text()))
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), shown)


class Page(QWidget):
    """A widget on the lighter ground of the main content."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "page")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)


def button(text: str, icon: str = "", primary: bool = False) -> QPushButton:
    made = QPushButton(text)
    made.setProperty("role", "primary" if primary else "")
    if icon:
        set_icon(made, icon, Ink.ON_ACCENT if primary else Ink.TEXT)
    return made


def tool_button(text: str, icon: str, tip: str) -> QToolButton:
    """A flat button, for a line of them that must take little room."""
    made = QToolButton()
    made.setText(text)
    made.setToolTip(plain_tip(tip))
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    set_icon(made, icon, Ink.TEXT)
    return made


def row(*parts: Part, margin: int = 0, gap: int = GAP, grow: Part = None) -> QHBoxLayout:
    """Parts side by side. None is stretchable space, and `grow` is the part that takes what is left."""
    return _filled(QHBoxLayout(), parts, margin, gap, grow)


def column(*parts: Part, margin: int = 0, gap: int = GAP, grow: Part = None) -> QVBoxLayout:
    """Like `row`, downwards."""
    return _filled(QVBoxLayout(), parts, margin, gap, grow)


def _filled(box: Box, parts: tuple[Part, ...], margin: int, gap: int, grow: Part) -> Box:
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(gap)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part, int(part is grow))
        else:
            box.addWidget(part, int(part is grow))
    return box
