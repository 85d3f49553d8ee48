"""Named scenarios, and the best timing of the committed order under each."""

from functools import partial
from itertools import count
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from core.errors import InputError
from core.wording import counted, length, moment, money
from gui.plots import TimeStack
from gui.presenters.risk.page import RiskPage, side_by_side
from gui.presenters.sequencing.risk.scenario_dialog import ScenarioDialog
from gui.presenters.sequencing.risk.source import WorstCaseSource
from gui.presenters.sequencing.risk.timings import scenario_panels
from gui.presenters.sequencing.risk.worst import RETIME
from gui.shell.state import State
from gui.widgets.basics import Label, button, column, row
from gui.widgets.headlines import Headline, Headlines
from gui.widgets.report_table import Column, Field, ReportTable
from robust.sequencing.model import Plan, Scenario, Sequencing, WorstCase
from robust.sequencing.what_if import Retiming
from storage.formats.cells import write_time


class WhatIfPage(RiskPage):
    def __init__(self, state: State, source: WorstCaseSource) -> None:
        super().__init__(state, state.document_changed)
        self._source = source
        self._wanted = ""
        self.dialog: ScenarioDialog | None = None
        self.choice = QComboBox(minimumContentsLength=18, placeholderText="None yet")
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.choice.setAccessibleName("Scenario")
        self.add, self.edit = button("Add", "plus"), button("Edit or rename…", "pencil-outline")
        self.delete, self.copy = (
            button("Delete", "delete-outline"),
            button("Copy start times", "content-copy"),
        )
        menu = QMenu(self)
        self.from_expected = menu.addAction("From &expected prices…", partial(self._compose, "Scenario"))
        self.from_worst = menu.addAction("From this run's &worst case", self._add_worst)
        menu.addAction("From &pasted prices or a file…", partial(self._compose, "Other prices", True))
        self.add.setMenu(menu)
        self.headlines, self.stack = Headlines(), TimeStack("What if")
        self.table, side = ReportTable("New start times"), QWidget()
        side.setLayout(column(self.table, self.copy, margin=4))
        views = side_by_side(self.stack, side)
        controls = row(Label("Scenario"), self.choice, self.add, self.edit, self.delete, None)
        self.arrange(controls, body=column(self.headlines, views, grow=views))
        self.choice.currentTextChanged.connect(self._choose)
        self.edit.clicked.connect(self._edit)
        self.delete.clicked.connect(self._delete)
        self.copy.clicked.connect(self.table.copy_all)

    def enter_real_prices(self) -> None:
        self._compose("Real prices", blank=True)

    def refresh(self) -> None:
        names = self._names()
        with QSignalBlocker(self.choice):
            self.choice.clear()
            self.choice.addItems(names)
            self.choice.setCurrentIndex(
                names.index(self._wanted) if self._wanted in names else len(names) - 1
            )
        for control in (self.choice, self.edit, self.delete):
            control.setEnabled(bool(names))
        self.from_worst.setEnabled(bool(self.state.run and self.state.run.solution))
        if not names:
            self.state.cancel(self)
            self.explain(
                "What if prices turn out differently?",
                "Add a scenario, or enter the real prices once they are known. The order stays as committed, "
                "and you get its best start times.",
            )
        elif (shown := self.committed("This page then times its order for each scenario.")) and (
            scenario := self._scenario(shown[0])
        ):
            instance, plan = shown
            show = partial(self._show, instance, plan, scenario)
            self.analyse(RETIME, instance, plan.order, scenario, plan.starts, done=show)

    def _stored(self) -> list[Any]:
        return list(self.state.document.get("scenarios", ()))

    def _names(self) -> list[str]:
        return [scenario["name"] for scenario in self._stored()]

    def _scenario(self, instance: Sequencing) -> Scenario | None:
        try:
            return instance.changed(scenarios=[self._stored()[self.choice.currentIndex()]]).scenarios[0]
        except InputError as error:
            fault = error.mistakes[0]
            advice = f"Its {fault.path[2]}: {fault.cause}. Edit it, or solve again if the data has changed."
            self.explain("This scenario does not fit the run's data", advice, problem=True)
            return None

    def _choose(self, name: str) -> None:
        self._wanted = name
        self.invalidate()

    def _show(self, instance: Sequencing, plan: Plan, scenario: Scenario, best: Retiming) -> None:
        assert best.kept_cost is not None
        timeline = instance.timeline
        shifts = {name: start - plan.starts[name] for name, start in best.starts.items()}
        self.headlines.show_figures(
            [
                Headline("With the best timing", money(best.cost, timeline), "The same order, re-timed."),
                Headline("If nothing moves", money(best.kept_cost, timeline), "The planned start times."),
                Headline("Moving saves", money(best.kept_cost - best.cost, timeline)),
                Headline("To save it, move", counted(sum(map(bool, shifts.values())), "job")),
            ]
        )
        self.stack.draw(timeline, instance.horizon, scenario_panels(instance, plan, scenario, best))
        rows = []
        for name, start in best.starts.items():
            shift, stamp = shifts[name], write_time(timeline.time(start)) if timeline else start
            move = f"{length(abs(shift), timeline)} {'later' if shift > 0 else 'earlier'}" if shift else ""
            rows.append((Field(name), Field(moment(start, timeline), stamp, bool(shift), move)))
        self.table.show_rows((Column("Job"), Column("New start", "Starts that moved are bold.")), rows)

    def _unused(self, name: str) -> str:
        taken = self._names()
        return next(text for n in count(1) if (text := name if n == 1 else f"{name} {n}") not in taken)

    def _compose(self, name: str, blank: bool = False) -> None:
        self._open(Scenario(name=self._unused(name)), None, blank)

    def _edit(self) -> None:
        index = self.choice.currentIndex()
        self._open(Scenario.parse(self._stored()[index]), index)

    def _open(self, scenario: Scenario, index: int | None, blank: bool = False) -> None:
        if isinstance(instance := self.state.instance, Sequencing):
            taken = [name for place, name in enumerate(self._names()) if place != index]
            self.dialog = ScenarioDialog(self, instance, scenario, taken, blank)
            self.dialog.composed.connect(partial(self._store, index))
            self.dialog.open()

    def _add_worst(self) -> None:
        def store(worst: WorstCase) -> None:
            # A solver's shares may pass 1 by its rounding.
            raised = tuple(risk.changed(share=min(risk.share, 1.0)) for risk in worst.scenario)
            if run and self.state.record and self.state.record.id == run.record.revision.instance_id:
                self._store(
                    None, Scenario(name=self._unused(f"Worst case of run {run.record.id}"), raised=raised)
                )

        if (run := self.state.run) and isinstance(run.instance, Sequencing):
            if self.state.outdated:
                self.notice.say("The data has changed since this run", "Solve again to keep its worst case.")
            else:
                self._source.ask(run.instance, run.solution, store, self.fail, self.from_worst)

    def _store(self, index: int | None, scenario: Scenario) -> None:
        stored, self._wanted = self._stored(), scenario.name
        place = slice(len(stored), None) if index is None else slice(index, index + 1)
        stored[place] = [scenario.model_dump(mode="json", exclude_defaults=True)]
        self._save("Add scenario" if index is None else "Edit scenario", stored)

    def _delete(self) -> None:
        stored = self._stored()
        del stored[self.choice.currentIndex()]
        self._save("Delete scenario", stored)

    def _save(self, label: str, scenarios: list[Any]) -> None:
        rest = {key: value for key, value in self.state.document.items() if key != "scenarios"}
        self.state.edit(label, rest | ({"scenarios": scenarios} if scenarios else {}))
