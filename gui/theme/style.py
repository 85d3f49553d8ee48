"""A palette as Qt wants it. Widgets opt into a look through their `role` property."""

import atexit
from contextlib import suppress
from functools import cache
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

from PySide6.QtGui import QColor, QPalette

from gui.theme.colors import Colors, Ink

GAP = 8
MARGIN = 14

_ROLES = {
    Ink.WINDOW: ("Window", "AlternateBase"),
    Ink.SURFACE: ("Base", "Button", "ToolTipBase", "Light"),
    Ink.BORDER: ("Mid", "Midlight", "Dark"),
    Ink.TEXT: ("WindowText", "Text", "ButtonText", "ToolTipText"),
    Ink.MUTED: ("PlaceholderText",),
    Ink.ACCENT: ("Highlight", "Accent", "Link"),
    Ink.ON_ACCENT: ("HighlightedText",),
}

_SHEET = Template("""
QToolTip { background: $surface; color: $text; border: 1px solid $border; padding: 5px; }
QMenuBar { background: $window; border-bottom: 1px solid $border; padding: 2px; }
QMenuBar::item { padding: 4px 9px; border-radius: 4px; }
QMenuBar::item:selected { background: $hover; }
QSplitter::handle { background: $border; }
QScrollArea { border: none; }
*[role="page"] { background: $surface; }
QLabel[role="hero"] { font-size: 22pt; font-weight: 600; }
QLabel[role="title"] { font-size: 13pt; font-weight: 600; }
QLabel[role="figure"] { font-size: 16pt; font-weight: 600; }
QLabel[role="strong"] { font-weight: 600; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="bad"] { color: $bad; }
QFrame[role="notice"] { background: $selected; border-radius: 6px; }
QFrame[role="problem"] { background: $window; border: 1px solid $bad; border-radius: 6px; }
QPushButton { background: $surface; border: 1px solid $border; border-radius: 6px; padding: 6px 14px; }
QPushButton:hover { background: $hover; }
QPushButton:focus, QToolButton:focus { border-color: $accent; outline: none; }
QPushButton[role="primary"] { background: $accent; border-color: $accent; color: $on_accent;
                              font-weight: 600; }
QPushButton[role="primary"]:hover, QPushButton[role="primary"]:focus { border-color: $text; }
QPushButton:disabled, QPushButton[role="primary"]:disabled { background: $hover; border-color: $hover;
                                                             color: $muted; }
QPushButton[role="card"] { background: $window; border-radius: 10px; padding: 0; }
QPushButton[role="card"]:hover { background: $selected; border-color: $accent; }
QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 3px; }
QToolButton:hover { background: $hover; }
QLabel[role="field"] { min-height: 28px; min-width: 5em; }
QFrame#banner { margin: 8px 14px 0 14px; }
QLineEdit, QAbstractSpinBox, QComboBox { background: $surface; border: 1px solid $border; border-radius: 5px;
                                         min-height: 26px; padding: 0 6px; }
QAbstractSpinBox QLineEdit, QAbstractItemView QLineEdit { min-height: 0; padding: 0; border-radius: 0; }
QLineEdit:focus, QAbstractSpinBox:focus, QComboBox:focus { border-color: $accent; }
QAbstractSpinBox::up-button, QAbstractSpinBox::down-button, QComboBox::drop-down { border: none;
                                                                                   width: 20px; }
QAbstractSpinBox::up-arrow { image: url("$up"); width: 12px; height: 12px; }
QAbstractSpinBox::down-arrow, QComboBox::down-arrow { image: url("$down"); width: 12px; height: 12px; }
QCheckBox::indicator, QListView::indicator { background: $surface; border: 1px solid $muted; border-radius: 3px;
                                             width: 13px; height: 13px; }
QCheckBox::indicator:checked, QListView::indicator:checked { background: $accent; border-color: $accent;
                                                             image: url("$tick"); }
QTabWidget::pane { border: none; border-top: 1px solid $border; }
QTabWidget::tab-bar { left: 8px; }
QTabBar::tab { color: $muted; padding: 6px 12px; border: none; border-bottom: 2px solid transparent; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTreeView { background: $window; border: none; selection-background-color: $selected;
            selection-color: $text; }
QTreeView::item { padding: 4px 2px; }
QTreeView::item:hover { background: $hover; }
QTreeView::item:selected { background: $selected; color: $text; }
QProgressBar { background: $hover; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
QListWidget { background: $surface; border: 1px solid $border; border-radius: 5px; }
QListWidget::item { padding: 4px; }
QPlainTextEdit { background: $surface; border: none; }
QSlider::groove:horizontal { height: 4px; background: $border; border-radius: 2px; }
QSlider::sub-page:horizontal { background: $accent; border-radius: 2px; }
QSlider::sub-page:horizontal:disabled { background: $border; }
QSlider::handle:horizontal { background: $accent; width: 14px; margin: -5px 0; border-radius: 7px; }
QSlider::handle:horizontal:focus { background: $text; }
QSlider::handle:horizontal:disabled { background: $border; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 10px; }
QScrollBar:horizontal { height: 10px; }
QScrollBar::handle { background: $border; border-radius: 3px; margin: 2px; min-height: 24px;
                     min-width: 6px; }
QScrollBar::handle:horizontal { min-height: 6px; min-width: 24px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
""")


_MARKS = {
    "up": ("M3 8l3-3 3 3", Ink.MUTED),
    "down": ("M3 4l3 3 3-3", Ink.MUTED),
    "tick": ("M2.5 6.5l2.5 2.5 4.5-5.5", Ink.ON_ACCENT),
}


@cache
def _pictures() -> TemporaryDirectory[str]:
    folder = TemporaryDirectory(prefix="ballast-")
    atexit.register(folder.cleanup)
    return folder


def style_sheet(colors: Colors) -> str:
    """A style sheet takes pictures only from files. On a full disk the window does without its few."""
    values = {ink.value: color for ink, color in colors.items()} | dict.fromkeys(_MARKS, "")
    with suppress(OSError):
        for name, (outline, ink) in _MARKS.items():
            file = Path(_pictures().name, f"{name}-{colors[ink][1:]}.svg")
            stroke = f'<path d="{outline}" fill="none" stroke="{colors[ink]}" stroke-width="1.6"/>'
            file.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 12 12">{stroke}</svg>')
            values[name] = file.as_posix()
    return _SHEET.substitute(values)


def qt_palette(colors: Colors) -> QPalette:
    palette = QPalette(QColor(colors[Ink.SURFACE]), QColor(colors[Ink.WINDOW]))
    for ink, roles in _ROLES.items():
        for role in roles:
            palette.setColor(QPalette.ColorRole[role], QColor(colors[ink]))
    for role in _ROLES[Ink.TEXT]:
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], QColor(colors[Ink.MUTED]))
    return palette
