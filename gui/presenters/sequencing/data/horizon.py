"""The number of slots, and everything in a document that must follow it."""

from typing import Any

from gui.editors.document import Document, is_count, is_number, listed, read, written
from gui.editors.series import resized
from gui.presenters.sequencing.data.scenarios import within_horizon
from robust.sequencing.model import MOST_SLOTS

_SLOT_SERIES = ("price", "price_deviation", "start_deviation")
_SERIES_OF_RECORDS = {
    "jobs": ("start_costs", "running_costs", "start_deviations", "running_deviations"),
    "scenarios": ("price",),
}


def horizon_of(document: Document) -> int:
    """While the horizon is mistaken, the longest series stands in for it."""
    if is_count(horizon := read(document, ("horizon",)), MOST_SLOTS):
        return int(horizon)
    series = [listed(document, key) for key in _SLOT_SERIES]
    for name, keys in _SERIES_OF_RECORDS.items():
        series += [listed(record, key) for record in listed(document, name) for key in keys]
    return max(1, *map(len, series))


def with_horizon(document: Document, horizon: Any) -> Document:
    """A mistaken horizon is kept, and resizes nothing."""
    document = written(document, ("horizon",), horizon)
    if not is_count(horizon, MOST_SLOTS):
        return document
    document = _resized(document, _SLOT_SERIES, horizon)
    for name, keys in _SERIES_OF_RECORDS.items():
        if records := listed(document, name):
            document[name] = [_resized(record, keys, horizon) for record in records]
    closed = [slot for slot in listed(document, "closed") if not is_number(slot) or slot < horizon]
    return within_horizon(written(document, ("closed",), closed or None), horizon)


def _resized(record: Any, keys: tuple[str, ...], horizon: int) -> Any:
    for key in keys:
        if isinstance(series := read(record, (key,)), list):
            record = written(record, (key,), resized(series, horizon))
    return record
