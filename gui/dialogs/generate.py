"""Makes a random instance of any kind."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QLayout, QWidget

from app.catalog import KINDS
from core.errors import InputError
from gui.shell.state import State
from gui.theme import MARGIN
from gui.widgets.basics import Label, button, column, row
from gui.widgets.notice import Notice
from gui.widgets.options_form import OptionsForm


class GenerateDialog(QDialog):
    def __init__(self, state: State, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._state, self._kinds = state, list(KINDS.values())
        self.kind, self.form, self.notice = QComboBox(), OptionsForm(), Notice()
        self.kind.setAccessibleName("Kind of problem")
        self.kind.currentIndexChanged.connect(self._show_kind)
        self.kind.addItems([kind.title for kind in self._kinds])
        cancel, generate = button("Cancel"), button("Generate", primary=True)
        cancel.clicked.connect(self.reject)
        generate.clicked.connect(self.accept)
        heading = column(
            Label("Generate a random instance", "title"),
            Label("The same settings and seed always give the same instance.", "muted"),
        )
        parts = (heading, self.kind, self.form, self.notice, row(None, cancel, generate))
        layout = column(*parts, margin=MARGIN + 6, gap=MARGIN)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        generate.setDefault(True)

    def _show_kind(self, index: int) -> None:
        self.form.set_options(self._kinds[index].generator_options)

    def accept(self) -> None:
        kind = self._kinds[self.kind.currentIndex()]
        try:
            options = self.form.value()
        except InputError as error:
            self.notice.say("Check the settings", str(error), problem=True)
            return
        self._state.add(lambda: kind.generate(options), "The instance cannot be generated")
        super().accept()
