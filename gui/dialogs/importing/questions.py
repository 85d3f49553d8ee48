"""What a file leaves open, as boxes to choose from."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from core.wording import sentence
from gui.widgets.basics import Label, column, row
from storage.formats.questions import Question


class Questions(QWidget):
    """An answered question stays, so that the answer can be changed."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.answers: dict[str, str] = {}
        self.boxes: dict[str, QComboBox] = {}
        self._lines: dict[str, QWidget] = {}
        self._column = column()
        self.setLayout(self._column)
        self.hide()

    def ask(self, question: Question | None) -> None:
        """In place of any that is still unanswered."""
        for key in [key for key in self.boxes if key not in self.answers]:
            self._drop(key)
        if question:
            self._drop(question.key)
            wording = sentence(str(question.mistakes[0]))
            box = self.boxes[question.key] = QComboBox(placeholderText="Choose…", minimumContentsLength=24)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            for answer, label in question.choices.items():
                box.addItem(label, answer)
            box.setAccessibleName(wording)
            box.activated.connect(partial(self._answer, question.key))
            line, words = QWidget(), Label(wording, "strong", wrap=True)
            line.setLayout(row(words, box, grow=words))
            self._lines[question.key] = line
            self._column.addWidget(line)
        self.setVisible(bool(self.boxes))

    def forget(self, prefix: str = "") -> None:
        for key in [key for key in self.boxes if key.startswith(prefix)]:
            self._drop(key)
        self.setVisible(bool(self.boxes))

    def _drop(self, key: str) -> None:
        self.answers.pop(key, None)
        if self.boxes.pop(key, None) is not None:
            line = self._lines.pop(key)
            line.hide()
            line.deleteLater()

    def _answer(self, key: str, index: int) -> None:
        self.answers[key] = self.boxes[key].itemData(index)
        self.changed.emit()
