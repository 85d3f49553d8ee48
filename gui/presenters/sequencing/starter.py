"""The instance that New begins with."""

from gui.local_time import from_midnight
from storage.records import Document


def starter() -> Document:
    """Tomorrow by the hour, small enough to overwrite and complete enough to solve."""
    return {
        "kind": "sequencing",
        "name": "New schedule",
        "description": "Replace these made-up jobs and prices with your own.",
        "timeline": from_midnight(1) | {"slot_minutes": 60, "currency": "EUR"},
        "horizon": 24,
        "uncertainty": {"gamma": 2},
        "price": [0.15] * 7 + [0.3] * 4 + [0.12] * 5 + [0.35] * 5 + [0.2] * 3,
        "price_deviation": [0.03] * 7 + [0.05] * 4 + [0.15] * 5 + [0.1] * 5 + [0.03] * 3,
        "jobs": [
            {"name": "Job 1", "duration": 3, "load": 40},
            {"name": "Job 2", "duration": 2, "load": 25},
            {"name": "Job 3", "duration": 4, "load": 10},
        ],
    }
