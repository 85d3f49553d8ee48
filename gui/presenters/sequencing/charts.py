"""The layers of the price, job and load charts. Nothing here touches a widget."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from core.arrays import Floats
from core.wording import currency, length, moment, number
from gui.plots import Band, Bar, Bars, Layer, Panel, Shading, Steps
from gui.theme import Ink
from robust.sequencing.model import Job, Sequencing

Starts = Mapping[str, int]


def per_slot(series: float | tuple[float, ...], instance: Sequencing) -> Floats:
    return np.broadcast_to(np.array(series, float), instance.horizon)


def price_panel(instance: Sequencing) -> Panel | None:
    price, rise = per_slot(instance.price, instance), per_slot(instance.price_deviation, instance)
    if not price.any() and not rise.any():
        return None
    unit = f"{sign}/kWh" if (sign := currency(instance.timeline)) else _unit(instance, "per kWh", "per load")

    def text(value: float) -> str:
        return f"{number(value)} {unit}"

    band = [Band(price, price + rise, "May rise to", Ink.ORANGE, text=text)] if rise.any() else []
    return Panel([*band, Steps(price, "Expected", Ink.ORANGE, text=text)], "Price", unit, share=5)


def job_panel(instance: Sequencing, starts: Starts | None, movable: Sequence[str] = ()) -> Panel:
    """A row per job, in the order of `starts`. Without them, only the windows.

    Given an order as `movable`, the rows follow that and the jobs can be dragged.
    """
    place = {name: row for row, name in enumerate(movable)} or starts or {}
    jobs = sorted(instance.jobs, key=lambda job: place.get(job.name, 0))
    windows = [
        Bar(
            row,
            job.release,
            _latest_end(job, instance),
            tip="" if starts else partial(job_tip, job, instance, None),
        )
        for row, job in enumerate(jobs)
    ]
    layers: list[Layer] = []

    def keyed(bars: list[Bar]) -> list[Bar]:
        return [replace(bar, key=name) for bar, name in zip(bars, movable, strict=True)] if movable else bars

    if not starts or any(window.end - window.start < instance.horizon for window in windows):
        layers.append(Bars(windows if starts else keyed(windows), "May run", Ink.BLUE, opacity=0.13))
    if instance.closed:
        layers.append(Shading(instance.closed, "Closed"))
    if starts:
        bars = [
            Bar(
                row,
                start := starts[job.name],
                start + job.duration,
                tip=partial(job_tip, job, instance, start),
            )
            for row, job in enumerate(jobs)
        ]
        layers.append(Bars(keyed(bars), "Planned"))
    return Panel(layers, "Jobs", rows=[job.name for job in jobs], share=12)


def load_panel(instance: Sequencing, starts: Starts) -> Panel | None:
    load = np.zeros(instance.horizon)
    for job in instance.jobs:
        load[starts[job.name] : starts[job.name] + job.duration] += job.load
    if not load.any():
        return None
    band = Band(0, load, ink=Ink.GREEN, opacity=0.7, label="Load", text=lambda value: _load(value, instance))
    return Panel([band], "Load", _unit(instance, "kW", ""), share=3)


def _unit(instance: Sequencing, real: str, abstract: str) -> str:
    """Only a timeline makes a load a power."""
    return real if instance.timeline else abstract


def _load(value: float, instance: Sequencing) -> str:
    return f"{value:,.10g}{_unit(instance, ' kW', '')}"


def _latest_end(job: Job, instance: Sequencing) -> int:
    return max(job.release, instance.horizon if job.deadline is None else min(job.deadline, instance.horizon))


def job_tip(job: Job, instance: Sequencing, start: int | None, *more: str) -> str:
    timeline = instance.timeline
    lines = [job.name]
    if start is not None:
        lines.append(f"From {moment(start, timeline)} to {moment(start + job.duration, timeline)}")
    load = f" at a load of {_load(job.load, instance)}" if job.load else ""
    lines.append(f"Takes {length(job.duration, timeline)}{load}")
    if 0 < job.release <= instance.horizon:
        lines.append(f"Not before {moment(job.release, timeline)}")
    if job.deadline is not None and job.deadline <= instance.horizon:
        lines.append(f"Done by {moment(job.deadline, timeline)}")
    if job.after:
        lines.append(f"After {', '.join(job.after)}")
    lines += more
    return "\n".join(lines)
