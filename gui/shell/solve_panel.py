"""The solve panel: the plain controls first, and methods behind Advanced."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QScrollArea, QSpinBox, QToolButton, QWidget

from app.catalog import Kind
from app.runner import DEFAULT_TIME_LIMIT
from core.errors import InputError
from core.instances import Instance
from core.solving import Backend, Method
from core.solving.limits import available_cores
from gui.presenters.presenter import Controls
from gui.presenters.registry import presenter_for
from gui.shell.state import State
from gui.theme import MARGIN, set_icon
from gui.widgets.basics import Label, button, column, row
from gui.widgets.notice import Notice
from gui.widgets.options_form import OptionsForm, form_layout

_BACKENDS = {Backend.AUTO: "Automatic", Backend.HIGHS: "HiGHS", Backend.GUROBI: "Gurobi"}


class SolvePanel(QWidget):
    def __init__(self, state: State, solve: QAction, stop: QAction) -> None:
        super().__init__()
        self._state, self._solve_action, self._stop_action = state, solve, stop
        self._kind: str | None = None
        self._shown: tuple[int, Instance] | None = None
        self.controls = Controls()
        self.time_limit = QSpinBox(maximum=1_000_000, suffix=" s")
        self.time_limit.setSpecialValueText("None")
        self.time_limit.setValue(int(DEFAULT_TIME_LIMIT))
        self.time_limit.setFixedWidth(self.fontMetrics().averageCharWidth() * 14)
        self.time_limit.setAccessibleName("Time limit")
        self.goal, self._find = QComboBox(), QWidget()
        self.goal.setAccessibleName("What to find")
        self._find.setLayout(row(Label("Find"), self.goal, grow=self.goal))
        self.advanced = Advanced()
        self.notice = Notice()
        self.solve_button, self.stop_button = button("Solve", "play", primary=True), button("Stop", "stop")

        limit = row(Label("Time limit"), None, self.time_limit)
        self._settings = column(
            self._find, self.controls, limit, self._disclosure(), self.advanced, None, gap=MARGIN
        )
        inside = QWidget()
        inside.setLayout(self._settings)
        inside.setMinimumWidth(1)  # Squeeze the fields rather than cut them off.
        scroll = self._scroll = QScrollArea(widgetResizable=True)
        scroll.setAccessibleName("Solve settings")
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(inside)
        buttons = row(self.solve_button, self.stop_button, grow=self.solve_button)
        self.setLayout(
            column(Label("Solve", "title"), scroll, self.notice, buttons, margin=MARGIN, gap=MARGIN)
        )
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 32 + 2 * MARGIN)

        for pressed, action in ((self.solve_button, solve), (self.stop_button, stop)):
            pressed.clicked.connect(action.trigger)
            pressed.setToolTip(action.shortcut().toString())
            action.enabledChanged.connect(pressed.setEnabled)
        self.goal.currentIndexChanged.connect(self._offer_methods)
        solve.triggered.connect(self._solve)
        state.solve_wanted.connect(solve.trigger)
        stop.triggered.connect(state.bridge.stop_current)
        state.instance_changed.connect(self._show_instance)
        state.bridge.busy_changed.connect(self._enable)
        self._enable()

    def _disclosure(self) -> QToolButton:
        toggle = self.disclosure = QToolButton()
        toggle.setText("Advanced")
        toggle.setCheckable(True)
        toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toggle.toggled.connect(self._disclose)
        self._disclose(False)
        return toggle

    def _disclose(self, shown: bool) -> None:
        self.advanced.setVisible(shown)
        set_icon(self.disclosure, "chevron-down" if shown else "chevron-right")

    def _show_instance(self) -> None:
        kind, instance = self._state.kind, self._state.instance
        if kind and kind.name != self._kind:
            self._kind = kind.name
            old, self.controls = self.controls, presenter_for(kind.name).controls()
            self._settings.replaceWidget(old, self.controls)
            old.deleteLater()
            self._put_first_in_tab_order(self.controls)
            self._offer_goals(kind)
        before, record = self._shown, self._state.record
        self._shown = (record.id, instance) if record and instance else None
        if before and self._shown and before[0] == self._shown[0]:
            self.controls.show_edit(before[1], instance)
        elif instance:
            self.controls.show_instance(instance)
        self.notice.clear()
        self._enable()

    def _offer_goals(self, kind: Kind) -> None:
        self.goal.clear()
        for front, words in ((False, "The best plan"), (True, presenter_for(kind.name).front_goal)):
            if kind.methods_for(front):
                self.goal.addItem(words, front)
        self._find.setVisible(self.goal.count() > 1)

    def _offer_methods(self) -> None:
        if (kind := self._state.kind) and self.goal.count():
            self.advanced.offer(kind.methods_for(self.goal.currentData()))

    def _put_first_in_tab_order(self, controls: Controls) -> None:
        """Qt would put them last, as the widgets made last."""
        QWidget.setTabOrder(self._scroll, self.goal)
        previous: QWidget = self.goal
        for widget in controls.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
            if widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                QWidget.setTabOrder(previous, widget)
                previous = widget

    def _enable(self) -> None:
        busy = self._state.bridge.busy
        self._solve_action.setEnabled(self._state.instance is not None)
        self.solve_button.setText("Queue" if busy else "Solve")
        self._stop_action.setEnabled(busy)

    def _solve(self) -> None:
        self.notice.clear()
        self.time_limit.interpretText()
        try:
            plain = {"overrides": self.controls.overrides(), "time_limit": self.time_limit.value() or None}
            self._state.solve(front=self.goal.currentData(), **plain, **self.advanced.settings())
        except InputError as error:
            self.notice.say("Check the settings", str(error), problem=True)


class Advanced(QWidget):
    """The method, its options, and what it may use."""

    def __init__(self) -> None:
        super().__init__()
        self._methods: tuple[Method, ...] = ()
        self.method, self.backend = QComboBox(), QComboBox()
        self.backend.addItems(list(_BACKENDS.values()))
        self.seed = QSpinBox(maximum=2_000_000_000)
        self.threads = QSpinBox(minimum=1, maximum=available_cores(), value=available_cores())
        self.options = OptionsForm()
        self._summary = Label(role="muted", wrap=True)
        form = form_layout()
        for title, editor in {"Seed": self.seed, "Threads": self.threads, "Back end": self.backend}.items():
            editor.setAccessibleName(title)
            form.addRow(Label(title, "field"), editor)
        self.method.setAccessibleName("Method")
        method = row(Label("Method", "field"), self.method, grow=self.method)
        self.setLayout(column(method, self._summary, self.options, form))
        self.method.currentIndexChanged.connect(self._show_method)

    def offer(self, methods: tuple[Method, ...]) -> None:
        self.method.clear()
        self._methods = methods
        self.method.addItems([method.name for method in methods])

    def settings(self) -> dict[str, Any]:
        return {
            "method": self.method.currentText(),
            "options": self.options.value().document(),
            "seed": self.seed.value(),
            "threads": self.threads.value(),
            "backend": list(_BACKENDS)[self.backend.currentIndex()],
        }

    def _show_method(self, index: int) -> None:
        if index >= 0:
            self._summary.setText(self._methods[index].summary)
            self.options.set_options(self._methods[index].options)
            self.options.setVisible(bool(self.options.editors))
