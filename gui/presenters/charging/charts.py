"""A plan's two charts: a bar for each vehicle, and their power stacked under the capacity."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtGui import QPainter

from core.charging.model import Charging, ChargingPlan, Job
from core.charging.summary import (
    Profile,
    Session,
    energy_text,
    profile,
    rate_text,
    rate_unit,
    sessions,
    time_text,
)
from gui.plots import Band, Bar, Bars, Frame, Layer, Panel, Steps
from gui.theme import Ink


class Stacked(Layer):
    """Each vehicle's power on top of the others', in the colour of its bar."""

    def __init__(self, instance: Charging, names: Sequence[str], power: Profile) -> None:
        self._text = partial(rate_text, instance)
        self._names, self._power, self._tops = names, power, power.rates.cumsum(axis=0)
        self._bands = []
        for index, (top, rates) in enumerate(zip(self._tops, power.rates, strict=True)):
            first, last = np.flatnonzero(rates)[[0, -1]]
            high, edges = top[first : last + 1], power.edges[first : last + 2]
            low = high - rates[first : last + 1]
            self._bands.append(Band(low, high, ink=Ink.series(index), edges=edges, opacity=0.85))

    def extent(self) -> tuple[float, float]:
        return 0, float(self._tops.max(initial=0))

    def paint(self, painter: QPainter, frame: Frame) -> None:
        for band in self._bands:
            band.paint(painter, frame)

    def tip(self, x: float, y: float) -> str:
        step = int(np.searchsorted(self._power.edges, x, side="right")) - 1
        if not self._names or not 0 <= step < len(self._power.capacity):
            return ""
        total = f"All vehicles: {self._text(self._tops[-1, step])}"
        if y <= 0 or (row := int(np.searchsorted(self._tops[:, step], y))) == len(self._names):
            return total
        return f"{self._names[row]}: {self._text(self._power.rates[row, step])}\n{total}"


def power_panel(instance: Charging, plan: ChargingPlan | None) -> Panel:
    power, text = profile(instance, plan), partial(rate_text, instance)
    names = [each.job.name for each in sessions(instance, plan)] if plan else []
    capacity = Steps(power.capacity, "Capacity", Ink.TEXT, edges=power.edges, text=text, dashed=True)
    return Panel([Stacked(instance, names, power), capacity], "Power", rate_unit(instance) or "Rate", share=3)


def stay_tip(instance: Charging, job: Job) -> str:
    return (
        f"{job.name}\n{energy_text(instance, job.energy)} at up to {rate_text(instance, job.max_rate)},"
        f" priority {job.weight:g}\n"
        f"Arrives {time_text(instance, job.release)}, leaves {time_text(instance, job.deadline)}"
    )


def session_tip(instance: Charging, session: Session) -> str:
    return f"Charges from {time_text(instance, session.start)} until {time_text(instance, session.end)}"


def vehicle_panel(instance: Charging, plan: ChargingPlan | None) -> Panel:
    charged = sessions(instance, plan) if plan else []
    jobs = [each.job for each in charged] or sorted(instance.jobs, key=lambda job: job.release)
    stays = [Bar(row, job.release, job.deadline, tip=stay_tip(instance, job)) for row, job in enumerate(jobs)]
    bars = [_bar(instance, row, each) for row, each in enumerate(charged)]
    layers = [Bars(stays, "Plugged in", Ink.MUTED, 0.2), Bars(bars)]
    heading = "Charging" if plan else "Vehicles"
    return Panel(layers, heading, rows=[job.name for job in jobs], share=4, scrolls=True)


def _bar(instance: Charging, row: int, session: Session) -> Bar:
    end, tip = time_text(instance, session.end).split()[-1], session_tip(instance, session)
    return Bar(row, session.start, session.end, f"until {end}", tip, Ink.series(row), short=end)
