"""The units in which loads, costs and prices may be typed or pasted."""

from core.instances import Timeline
from core.wording import currency

LOAD_UNITS = {"w": 0.001, "kw": 1.0, "mw": 1000.0}


def cost_unit(timeline: Timeline | None) -> str:
    return currency(timeline) or "cost"


def cost_units(timeline: Timeline | None) -> dict[str, float]:
    """Only the instance's own currency, since another would need a rate."""
    names = (currency(timeline), timeline and timeline.currency)
    return {name.casefold(): 1.0 for name in names if name}


def price_units(timeline: Timeline | None) -> dict[str, float]:
    money = cost_units(timeline) | {"": 1.0, "ct": 0.01}
    energy = {"/kwh": 1, "/mwh": 1000}
    per_energy = {name + per: factor / kwh for name, factor in money.items() for per, kwh in energy.items()}
    return cost_units(timeline) | per_energy
