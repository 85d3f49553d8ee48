"""Slots, dates and names as the messages about a project put them."""

from collections.abc import Iterable

from core.project.model import Project

_MOST_NAMED = 6


def when(instance: Project, slot: int) -> str:
    if instance.timeline is None or not 0 <= slot <= instance.horizon:
        return f"slot {slot}"
    return f"{instance.timeline.time(slot):%a %Y-%m-%d %H:%M} (slot {slot})"


def slots(count: int) -> str:
    return f"{count} slot{'s' * (count != 1)}"


def amount(value: float) -> str:
    return f"{value + 0.0:,.10g}"


def named(instance: Project, activities: Iterable[int], last_joint: str = " and ") -> str:
    words = [f'"{instance.activities[activity].name}"' for activity in activities]
    if len(words) > _MOST_NAMED:
        words[_MOST_NAMED - 2 : -1] = [f"{len(words) - _MOST_NAMED + 1} more"]
    return last_joint.join(filter(None, [", ".join(words[:-1]), words[-1]]))
