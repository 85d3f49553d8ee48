"""Tabs whose pages are built when first needed, since building several charts at once stalls the window."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabWidget, QWidget

from gui.widgets.basics import Page


class LazyTabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self._unbuilt: dict[QWidget, Callable[[], QWidget]] = {}

    def add(self, title: str, make: Callable[[], QWidget]) -> int:
        stand_in = Page()
        self._unbuilt[stand_in] = make
        return self.addTab(stand_in, title)

    def begin(self) -> None:
        """Build the page in front, and from now on each that comes to the front."""
        self.page(self.currentIndex())
        self.currentChanged.connect(self.page)

    def page(self, index: int) -> QWidget:
        stand_in = self.widget(index)
        assert stand_in is not None
        if not (make := self._unbuilt.pop(stand_in, None)):
            return stand_in
        page, tip, current = make(), self.tabToolTip(index), self.currentIndex()
        with QSignalBlocker(self):
            self.insertTab(index, page, self.tabText(index))
            self.removeTab(index + 1)
            self.setCurrentIndex(current)
        self.setTabToolTip(index, tip)
        stand_in.deleteLater()
        return page
