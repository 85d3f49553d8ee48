"""The sweep over Γ: what protection saves in the worst case, and what it costs otherwise."""

import math
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QWidget

from core.lazy import Lazy
from core.solving import Status
from core.wording import money, sentence
from gui.plots import Layer
from gui.plots.lines import Curve, Dot, LinePlot, Ring
from gui.presenters.risk.page import RiskPage, side_by_side, titled
from gui.shell.state import State
from gui.theme import Ink
from gui.widgets.basics import Label, Line, button, column, row
from gui.widgets.report_table import Column, Field, ReportTable
from robust.sequencing.model import Plan, Sequencing
from robust.sweep import OPTIMISTIC, PESSIMISTIC, ROBUST, Sweep, SweepPoint, SweepSettings, gamma_range

_SWEEP = Lazy("robust.sequencing.sweep:sweep")
_LOOKS = {OPTIMISTIC: (Ink.ORANGE, "▼"), PESSIMISTIC: (Ink.PINK, "▲"), ROBUST: (Ink.BLUE, "●")}
_RUN_LOOK = (Ink.GREEN, "■")
_COLUMNS = (
    Column("Γ", "How many risks may come true.", numeric=True),
    Column("Worst", "The worst case of the robust plan.", numeric=True),
    Column("Expected", "Its cost at expected prices.", numeric=True),
    Column("Proved", "How much better any other order could be."),
)


class RobustnessPage(RiskPage):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.sweep: Sweep | None = None
        self.running = False
        self._instance: Sequencing | None = None
        self._problem: object = None
        self._span = (0.0, 1.0)
        self.first, self.last, self.step = _spin("First Γ"), _spin("Last Γ"), _spin("Step of Γ", 0.01)
        self.seconds = _spin("Seconds per point", 0.1)
        self.seconds.setValue(2)
        self.discrete = QCheckBox("Whole risks only")
        self.start, self.keep = button("Start", primary=True), button("Keep this plan as a run")
        self.view, self.status = QComboBox(), Line(role="muted")
        self.view.addItems(["Worst case against Γ", "Expected cost against worst case"])
        self.view.setAccessibleName("Chart")
        self.plot = LinePlot("Price of robustness")
        self.table = ReportTable("The robust plan at each Γ")
        self.table.setSelectionMode(ReportTable.SelectionMode.SingleSelection)
        chart, side = QWidget(), QWidget()
        chart.setLayout(column(row(self.view, self.status, grow=self.status), self.plot, grow=self.plot))
        side.setLayout(column(self.table, self.keep, margin=4))
        gammas = (Label("Γ"), self.first, Label("to"), self.last, Label("step"), self.step)
        controls = row(*gammas, Label("Seconds each"), self.seconds, self.discrete, None, self.start)
        self.arrange(controls, body=column(side_by_side(chart, side)))
        self.start.clicked.connect(self._start_or_cancel)
        self.keep.clicked.connect(self._keep)
        self.view.currentIndexChanged.connect(self._draw)
        self.table.selectionModel().selectionChanged.connect(self._draw)
        state.plan_changed.connect(self._drop_if_other_data)

    def refresh(self) -> None:
        self._drop_if_other_data()
        instance = self.state.run.instance if self.state.run else self.state.instance
        if self._instance is None and isinstance(instance, Sequencing):
            self._instance, self._problem = instance, self._current_problem()
            last = max(4, math.ceil(2 * instance.uncertainty.gamma))
            step = math.ceil(last / 12)
            for spin, value in (
                (self.first, 0),
                (self.last, math.ceil(last / step) * step),
                (self.step, step),
            ):
                spin.setValue(value)
            self.discrete.setChecked(instance.uncertainty.discrete)
            self._invite()

    def _invite(self) -> None:
        self.explain(
            "How much protection is worth having?",
            "Press Start to solve again at each Γ. The best plan for each is set against the optimistic plan, "
            "which trusts the forecast, and the pessimistic plan, which expects every risk to come true.",
        )

    def _current_problem(self) -> object:
        record = self.state.run.record if self.state.run else self.state.record
        return record and (record.revision.instance_id, record.revision.problem)

    def _drop_if_other_data(self) -> None:
        if self._problem != self._current_problem():
            self._end()
            self.sweep = self._instance = self._problem = None

    def _start_or_cancel(self) -> None:
        if self.running:
            self._end()
            self.status.setText("Cancelled")
            if not (self.sweep and self.sweep.points):
                self._invite()
            return
        try:
            gammas = gamma_range(self.first.value(), self.last.value(), self.step.value())
        except ValueError as error:
            self.notice.say("This range cannot be swept", f"{sentence(str(error))}.", problem=True)
            return
        settings = SweepSettings(
            gammas=tuple(gammas), discrete=self.discrete.isChecked(), time_limit=self.seconds.value()
        )
        run = self.state.run
        given = {f"run {run.record.id}": run.solution.order} if run and run.solution else {}
        self.sweep, self._span, self.running = None, (gammas[0], gammas[-1]), True
        self.table.clearSelection()
        self.start.setText("Cancel")
        self.explain("Starting…")
        replies = {"done": self._show, "progress": self._show, "failed": self._failed}
        self.state.analyse(_SWEEP, self._instance, settings, given, key=self, long=True, **replies)  # type: ignore[arg-type]

    def _end(self) -> None:
        self.state.cancel(self)
        self.running = False
        self.start.setText("Start")

    def _failed(self, cause: str) -> None:
        self._end()
        self.status.setText("Failed")
        self.notice.say("The sweep failed", cause, problem=True)

    def _show(self, sweep: Sweep) -> None:
        assert self._instance
        chosen, self.sweep = self._chosen(), sweep
        if sweep.doing is None:
            self._end()
        if not sweep.points:
            self.explain(f"{sweep.doing}…")
            return
        self.notice.clear()
        self.body.show()
        proved = sum(point.status is Status.OPTIMAL for point in sweep.points)
        self.status.setText(sweep.doing or f"{proved} of {len(sweep.points)} proved best")
        text = partial(money, timeline=self._instance.timeline)
        rows = [
            (
                Field(f"{point.gamma:g}", point.gamma),
                *(Field(text(cost), cost) for cost in (point.objective, point.plans[ROBUST].nominal_cost)),
                Field(point.proof),
            )
            for point in sweep.points
        ]
        self.table.show_rows(_COLUMNS, rows)
        if chosen:
            self.table.selectRow([point.gamma for point in sweep.points].index(chosen.gamma))
        self._draw()

    def _chosen(self) -> SweepPoint | None:
        rows = self.table.selectionModel().selectedRows()
        return self.sweep.points[rows[0].row()] if self.sweep and self.sweep.points and rows else None

    def _draw(self) -> None:
        if not (self.sweep and self.sweep.points and self._instance):
            return
        points, chosen = self.sweep.points, self._chosen()
        self.keep.setEnabled(chosen is not None)
        self.keep.setText(
            f"Keep the Γ {chosen.gamma:g} plan as a run" if chosen else "Choose a row to keep it"
        )
        layers: list[Layer] = [
            Curve([self._dot(point, name) for point in points], sentence(name), *_LOOKS.get(name, _RUN_LOOK))
            for name in sorted(points[0].plans, key=lambda name: name == ROBUST)
        ]
        if any(dot.hollow for layer in layers if isinstance(layer, Curve) for dot in layer.dots):
            layers.append(Curve([], "Not proved", Ink.MUTED, "○"))
        if chosen:
            layers.append(Ring(*self._dot(chosen, ROBUST)[:2]))
        worst = titled("Worst case", self._instance)
        if self.view.currentIndex():
            self.plot.draw(layers, worst, titled("At expected prices", self._instance))
        else:
            self.plot.draw(layers, f"Protection Γ ({'whole ' * self.sweep.discrete}risks)", worst, self._span)

    def _dot(self, point: SweepPoint, name: str) -> Dot:
        assert self._instance
        costs, text = point.plans[name], partial(money, timeline=self._instance.timeline)
        worst = f"{'' if costs.exact else 'at most '}{text(costs.worst_case)}"
        tip = (
            f"{sentence(name)} at Γ {point.gamma:g}: worst case {worst}, expected {text(costs.nominal_cost)}"
        )
        sure = point.status is Status.OPTIMAL if name == ROBUST else costs.exact
        if self.view.currentIndex():
            return Dot(costs.worst_case, costs.nominal_cost, tip, not sure)
        return Dot(point.gamma, costs.worst_case, tip, not sure)

    def _keep(self) -> None:
        if self.sweep and (point := self._chosen()):
            overrides = {"gamma": point.gamma, "discrete": self.sweep.discrete}
            self.state.keep(Plan.parse(point.solution), point.objective, overrides)


class _Spin(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return f"{value:.10g}".replace(".", self.locale().decimalPoint())


def _spin(name: str, least: float = 0) -> QDoubleSpinBox:
    spin = _Spin(minimum=least, maximum=1e6)
    spin.setAccessibleName(name)
    spin.setFixedWidth(spin.fontMetrics().horizontalAdvance("0000") + 36)
    return spin
