"""The project that New begins with."""

from core.instances import Calendar
from gui.local_time import from_midnight
from storage.records import Document


def starter() -> Document:
    """Working days from tomorrow, small enough to overwrite and complete enough to solve."""
    calendar = Calendar.office()

    def activity(name: str, days: int, people: int, *after: str) -> Document:
        mode = {"duration": days, "use": {"Team": people} if people else {}}
        return {"name": name, "modes": [mode], "after": list(after)}

    return {
        "kind": "project",
        "name": "New project",
        "description": "Replace these made-up activities and rates with your own.",
        "timeline": from_midnight(1)
        | {"slot_minutes": calendar.day_minutes, "currency": "EUR", "calendar": calendar.document()},
        "horizon": 260,
        "resources": [{"name": "Team", "unit": "people", "capacity": 3, "price": 50}],
        "activities": [
            activity("Design", 3, 2),
            activity("Build", 5, 2, "Design"),
            activity("Write the manual", 2, 2, "Design"),
            activity("Hand over", 0, 0, "Build", "Write the manual"),
        ],
    }
