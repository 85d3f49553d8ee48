"""Colours, spacing and icons, in light and dark."""

from gui.theme.colors import Colors, Ink
from gui.theme.icons import icon, set_icon
from gui.theme.style import GAP, MARGIN
from gui.theme.switch import Appearance, Theme, theme

__all__ = ["GAP", "MARGIN", "Appearance", "Colors", "Ink", "Theme", "icon", "set_icon", "theme"]
