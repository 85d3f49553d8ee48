"""Messages shown where they apply."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QMessageBox, QPushButton, QToolButton, QWidget

from gui.theme import GAP, Ink, set_icon
from gui.widgets.basics import Label, button, column, row


class Notice(QFrame):
    """A hint or a problem. It takes no room while it has nothing to say."""

    def __init__(self, closable: bool = False) -> None:
        super().__init__()
        self._icon, self._title, self._detail = Label(), Label(role="strong", wrap=True), Label(wrap=True)
        self._icon.setFixedWidth(20)
        self._detail.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        words = column(self._title, self._detail, gap=2)
        layout = row(self._icon, words, margin=GAP, grow=words)
        layout.setAlignment(self._icon, Qt.AlignmentFlag.AlignTop)
        if closable:
            close = QToolButton()
            close.setAccessibleName("Dismiss")
            set_icon(close, "close")
            close.clicked.connect(self.clear)
            layout.addWidget(close, alignment=Qt.AlignmentFlag.AlignTop)
        self._layout, self._closable = layout, closable
        self.setLayout(layout)
        self.hide()

    def add_button(self, text: str) -> QPushButton:
        """One that each new message hides, for the caller to show again where it applies."""
        made = button(text)
        self._layout.insertWidget(
            self._layout.count() - self._closable, made, alignment=Qt.AlignmentFlag.AlignTop
        )
        self._layout.setAlignment(self._icon, Qt.AlignmentFlag.AlignVCenter)
        return made

    def text(self) -> str:
        return f"{self._title.text()}\n{self._detail.text()}".strip()

    def say(self, title: str, detail: str = "", problem: bool = False) -> None:
        for offer in self.findChildren(QPushButton):
            offer.hide()
        self._title.setText(title)
        self._detail.setText(detail)
        self._detail.setVisible(bool(detail))
        role = "problem" if problem else "notice"
        if role != self.property("role"):
            self.setProperty("role", role)
            self.style().unpolish(self)
            self.style().polish(self)
            look = ("alert-circle-outline", Ink.BAD) if problem else ("information-outline", Ink.ACCENT)
            set_icon(self._icon, *look)
        self.setVisible(bool(title))

    def clear(self) -> None:
        self.say("")


def complain(parent: QWidget, title: str, detail: str) -> None:
    """A message box, for a failure that has no place of its own."""
    box = QMessageBox(QMessageBox.Icon.Warning, title, f"{title}.\n{detail}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
