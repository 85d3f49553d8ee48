"""The depot that New begins with."""

from gui.local_time import from_midnight
from storage.records import Document


def starter() -> Document:
    """One night, small enough to overwrite and complete enough to solve."""

    def van(name: str, energy: float, arrival: float, departure: float) -> Document:
        return {"name": name, "energy": energy, "max_rate": 22, "release": arrival, "deadline": departure}

    timeline = from_midnight()
    return {
        "kind": "charging",
        "name": "New depot",
        "description": "Replace these made-up vehicles and the capacity with your own.",
        "timeline": timeline | {"start": timeline["start"].replace("T00:", "T16:")},
        "capacity": 30,
        "jobs": [van("Van 1", 60, 0.5, 14), van("Van 2", 45, 1, 15), van("Van 3", 30, 2, 8)],
    }
