"""The charts of one resource: its use against its limits, and its price."""

from collections.abc import Callable

import numpy as np

from core.arrays import Floats
from core.instances import Timeline
from core.project.model import Project, Resource
from core.wording import currency, length, number
from gui.plots import Band, Layer, Panel, Steps
from gui.theme import Ink

_SHARE = 5
_POWERS = ("W", "kW", "MW")


def energy_unit(unit: str, timeline: Timeline | None) -> str:
    """The unit of use × hours."""
    if timeline and unit in _POWERS:
        return f"{unit}h"
    return f"{unit or 'unit'}·{'h' if timeline else 'slot'}"


def price_unit(unit: str, consumable: bool, timeline: Timeline | None) -> str:
    per = unit or "unit" if consumable else energy_unit(unit if unit in _POWERS else "", timeline)
    return f"{currency(timeline) or 'cost'}/{per}"


def _in(unit: str) -> Callable[[float], str]:
    return lambda value: f"{round(value, 6) + 0.0:,.10g} {unit}".strip()


def limit_panel(
    heading: str, unit: str, used: Floats | None, limit: Floats | None, word: str, edges: Floats | None = None
) -> Panel:
    """`word` names the limit. The axis begins at zero even without `used`."""
    layers: list[Layer] = [Band(0, [0])]
    if used is not None:
        layers = [Band(0, used, "Used", Ink.GREEN, edges=edges, opacity=0.65, text=_in(unit))]
    if limit is not None:
        layers.append(Steps(limit, word, Ink.TEXT, edges=edges, text=_in(unit), dashed=True))
    return Panel(layers, heading, unit, share=_SHARE)


def price_panel(name: str, unit: str, price: Floats, rise: Floats) -> Panel:
    def text(value: float) -> str:
        return f"{number(value)} {unit}"

    band = [Band(price, price + rise, "May rise to", Ink.ORANGE, text=text)] if rise.any() else []
    layers = [*band, Steps(price, "Expected", Ink.ORANGE, text=text)]
    return Panel(layers, f"{name}, price", unit, share=_SHARE)


def resource_panels(instance: Project, resource: Resource, profile: Floats) -> list[Panel]:
    """A price is drawn only if it changes or may rise."""
    timeline, horizon, name = instance.timeline, instance.horizon, resource.name

    def spread(series: float | tuple[float, ...], count: int = horizon) -> Floats:
        return np.broadcast_to(np.array(series, float), count)

    capacity = None if resource.capacity is None else spread(resource.capacity)
    panels = []
    if resource.consumable:
        panels.append(limit_panel(f"{name}, so far", resource.unit, profile.cumsum(), capacity, "Stock"))
    elif capacity is not None or not resource.window:
        panels.append(limit_panel(name, resource.unit or "units", profile, capacity, "Capacity"))
    if window := resource.window:
        firsts = np.arange(0, horizon, window.slots)
        used, edges = np.add.reduceat(profile, firsts) * instance.hours, np.append(firsts, float(horizon))
        heading, unit = f"{name}, per {length(window.slots, timeline)}", energy_unit(resource.unit, timeline)
        panels.append(limit_panel(heading, unit, used, spread(window.limit, len(used)), "Limit", edges))
    if isinstance(resource.price, tuple) or resource.price_deviation:
        unit = price_unit(resource.unit, resource.consumable, timeline)
        panels.append(price_panel(name, unit, spread(resource.price), spread(resource.price_deviation)))
    return panels
