"""The instance that New begins with."""

from storage.records import Document


def starter() -> Document:
    """Small enough to overwrite and complete enough to solve."""
    return {
        "kind": "sprints",
        "name": "New sprints",
        "description": "Replace these made-up activities with your own. A sprint is a day of eight hours.",
        "sprints": 14,
        "capacity": 8,
        "preferences": {"work": 2, "rest": 1, "deadline_buffer": 1, "spare": 1},
        "activities": [
            {"name": "Read", "duration": 3},
            {"name": "Outline", "duration": 2, "deadline": 3},
            {"name": "Write", "duration": 6, "deadline": 6},
            {"name": "Make slides", "duration": 4},
            {"name": "Tidy up", "duration": 1},
        ],
    }
