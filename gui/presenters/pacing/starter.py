"""The workout that New begins with."""

from storage.records import Document


def starter() -> Document:
    return {
        "kind": "pacing",
        "name": "New workout",
        "description": "Replace these made-up tasks and reserves with your own.",
        "power": {"min": 20, "max": 200},
        "reserves": [
            {"name": "Legs", "capacity": 1200, "recovery": 70},
            {"name": "Arms", "capacity": 500, "recovery": 50},
        ],
        "tasks": [
            {"name": "Lunge", "energy": 350, "count": 8, "drain": {"Legs": 1}},
            {"name": "Dip", "energy": 280, "count": 6, "drain": {"Legs": 0.1, "Arms": 1}},
        ],
        "transitions": [[0.5, 3], [3, 0.5]],
    }
