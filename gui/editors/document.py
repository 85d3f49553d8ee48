"""Reading and changing a document that may hold mistakes. A change copies only what lies on its path."""

from typing import Any

from core.errors import InputError, Path
from core.instances import Timeline

Document = dict[str, Any]


def read(value: Any, path: Path) -> Any:
    """What is at `path`, or None."""
    for step in path:
        if isinstance(value, dict):
            value = value.get(step)
        elif isinstance(value, list) and isinstance(step, int) and step < len(value):
            value = value[step]
        else:
            return None
    return value


def listed(value: Any, *path: str | int) -> list[Any]:
    found = read(value, path)
    return found if isinstance(found, list) else []


def written(holder: Any, path: Path, value: Any) -> Any:
    """A copy with `value` at `path`. None removes a key."""
    if not path:
        return value
    step, inner = path[0], written(read(holder, path[:1]), path[1:], value)
    if isinstance(step, int):
        return [*listed(holder)[:step], inner, *listed(holder)[step + 1 :]]
    changed = {**(holder if isinstance(holder, dict) else {}), step: inner}
    if inner is None:
        del changed[step]
    return changed


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def is_count(value: Any, most: int) -> bool:
    return is_number(value) and 1 <= value <= most and value == int(value)


def timeline_of(document: Document) -> Timeline | None:
    """A timeline with mistakes counts as none."""
    try:
        return Timeline.parse(document["timeline"]) if document.get("timeline") else None
    except InputError:
        return None
