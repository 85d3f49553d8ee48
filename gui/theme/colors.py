"""The two palettes. Data hues follow Okabe and Ito, which stay apart under colour blindness."""

from collections.abc import Mapping
from enum import StrEnum, auto


class Ink(StrEnum):
    """A colour by its purpose. Views keep an ink, not a colour, so that they follow the theme."""

    WINDOW = auto()
    SURFACE = auto()
    HOVER = auto()
    BORDER = auto()
    TEXT = auto()
    MUTED = auto()
    ACCENT = auto()
    ON_ACCENT = auto()
    SELECTED = auto()
    GOOD = auto()
    WARNING = auto()
    BAD = auto()
    BLUE = auto()
    ORANGE = auto()
    GREEN = auto()
    PINK = auto()
    SKY = auto()
    RED = auto()

    @staticmethod
    def series(index: int) -> "Ink":
        """The ink of one of several things drawn together."""
        inks = (Ink.BLUE, Ink.ORANGE, Ink.GREEN, Ink.PINK, Ink.SKY, Ink.RED)
        return inks[index % len(inks)]


Colors = Mapping[Ink, str]

_LIGHT_AND_DARK = {
    Ink.WINDOW: ("#f3f5f8", "#15181d"),
    Ink.SURFACE: ("#ffffff", "#1e2229"),
    Ink.HOVER: ("#e9edf2", "#2a3039"),
    Ink.BORDER: ("#d8dde5", "#363d48"),
    Ink.TEXT: ("#1b2430", "#e6e9ee"),
    Ink.MUTED: ("#5d6877", "#9aa5b4"),
    Ink.ACCENT: ("#0069aa", "#56b4e9"),
    Ink.ON_ACCENT: ("#ffffff", "#0c1720"),
    Ink.SELECTED: ("#d9eaf7", "#213b4f"),
    Ink.GOOD: ("#007a5a", "#3ccba0"),
    Ink.WARNING: ("#9a6400", "#f0b440"),
    Ink.BAD: ("#b8440a", "#ff8f5e"),
    Ink.BLUE: ("#0072b2", "#56b4e9"),
    Ink.ORANGE: ("#d98e00", "#e69f00"),
    Ink.GREEN: ("#009e73", "#2fbf94"),
    Ink.PINK: ("#c2679a", "#dc92bb"),
    Ink.SKY: ("#3fa3dc", "#a9d9f5"),
    Ink.RED: ("#d55e00", "#f47b35"),
}
LIGHT: Colors = {ink: pair[0] for ink, pair in _LIGHT_AND_DARK.items()}
DARK: Colors = {ink: pair[1] for ink, pair in _LIGHT_AND_DARK.items()}
