"""A Data tab: pages that are built when first shown, above the list of mistakes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractListModel, Qt
from PySide6.QtWidgets import QListView, QTabWidget, QWidget

from core.errors import Mistake
from core.wording import counted
from gui.editors.document import Document
from gui.editors.model import ROOT, Index
from gui.editors.pages import EditorPage
from gui.editors.sheet import Cell, Sheet
from gui.plain_text import plain_tip
from gui.presenters.presenter import View
from gui.shell.state import State
from gui.theme import GAP, MARGIN, Ink, icon
from gui.widgets.basics import Label, column

_MOST_LISTED = 500


@dataclass(frozen=True)
class Section:
    """`sheets` are those that the page shows, so that mistakes can be placed before it is built."""

    title: str
    make: Callable[[State], EditorPage]
    sheets: Sequence[Callable[[Document], Sheet]]


class DataTab(View):
    def __init__(self, state: State, sections: Sequence[Section]) -> None:
        super().__init__(state, state.document_changed, state.mistakes_changed)
        self._sections = sections
        self._pages: dict[int, EditorPage] = {}
        self.tabs, self.mistakes, self._count = QTabWidget(), QListView(), Label(role="bad")
        for section in sections:
            self.tabs.addTab(QWidget(), section.title)
        self._listed = _Mistakes(self)
        self.mistakes.setModel(self._listed)
        self.mistakes.setUniformItemSizes(True)
        self.mistakes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.mistakes.setAccessibleName("Mistakes")
        self.mistakes.clicked.connect(self._jump)
        self.mistakes.activated.connect(self._jump)
        layout = column(self.tabs, self._count, self.mistakes, gap=GAP // 2, grow=self.tabs)
        layout.setContentsMargins(MARGIN, 0, MARGIN, GAP)
        self.setLayout(layout)
        self.tabs.currentChanged.connect(self.refresh)

    @property
    def page(self) -> EditorPage:
        index = self.tabs.currentIndex()
        if index not in self._pages:
            self._pages[index] = self._sections[index].make(self.state)
            layout = column(self._pages[index])
            layout.setContentsMargins(0, GAP // 2, 0, 0)
            self.tabs.currentWidget().setLayout(layout)
        return self._pages[index]

    def refresh(self) -> None:
        self.page.refresh()
        count = len(self.state.mistakes)
        self._listed.show(self.state.mistakes[:_MOST_LISTED], self.state.document, self._sections)
        listed = f"; the first {_MOST_LISTED} are listed" if count > _MOST_LISTED else ""
        self._count.setText(f"{counted(count, 'mistake')} to mend before solving{listed}")
        self.mistakes.setFixedHeight(min(count, 3) * max(self.mistakes.sizeHintForRow(0), 0) + 6)
        self._count.setVisible(count > 0)
        self.mistakes.setVisible(count > 0)

    def _jump(self, index: Index) -> None:
        mistake = self._listed.mistakes[index.row()]
        if found := self._listed.find(mistake):
            self.tabs.setCurrentIndex(found[0])
            self.page.reveal(mistake.path)


class _Mistakes(QAbstractListModel):
    mistakes: Sequence[Mistake] = ()

    def show(self, mistakes: Sequence[Mistake], document: Document, sections: Sequence[Section]) -> None:
        self.beginResetModel()
        self.mistakes, self._sections = mistakes, sections
        makers = [(index, make) for index, section in enumerate(sections) for make in section.sheets]
        self._sheets = [(index, make(document)) for index, make in makers] if mistakes else []
        self.endResetModel()

    def find(self, mistake: Mistake) -> tuple[int, Sheet, Cell] | None:
        places = ((index, sheet, sheet.locate(mistake.path)) for index, sheet in self._sheets)
        return next(((index, sheet, cell) for index, sheet, cell in places if cell), None)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.mistakes)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DecorationRole:
            return icon("alert-circle", Ink.BAD)
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        mistake = self.mistakes[index.row()]
        text = str(mistake)
        if found := self.find(mistake):
            section, sheet, cell = found
            text = (
                f"{self._sections[section].title}, {sheet.place(*cell)}: {sheet.cause(cell, mistake.cause)}"
            )
        return " ".join(text.split()) if role == Qt.ItemDataRole.DisplayRole else plain_tip(text)
