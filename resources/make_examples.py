"""Writes the bundled examples: `python -m resources.make_examples`. Every price and plant is made up."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from app.catalog import parse_instance
from resources.project_examples import building_job, factory_day
from robust.sequencing.generator import generate
from robust.sequencing.methods import GeneratorOptions

FOLDER = Path(__file__).parent / "examples"

Document = dict[str, Any]


def _job(name: str, duration: int, load: float, **more: Any) -> Document:
    return {"name": name, "duration": duration, "load": load, **more}


def _bump(hour: Any, peak: float, width: float) -> Any:
    return np.exp(-(((hour - peak) / width) ** 2))


def furnace_week() -> Document:
    day, hour = np.divmod(np.arange(168), 24)
    demand = np.array([1.0, 1.1, 1.0, 1.15, 0.9, 0.55, 0.45])[day]
    sun = np.array([0.04, 0.02, 0.135, 0.03, 0.06, 0.085, 0.125])[day]
    wind = np.interp(np.arange(168), [0, 24, 48, 72, 96, 120, 167], [0, 0.004, 0.03, 0, 0.008, 0.012, 0.015])
    evening, morning, noon = _bump(hour, 19.5, 2.2), _bump(hour, 7.5, 1.8), _bump(hour, 13, 3.4)
    price = 0.096 + demand * (0.085 * evening + 0.045 * morning) - sun * noon - wind
    # A forecast that counts on wind or sun fails with the weather, and more often later in the week.
    deviation = (0.02 + 0.16 * demand * evening + 0.04 * morning + 0.7 * sun * noon + 2 * wind) * (
        1 + day / 12
    )
    return {
        "name": "Furnace week",
        "description": "Fourteen heats share one electric furnace for a week, and the order is fixed before "
        "the day-ahead prices are known. Up to twelve hours may turn out dearer; the prices are made up.",
        "timeline": {"start": "2026-05-04T00:00:00+02:00", "timezone": "Europe/Berlin", "currency": "EUR"},
        "horizon": 168,
        "uncertainty": {"gamma": 12},
        "price": price.round(4),
        "price_deviation": deviation.round(4),
        "closed": [*range(30, 34), *range(102, 108)],
        "jobs": [
            _job("Normalise gear blanks", 7, 620, deadline=48),
            _job("Carburise gears", 14, 840, after=["Normalise gear blanks"]),
            _job("Temper gears", 5, 260, after=["Carburise gears"], deadline=144),
            _job("Harden drive shafts", 6, 910, release=12),
            _job("Temper drive shafts", 6, 300, after=["Harden drive shafts"], deadline=120),
            _job("Anneal wire coils", 12, 540),
            _job("Stress-relieve frames", 9, 380, release=24, deadline=96),
            _job("Solution-treat valves", 5, 980, release=48),
            _job("Age valves", 10, 220, after=["Solution-treat valves"]),
            _job("Nitride crankshafts", 16, 340, release=56),
            _job("Harden press dies", 4, 1050, deadline=90),
            _job("Spheroidise bearing rings", 13, 470),
            _job("Braze heat exchangers", 4, 720, release=72, deadline=156),
            _job("Homogenise billets", 8, 880, release=96),
        ],
    }


def bakery_night() -> Document:
    hourly = [0.262, 0.231, 0.204, 0.183, 0.171, 0.176, 0.208, 0.271, 0.318]
    risk = [0.04, 0.03, 0.05, 0.16, 0.22, 0.09, 0.04, 0.07, 0.12]
    quarter = np.arange(32) / 4
    return {
        "name": "Bakery night",
        "description": "Eight batches share one deck oven between 22:00 and 06:00. The cheapest hours count "
        "on wind, and up to six quarter-hours may turn out dearer; the prices are made up.",
        "timeline": {
            "start": "2026-03-05T22:00:00+01:00",
            "slot_minutes": 15,
            "timezone": "Europe/Berlin",
            "currency": "EUR",
        },
        "horizon": 32,
        "uncertainty": {"gamma": 6},
        "price": np.interp(quarter, range(9), hourly).round(3),
        "price_deviation": np.interp(quarter, range(9), risk).round(3),
        "closed": [10],
        "jobs": [
            _job("Baguettes", 2, 64, release=12),
            _job("Croissants", 2, 32, release=20, deadline=30),
            _job("Fruit flans", 2, 20, after=["Sponge bases"]),
            _job("Pretzels", 1, 60, release=14),
            _job("Rye loaves", 5, 48, deadline=24),
            _job("Seeded tin loaves", 4, 40),
            _job("Sourdough", 4, 56, release=4),
            _job("Sponge bases", 3, 24, deadline=20),
        ],
    }


def kiln() -> Document:
    return {
        "name": "Kiln",
        "description": "Three firings in six slots, small enough to follow by hand: the order that is "
        "cheapest at the forecast is not the safest. The prices are made up.",
        "horizon": 6,
        "uncertainty": {"gamma": 1},
        "price": [1, 5, 2, 2, 2, 3],
        "price_deviation": [3, 0, 0, 0, 6, 1],
        "jobs": [_job("Bisque", 2, 2), _job("Glaze", 2, 3, after=["Bisque"]), _job("Tiles", 1, 5)],
    }


def thesis_15() -> Document:
    return generate(GeneratorOptions.parse({"size": 15})).document() | {
        "name": "Thesis, 15 jobs",
        "description": "Fifteen jobs whose costs depend on their start, drawn as in §5.5.1 of "
        "Rodríguez-Ballesteros' thesis. The prices are made up.",
    }


EXAMPLES = {
    "furnace-week": furnace_week,
    "bakery-night": bakery_night,
    "kiln": kiln,
    "thesis-15": thesis_15,
    "building-job": building_job,
    "factory-day": factory_day,
}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _compact(document: Document) -> str:
    """A line per key, and a line per job, resource or activity."""
    lines = []
    for key, value in _plain(document).items():
        text = json.dumps(value, ensure_ascii=False)
        if key in ("jobs", "resources", "activities"):
            text = "[\n" + ",\n".join(f"    {json.dumps(job, ensure_ascii=False)}" for job in value) + "\n  ]"
        lines.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def main() -> None:
    for name, make in EXAMPLES.items():
        text = _compact(parse_instance({"kind": "sequencing"} | make(), name).document())
        (FOLDER / f"{name}.json").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
