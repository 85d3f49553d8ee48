"""Slots, amounts and names as the reasons for infeasibility put them."""

from collections.abc import Iterable
from typing import Any

_MOST_NAMED = 6


def when(instance: Any, slot: int) -> str:
    """For an instance with a horizon."""
    if instance.timeline is None or not 0 <= slot <= instance.horizon:
        return f"slot {slot}"
    return f"{instance.timeline.time(slot):%a %Y-%m-%d %H:%M} (slot {slot})"


def slots(count: int) -> str:
    return f"{count} slot{'s' * (count != 1)}"


def amount(value: float) -> str:
    return f"{value + 0.0:,.10g}"


def quoted_names(names: Iterable[str], last_joint: str = " and ") -> str:
    words = [f'"{name}"' for name in names]
    if len(words) > _MOST_NAMED:
        words[_MOST_NAMED - 2 : -1] = [f"{len(words) - _MOST_NAMED + 1} more"]
    return last_joint.join(filter(None, [", ".join(words[:-1]), words[-1]]))
