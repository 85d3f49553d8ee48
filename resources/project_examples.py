"""The bundled projects. Every site, plant and price is made up."""

from typing import Any

import numpy as np

from core.instances import Calendar

Document = dict[str, Any]


def _mode(duration: int, name: str = "", **use: float) -> Document:
    return {"duration": duration, "use": use, "name": name}


def _link(activity: str, link: str = "FS", lag: int = 0) -> Document:
    return {"activity": activity, "link": link, "lag": lag}


def _task(name: str, after: list[Any], *modes: Document, **more: Any) -> Document:
    return {"name": name, "after": after, "modes": modes, **more}


def _grouped(groups: dict[str, list[Document]]) -> list[Document]:
    return [task | {"group": group} for group, tasks in groups.items() for task in tasks]


def building_job() -> Document:
    holidays = [
        {"first": "2026-04-03", "last": "2026-04-06", "name": "Easter"},
        {"first": "2026-05-01", "name": "May Day"},
    ]
    groundworks = [
        _task("Set up the site", [], _mode(2, Labourers=3)),
        _task(
            "Dig",
            ["Set up the site"],
            _mode(6, "One digger", Labourers=2),
            _mode(4, "Two diggers", Labourers=4),
        ),
        _task("Lay drains", [_link("Dig", "SS", 2)], _mode(4, Labourers=2, Fitters=1)),
        _task("Pour footings", ["Dig"], _mode(3, Labourers=3, Carpenters=1, Concrete=24)),
        _task(
            "Cast the slab", [_link("Pour footings", lag=2), "Lay drains"], _mode(3, Labourers=4, Concrete=38)
        ),
    ]
    shell = [
        _task(
            "Raise the walls",
            [_link("Cast the slab", lag=3)],
            _mode(10, "Blockwork", Labourers=3, Concrete=6),
            _mode(6, "Cast in place", Labourers=4, Carpenters=2, Concrete=34),
        ),
        _task("Put up scaffolding", [_link("Raise the walls", "SS", 3)], _mode(2, Labourers=2)),
        _task(
            "Build the gallery",
            ["Raise the walls"],
            _mode(6, "Timber", Carpenters=2),
            _mode(3, "Concrete deck", Labourers=3, Carpenters=1, Concrete=18),
        ),
        _task(
            "Frame the roof",
            ["Raise the walls", "Put up scaffolding"],
            _mode(5, Carpenters=3, Labourers=1),
            release=24,
        ),
        _task(
            "Tile the roof",
            [_link("Frame the roof", "SS", 3), _link("Frame the roof", "FF", 2)],
            _mode(5, Labourers=3),
        ),
        _task("Fit windows", ["Raise the walls"], _mode(4, Carpenters=2)),
        _task("Weathertight", ["Tile the roof", "Fit windows"], _mode(0), deadline=50),
    ]
    inside = [
        _task("Build partitions", ["Weathertight", "Build the gallery"], _mode(5, Carpenters=2)),
        _task(
            "Run cables",
            [_link("Build partitions", "SS", 2)],
            _mode(6, "One fitter", Fitters=1),
            _mode(3, "Two fitters", Fitters=2),
        ),
        _task("Run pipes", [_link("Build partitions", "SS", 1)], _mode(4, Fitters=2)),
        _task("Install the heat pump", ["Run pipes"], _mode(3, Fitters=2, Labourers=1)),
        _task(
            "Plaster", ["Run cables", "Run pipes", _link("Build partitions", "FF", 2)], _mode(6, Labourers=3)
        ),
        _task("Lay floors", [_link("Plaster", lag=2)], _mode(4, Carpenters=2, Labourers=1)),
        _task(
            "Paint", [_link("Plaster", lag=3)], _mode(6, "Brush", Labourers=2), _mode(3, "Spray", Labourers=4)
        ),
        _task("Fit the kitchen", ["Lay floors"], _mode(3, Carpenters=2, Fitters=1)),
        _task(
            "Test the services",
            ["Install the heat pump", _link("Fit the kitchen", "FF", 1)],
            _mode(2, Fitters=2),
        ),
    ]
    outside = [
        _task("Render the walls", ["Fit windows", "Put up scaffolding"], _mode(6, Labourers=2)),
        _task("Strike scaffolding", ["Render the walls", "Tile the roof"], _mode(1, Labourers=3)),
        _task("Pave the yard", ["Strike scaffolding"], _mode(5, Labourers=2, Concrete=12)),
        _task("Hand over", ["Paint", "Test the services", "Pave the yard"], _mode(0)),
    ]
    return {
        "kind": "project",
        "name": "Building job",
        "description": "Three crews build a village hall, with Easter off and too little concrete to take every "
        "short cut. Find the earliest handover, then drag a bar to pin it; the rates are made up.",
        "timeline": {
            "start": "2026-03-02T08:00:00+01:00",
            "slot_minutes": 480,
            "timezone": "Europe/Berlin",
            "currency": "EUR",
            "calendar": Calendar.office().document() | {"exceptions": holidays},
        },
        "horizon": 100,
        "resources": [
            {"name": "Labourers", "unit": "people", "capacity": [5] * 23 + [3] * 4 + [5] * 73, "price": 38},
            {"name": "Carpenters", "unit": "people", "capacity": 3, "price": 52},
            {"name": "Fitters", "unit": "people", "capacity": 2, "price": 61},
            {"name": "Concrete", "unit": "m³", "consumable": True, "capacity": 115, "price": 140},
        ],
        "activities": _grouped(
            {"Groundworks": groundworks, "Shell": shell, "Inside": inside, "Outside": outside}
        ),
    }


def factory_day() -> Document:
    """Slots are five minutes, so that three make one metered quarter-hour."""
    price = [0.24, 0.31, 0.34, 0.27, 0.19, 0.13, 0.09, 0.08, 0.11, 0.17, 0.25, 0.33, 0.39, 0.36]
    rise = [0.02, 0.04, 0.05, 0.03, 0.04, 0.08, 0.12, 0.13, 0.09, 0.05, 0.04, 0.07, 0.1, 0.08]

    def melt(minutes: int, power: int) -> tuple[Document, Document]:
        full = _mode(minutes // 5, "Full power", Power=power, Furnace=1, Operators=1)
        return full, _mode(minutes * 3 // 10, "Gentle", Power=power * 5 // 8, Furnace=1, Operators=1)

    def machine(minutes: int, power: int) -> tuple[Document, Document]:
        fast = _mode(minutes // 5, "Two machines", Power=2 * power + 20, Operators=2)
        return fast, _mode(minutes * 2 // 5, "One machine", Power=power, Operators=1)

    housings = [
        _task("Mould housings", [], _mode(15, Power=60, Operators=2)),
        _task("Melt iron", [], *melt(80, 640)),
        _task("Pour housings", ["Melt iron", "Mould housings"], _mode(5, Power=40, Operators=3)),
        _task("Blast housings", [_link("Pour housings", lag=9)], _mode(8, Power=180, Operators=1)),
        _task("Mill housings", [_link("Blast housings", "SS", 4)], *machine(45, 110)),
    ]
    impellers = [
        _task("Mould impellers", [], _mode(10, Power=60, Operators=2)),
        _task("Melt bronze", [], *melt(60, 480)),
        _task("Pour impellers", ["Melt bronze", "Mould impellers"], _mode(4, Power=40, Operators=3)),
        _task("Balance impellers", [_link("Pour impellers", lag=6)], _mode(9, Power=70, Operators=1)),
    ]
    shafts = [
        _task("Turn shafts", [], *machine(40, 90)),
        _task("Harden shafts", ["Turn shafts"], _mode(12, Power=380)),
    ]
    pumps = [
        _task(
            "Assemble pumps",
            ["Mill housings", "Balance impellers", "Harden shafts"],
            _mode(12, Power=30, Operators=3),
        ),
        _task(
            "Test pumps",
            [_link("Assemble pumps", "SS", 6), _link("Assemble pumps", "FF", 3)],
            _mode(10, Power=320, Operators=1),
        ),
        _task("Load the lorry", ["Test pumps"], _mode(4, Power=20, Operators=2), deadline=156),
    ]
    power = {
        "name": "Power",
        "unit": "kW",
        "price": np.repeat(price, 12).tolist(),
        "price_deviation": np.repeat(rise, 12).tolist(),
        "window": {"slots": 3, "limit": [175] * 40 + [110] * 16},
    }
    return {
        "kind": "project",
        "name": "Factory day",
        "description": "A pump works must stay under its energy limit in every quarter-hour. Power is cheapest "
        "at noon, but each hour of the shift counts as €48; the tariff is made up.",
        "timeline": {
            "start": "2026-06-09T06:00:00+02:00",
            "slot_minutes": 5,
            "timezone": "Europe/Berlin",
            "currency": "EUR",
        },
        "horizon": 168,
        "objective": {"makespan": 4, "cost": 1},
        "uncertainty": {"gamma": 12},
        "resources": [
            power,
            {"name": "Operators", "unit": "people", "capacity": 4},
            {"name": "Furnace", "capacity": 1},
        ],
        "activities": _grouped(
            {"Housings": housings, "Impellers": impellers, "Shafts": shafts, "Pumps": pumps}
        ),
    }
