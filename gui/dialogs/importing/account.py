"""Everything that an import understood, rounded, left out and assumed."""

from PySide6.QtGui import QFont, QTextCharFormat
from PySide6.QtWidgets import QPlainTextEdit

from storage.formats.imports import Notes


class Account(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName("What was understood, rounded, left out and assumed")
        self.document().setDocumentMargin(12)

    def show_notes(self, notes: Notes, mistakes: list[str]) -> None:
        parts = {"To be mended": mistakes} if mistakes else {}
        parts |= {"Understood": notes.understood, "Rounded": notes.rounded}
        parts |= {"Left out": notes.left_out, "Assumed": notes.assumed}
        self.clear()
        cursor, bold, plain = self.textCursor(), QTextCharFormat(), QTextCharFormat()
        bold.setFontWeight(QFont.Weight.DemiBold)
        cursor.beginEditBlock()
        for title, lines in parts.items():
            cursor.insertText(f"{title}\n", bold)
            cursor.insertText("".join(f"•  {line}\n" for line in lines or ["Nothing."]) + "\n", plain)
        cursor.endEditBlock()
        self.moveCursor(cursor.MoveOperation.Start)
