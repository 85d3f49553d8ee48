"""The Plan tab: when a project finishes, what holds it up, and pinning starts by hand."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox

from core.project.model import Project
from core.wording import moment
from gui.plots import Bar, BarDragger, Drag, Landing
from gui.presenters.plan_page import PlanPage, explain_absence
from gui.presenters.project.drawing import Drawing, drawing
from gui.presenters.project.figures import instance_figures, plan_figures
from gui.presenters.project.front import FrontPanel
from gui.presenters.project.pins import pins_of, with_pins
from gui.shell.state import State
from gui.widgets.basics import tool_button


class PlanTab(PlanPage):
    """The plan is the run's, and the pins on it are the document's, so they show before it is solved again."""

    def __init__(self, state: State) -> None:
        super().__init__(state, state.document_changed)
        self._asked: tuple[object, ...] = ()
        self._offered: list[str] | None = None
        self.dragger = BarDragger(self.stack, self._aim, keeps_row=True)
        self.resource = QComboBox()
        self.resource.setAccessibleName("Resource to draw under the activities")
        self.resource.setToolTip(self.resource.accessibleName())
        self.resource.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.resource.setMinimumContentsLength(11)
        self.again = tool_button("Solve again", "play", "Plan the rest around the pins.")
        self.pin = tool_button("Pin", "pin-outline", "Keep the selected activity's start.")
        self.unpin = tool_button("Unpin", "pin-off-outline", "Let the solver choose the start (Delete).")
        self.front = FrontPanel(state)
        self.keep = tool_button("Keep as a run", "content-save-outline", "Store the chosen plan by itself.")
        self.lay_out(self.keep, self.again, self.pin, self.unpin, self.resource, beside=self.front)
        self.front.hide()

        state.run_changed.connect(self._show_figures)
        self.resource.currentIndexChanged.connect(self.invalidate)
        self.dragger.selected.connect(self._select_row)
        self.dragger.dropped.connect(lambda drag: self._pin(drag.bar, drag.start))
        self.dragger.nudged.connect(lambda _, slots: self._nudge(slots))
        self.table.selectionModel().currentRowChanged.connect(self._row_chosen)
        self.keep.clicked.connect(state.keep_chosen)
        self.again.clicked.connect(state.solve_wanted)
        self.pin.clicked.connect(lambda: self._nudge(0))
        self.unpin.clicked.connect(self._unpin)
        here = Qt.ShortcutContext.WidgetWithChildrenShortcut
        QShortcut(QKeySequence.StandardKey.Delete, self, context=here).activated.connect(self._unpin_selected)

    def _pins(self) -> dict[str, int]:
        return pins_of(self.state.document, self.shown()[0].horizon)

    def refresh(self) -> None:
        instance, schedule = self.shown()
        self._offer_resources(instance)
        self._show_figures()
        run = self.state.run
        self.front.setVisible(bool(run and run.front))
        if run and run.front:
            self.front.show_run(run)
        asked = (instance, schedule, self._pins(), self.resource.currentData())
        if asked != self._asked and self.draw_later(partial(drawing, *asked), self._draw):
            self._asked = asked

    def _offer_resources(self, instance: Project) -> None:
        """The first choice is one with a tariff or a window, if there is any."""
        names = [resource.name for resource in instance.resources]
        if names != self._offered:
            self._offered = names
            self.resource.clear()
            for name in names:
                self.resource.addItem(name, name)
            self.resource.addItem("No resource", "")
            timed = (at for at, r in enumerate(instance.resources) if r.window or isinstance(r.price, tuple))
            self.resource.setCurrentIndex(next(timed, 0))

    def _draw(self, drawn: Drawing) -> None:
        self.stack.draw(drawn.instance.timeline, drawn.instance.horizon, drawn.panels, drawn.focus)
        self.table.show_rows(drawn.columns, drawn.rows)

    def _show_figures(self) -> None:
        if not isinstance(self.state.instance, Project):
            return
        (instance, schedule), run = self.shown(), self.state.run
        figures = plan_figures(instance, schedule, run) if run and schedule else None
        self.headlines.show_figures(figures or instance_figures(instance))
        self.resource.setVisible(bool(schedule and instance.resources))
        explain_absence(self.hint, run, "Press Solve to fit the activities to the resources.")
        self._show_tools()

    def _show_tools(self) -> None:
        pins, run, bar = self._pins(), self.state.run, self.dragger.selection()
        solved = run.instance if run else None
        changed = isinstance(solved, Project) and pins != {
            each.name: each.pinned for each in solved.activities if each.pinned is not None
        }
        self.again.setVisible(changed)
        self.pin.setVisible(bar is not None and bar.key not in pins)
        self.unpin.setVisible(bool(pins))
        self.unpin.setText("Unpin" if self.dragger.key in pins else "Unpin all")
        invitation = "Drag a bar to pin its start, or select it and press Alt+← or Alt+→."
        self.keep.setVisible(bool(run and run.front))
        if run and run.front:
            invitation = "Click a point, then press ← or → for its neighbours."
        self.status.setText("The pins have changed since this run." if changed else invitation)

    def _slot(self, bar: Bar, start: float) -> int:
        return max(0, min(round(start), self.shown()[0].horizon - round(bar.end - bar.start)))

    def _aim(self, drag: Drag) -> Landing | None:
        slot = self._slot(drag.bar, drag.start)
        if slot == self._pins().get(drag.bar.key, drag.bar.start):
            return None
        return Landing(f"Pin to {moment(slot, self.shown()[0].timeline)}", time=slot)

    def _nudge(self, slots: int) -> None:
        if bar := self.dragger.selection():
            self._pin(bar, self._pins().get(bar.key, bar.start) + slots)

    def _pin(self, bar: Bar, start: float) -> None:
        self._edit(f"Pin {bar.key}", {bar.key: self._slot(bar, start)})

    def _unpin(self) -> None:
        if self.dragger.key in (pins := self._pins()):
            self._unpin_selected()
        else:
            self._edit("Unpin all", dict.fromkeys(pins))

    def _unpin_selected(self) -> None:
        self._edit(f"Unpin {self.dragger.key}", {self.dragger.key: None})

    def _edit(self, label: str, pins: Mapping[str, int | None]) -> None:
        self.state.edit(label, with_pins(self.state.document, pins))

    def _select_row(self) -> None:
        if bar := self.dragger.selection():
            self.table.selectRow(bar.row)
        self._show_tools()

    def _row_chosen(self) -> None:
        if (number := self.table.currentIndex().row()) >= 0:
            self.dragger.select(self.table.content.rows[number][0].text)
