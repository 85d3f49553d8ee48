"""The theme in force."""

from enum import StrEnum, auto
from functools import cache

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from gui.theme.colors import DARK, LIGHT, Colors, Ink
from gui.theme.style import qt_palette, style_sheet


class Appearance(StrEnum):
    SYSTEM = auto()
    LIGHT = auto()
    DARK = auto()


class Theme(QObject):
    changed = Signal()

    def __init__(self, application: QApplication) -> None:
        super().__init__(application)
        self._application = application
        self.appearance = Appearance.SYSTEM
        self.colors: Colors = {}
        # Native styles ignore parts of a palette; Fusion honours it on every platform.
        application.setStyle("Fusion")
        application.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def choose(self, appearance: Appearance) -> None:
        self.appearance = appearance
        self._apply()

    def color(self, ink: Ink, opacity: float = 1.0) -> QColor:
        color = QColor(self.colors[ink])
        color.setAlphaF(opacity)
        return color

    def tint(self, ink: Ink, strength: float) -> QColor:
        """The opaque colour that a translucent ink has on a page."""
        color, page = self.color(ink), self.color(Ink.SURFACE)
        channels = zip(*((c.redF(), c.greenF(), c.blueF()) for c in (color, page)), strict=True)
        return QColor.fromRgbF(*(over * strength + under * (1 - strength) for over, under in channels))

    def _apply(self) -> None:
        system_is_dark = self._application.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = system_is_dark if self.appearance is Appearance.SYSTEM else self.appearance is Appearance.DARK
        colors = DARK if dark else LIGHT
        if colors is not self.colors:
            self.colors = colors
            self._application.setPalette(qt_palette(colors))
            self._application.setStyleSheet(style_sheet(colors))
            self.changed.emit()


@cache
def theme() -> Theme:
    """The application's theme, applied on first use."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    return Theme(application)
