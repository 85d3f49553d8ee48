"""The number of slots, and the series of the resources, which must follow it."""

from typing import Any

from core.project.model import MOST_SLOTS
from gui.editors.document import Document, is_count, listed, read, written
from gui.editors.series import resized

SERIES = (("capacity",), ("price",), ("price_deviation",))
LIMIT = ("window", "limit")


def horizon_of(document: Document) -> int:
    """While the horizon is mistaken, the longest series stands in for it."""
    if is_count(horizon := document.get("horizon", 0), MOST_SLOTS):
        return int(horizon)
    return max([1, *(len(listed(each, *path)) for each in listed(document, "resources") for path in SERIES)])


def window_slots(resource: Any) -> int:
    """Zero without a window, or with a mistaken one."""
    return int(slots) if is_count(slots := read(resource, ("window", "slots")), MOST_SLOTS) else 0


def with_horizon(document: Document, horizon: Any) -> Document:
    """A mistaken horizon is kept, and resizes nothing."""
    document = written(document, ("horizon",), horizon)
    if is_count(horizon, MOST_SLOTS) and (resources := listed(document, "resources")):
        document["resources"] = [fitted(resource, int(horizon)) for resource in resources]
    return document


def fitted(resource: Any, horizon: int) -> Any:
    lengths: dict[tuple[str, ...], int] = dict.fromkeys(SERIES, horizon)
    if slots := window_slots(resource):
        lengths[LIMIT] = -(-horizon // slots)
    for path, count in lengths.items():
        if series := listed(resource, *path):
            resource = written(resource, path, resized(series, count))
    return resource
