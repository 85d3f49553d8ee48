"""A scenario over the prices and jobs, with the planned and the best timing."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from core.wording import moment, money, number
from gui.plots import Band, Bar, Bars, Frame, Layer, Panel, Shading, Steps
from gui.presenters.sequencing.charts import per_slot, price_panel
from gui.theme import Ink, theme
from robust.sequencing.model import Plan, RiskKind, Scenario, Sequencing
from robust.sequencing.what_if import Retiming, rise, scenario_prices


class _Underlines(Bars):
    """Strips along the foot of rows, which leave the jobs in them visible."""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        pitch, color = frame.height / (frame.bottom - frame.top), theme().color(self.ink)
        height = min(max(pitch * 0.25, 1.5), 7)
        left, right = frame.x(self._start), frame.x(self._end)
        top = (self._row + 0.5 - frame.top) * pitch + min(pitch / 2, 16) - height
        for x, end, y in np.unique(np.column_stack([left, right, top]).round(), axis=0).tolist():
            painter.fillRect(QRectF(x, y, max(end - x, 1.5), height), color)


def scenario_panels(instance: Sequencing, plan: Plan, scenario: Scenario, best: Retiming) -> list[Panel]:
    panels = (prices_panel(instance, scenario), _jobs_panel(instance, plan, scenario, best))
    return [panel for panel in panels if panel]


def prices_panel(instance: Sequencing, scenario: Scenario) -> Panel | None:
    expected, prices = per_slot(instance.price, instance), scenario_prices(instance, scenario)
    panel = price_panel(instance) or price_panel(instance.model_copy(update={"price": tuple(prices)}))
    if panel is None:
        return None
    unit = panel.unit

    def text(value: float) -> str:
        return f"{number(value)} {unit}"

    low, high = np.minimum(expected, prices), np.maximum(expected, prices)
    layers = [
        Band(low, high, ink=Ink.PINK, opacity=0.35),
        Steps(expected, "Expected", Ink.ORANGE, text=text),
        Steps(np.where(low < high, prices, np.nan), "In this scenario", Ink.PINK, text=text),
    ]
    return replace(panel, layers=layers)


def _jobs_panel(instance: Sequencing, plan: Plan, scenario: Scenario, best: Retiming) -> Panel:
    timeline, rows = instance.timeline, {name: row for row, name in enumerate(plan.order)}
    duration = {job.name: job.duration for job in instance.jobs}

    def timed(name: str, label: str, start: int) -> str:
        return f"{name}: {label} {moment(start, timeline)}"

    def bars(starts: dict[str, int], label: str) -> list[Bar]:
        return [
            Bar(row, start := starts[name], start + duration[name], tip=partial(timed, name, label, start))
            for name, row in rows.items()
        ]

    dearer = []
    for risk, amount in zip(scenario.raised, rise(instance, scenario.raised), strict=True):
        if risk.job is not None:
            start = best.starts[risk.job] if risk.slot is None else risk.slot
            end = start + (duration[risk.job] if risk.slot is None else 1)
            tip = f"{RISK_NAMES[risk.risk].format(job=risk.job)}: {money(amount, timeline)} more"
            dearer.append(Bar(rows[risk.job], start, end, tip=tip))
    layers: list[Layer] = [
        Bars(bars(plan.starts, "planned for"), "Planned", Ink.MUTED, opacity=0.35),
        Bars(bars(best.starts, "best started"), "Best timing", opacity=0.85),
    ]
    if dearer:
        layers.append(_Underlines(dearer, "Dearer", Ink.ORANGE))
    if starts := [risk.slot or 0 for risk in scenario.raised if risk.risk is RiskKind.ANY_START]:
        layers.insert(0, Shading(starts, "Dearer to start"))
        layers[0].ink = Ink.ORANGE
    if instance.closed:
        layers.insert(0, Shading(instance.closed, "Closed"))
    return Panel(layers, "Jobs", rows=plan.order, share=11)


RISK_NAMES = {
    RiskKind.JOB_START: "Starting {job}",
    RiskKind.JOB_RUNNING: "Running {job}",
    RiskKind.JOB: "{job}",
    RiskKind.ANY_START: "Any start",
    RiskKind.PRICE: "Price",
}
