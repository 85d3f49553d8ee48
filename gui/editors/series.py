"""A series in a document: absent for zero, one number for all slots, or a value per slot."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from core.arrays import Floats
from gui.editors.document import is_number


def value_at(series: Any, slot: int, absent: Any = 0) -> Any:
    if isinstance(series, list):
        return series[slot] if slot < len(series) else None
    return absent if series is None else series


def with_values(series: Any, values: Mapping[int, Any], horizon: int, absent: Any = 0) -> Any:
    """The series with some slots changed. It is a list only while its slots differ.

    `absent` is what a missing series has in each slot: None for a limit, where zero is not the same as none.
    """
    if all(value_at(series, slot, absent) == value for slot, value in values.items()):
        return series
    slots = list(resized(series if isinstance(series, list) else [value_at(series, 0, absent)], horizon))
    for slot, value in values.items():
        slots[slot] = value
    if slots.count(absent) == horizon:
        return None
    return slots[0] if is_number(slots[0]) and slots.count(slots[0]) == horizon else slots


def resized(series: Any, horizon: int) -> Any:
    """New slots repeat the last value."""
    if not isinstance(series, list) or len(series) == horizon:
        return series
    return series[:horizon] + (series[-1:] or [None]) * (horizon - len(series))


def drawable(series: Any, horizon: int) -> Floats:
    """A value per slot, with NaN for whatever is not a number."""
    if not isinstance(series, list):
        return np.broadcast_to(_drawable(value_at(series, 0)), horizon)
    values = np.full(horizon, np.nan)
    values[: len(series)] = [_drawable(value) for value in series[:horizon]]
    return values


def _drawable(value: Any) -> float:
    return float(value) if is_number(value) and abs(value) < 1e100 else np.nan
