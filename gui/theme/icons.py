"""Material Design icons by name, in the theme's colours."""

from functools import cache

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QAbstractButton, QLabel

from gui.theme.colors import Ink
from gui.theme.switch import theme


def icon(name: str, ink: Ink = Ink.MUTED) -> QIcon:
    """An icon in today's colours, for item models and others that ask again at every paint."""
    return _icon(name, theme().colors[ink], theme().colors[Ink.MUTED])


@cache
def _icon(name: str, color: str, disabled: str) -> QIcon:
    import qtawesome  # Loading its fonts can wait until the window is up.

    return qtawesome.icon(f"mdi6.{name}", color=color, color_disabled=disabled)


def set_icon(
    target: QAbstractButton | QAction | QLabel, name: str, ink: Ink = Ink.MUTED, size: int = 18
) -> None:
    """Give something an icon that follows the theme. `size` applies to labels."""
    keeper = next((child for child in target.children() if isinstance(child, _Keeper)), None)
    keeper = keeper or _Keeper(target)
    keeper.look = (name, ink, size)
    keeper.soon.start(0)


class _Keeper(QObject):
    look: tuple[str, Ink, int]

    def __init__(self, target: QObject) -> None:
        super().__init__(target)
        self.soon = QTimer(self, singleShot=True)
        self.soon.timeout.connect(self._apply)
        theme().changed.connect(self._apply)

    def _apply(self) -> None:
        name, ink, size = self.look
        target = self.parent()
        if isinstance(target, QLabel):
            target.setPixmap(icon(name, ink).pixmap(size))
        elif target:
            target.setProperty("icon", icon(name, ink))
