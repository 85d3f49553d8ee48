"""The first page: what Ballast is for, and ways to begin."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QGridLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QWidget,
)

from app.catalog import TITLES
from app.sources import Example, examples
from gui.plain_text import menu_text
from gui.presenters.registry import presenter_for
from gui.shell.state import State
from gui.theme import GAP, MARGIN, Ink, set_icon
from gui.widgets.basics import Label, Line, Page, button, column, row

_PURPOSE = (
    "Commit to a schedule before you know its cost. Ballast finds the plan with the best worst case, "
    "and proves how good it is."
)


class WelcomePage(QScrollArea):
    def __init__(self, state: State, beginnings: list[QAction]) -> None:
        super().__init__(widgetResizable=True)
        self._state = state
        self.cards: dict[str, QPushButton] = {}
        self.kinds, self._shelves = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self.kinds.setAccessibleName("Kinds of example")
        self.kinds.currentChanged.connect(self._shelves.setCurrentIndex)
        own_data = row(
            *map(_button_for, beginnings),
            Line("or drop a sheet, prices or a project file here", "muted"),
            None,
        )
        content = QWidget()
        content.setMaximumWidth(880)
        content.setLayout(
            column(
                column(Label("Welcome to Ballast", "hero"), Label(_PURPOSE, "muted", wrap=True)),
                column(Label("Try an example", "title"), self.kinds, self._shelves),
                column(Label("Use your own data", "title"), own_data, gap=MARGIN),
                gap=2 * MARGIN,
            )
        )
        centred = row(None, content, None)
        centred.setStretchFactor(content, 100)
        page = Page()
        page.setLayout(column(None, centred, None, margin=2 * MARGIN))
        self.setWidget(page)
        self._show(examples())

    def _show(self, found: list[Example]) -> None:
        """One kind at a time, so that the page does not grow with their number."""
        for kind, title in TITLES.items():
            if own := [example for example in found if example.kind == kind]:
                self._shelves.addWidget(self._shelf(own))
                self.kinds.addTab(menu_text(title))

    def _shelf(self, found: list[Example]) -> QWidget:
        shelf, grid = QWidget(), QGridLayout()
        grid.setSpacing(MARGIN)
        shelf.setLayout(column(grid, None))
        for index, example in enumerate(found):
            card = self.cards[example.name] = _Card(example)
            card.clicked.connect(lambda _=False, name=example.name: self._state.open_example(name))
            grid.addWidget(card, *divmod(index, 2))
            grid.setColumnStretch(index % 2, 1)
        return shelf


def _button_for(action: QAction) -> QPushButton:
    made = button(action.text().replace("&", ""))
    action.changed.connect(lambda: made.setIcon(action.icon()))
    made.clicked.connect(action.trigger)
    return made


class _Card(QPushButton):
    def __init__(self, example: Example) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName(example.title)
        self.setAccessibleDescription(example.description)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        picture = Label()
        picture.setFixedSize(24, 24)
        set_icon(picture, presenter_for(example.kind).icon, Ink.ACCENT, 24)
        heading = row(picture, Line(example.title, "strong"), None)
        self._box = column(heading, Label(example.description, "muted", wrap=True), None, margin=2 * GAP)
        self.setLayout(self._box)

    # A button sizes itself by its own text, and this one has a layout instead.
    def sizeHint(self) -> QSize:
        return self._box.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._box.minimumSize()
