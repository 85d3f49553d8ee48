"""Works the window as a user would."""

import json

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QKeySequence

from gui.plots import Bars
from gui.shell.desk import Desk
from gui.shell.preferences import Preferences

PATIENCE = 180_000
"""Milliseconds. The first solve on a machine compiles the kernels."""


class Driver:
    def __init__(self, qtbot, workspace, settings):
        self.qtbot = qtbot
        self.desk = Desk(workspace, Preferences(QSettings(str(settings), QSettings.Format.IniFormat)))
        self.window.resize(1280, 720)
        self.settle()

    @property
    def window(self):
        return self.desk.window

    @property
    def state(self):
        return self.window.state

    @property
    def panel(self):
        return self.window.solve_panel

    def press(self, keys, widget=None):
        """Type a shortcut, with the focus on `widget` if one is given."""
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)
        if widget:
            widget.setFocus()
        self.qtbot.keySequence(widget or self.window, QKeySequence(keys))
        self.settle()

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        """An answer from the background may set off a refresh, which asks for more."""
        for _ in range(3):
            self.qtbot.wait(5)
            self.until(lambda: self.state.background.idle and not self.state.editing.pending)

    def finish_analysing(self):
        self.settle()
        while not self.state.analyses.idle:
            self.until(lambda: self.state.analyses.idle)
            self.settle()

    def click(self, widget):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)
        self.settle()

    def open_example(self, name):
        self.click(self.window.welcome.cards[name])

    def open_document(self, path, document):
        path.write_text(json.dumps({"format": 1, "kind": "sequencing"} | document), encoding="utf-8")
        self.state.open_file(str(path))
        self.settle()

    def begin_solving(self, method=None):
        if method:
            self.panel.advanced.method.setCurrentText(method)
        self.click(self.panel.solve_button)

    def finish_solving(self):
        self.until(lambda: not self.state.bridge.busy)
        self.settle()
        return self.state.run

    def solve(self, method=None):
        self.begin_solving(method)
        return self.finish_solving()

    def choose(self, instance_id, run_id=None):
        """Click a row of the workspace."""
        tree, model = self.window.workspace.tree, self.window.workspace.model
        self.until(lambda: model.find(instance_id, run_id))
        index = self.window.workspace.index_of(model.find(instance_id, run_id))
        tree.scrollTo(index)
        self.qtbot.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=tree.visualRect(index).center())
        self.settle()

    def tab(self, title):
        tabs = self.window.instance_tabs.tabs
        tabs.setCurrentIndex([tabs.tabText(index) for index in range(tabs.count())].index(title))
        self.settle()
        return tabs.currentWidget()

    def headlines(self):
        return {figure.caption: figure.value for figure in self.tab("Plan").headlines.figures}

    def drawn_starts(self):
        return {
            chart.left.rows[bar.row]: bar.start
            for chart in self.tab("Plan").stack.charts
            for layer in chart.layers
            if isinstance(layer, Bars) and layer.name == "Planned"
            for bar in layer.bars
        }
