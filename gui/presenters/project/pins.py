"""The pinned starts of a project's document."""

from collections.abc import Mapping

from gui.editors.document import Document, is_number, listed, read, written


def pins_of(document: Document, horizon: int) -> dict[str, int]:
    """Those that can be drawn: the document may hold mistakes."""
    found = ((read(each, ("name",)), read(each, ("pinned",))) for each in listed(document, "activities"))
    return {str(name): int(slot) for name, slot in found if is_number(slot) and 0 <= slot <= horizon}


def with_pins(document: Document, pins: Mapping[str, int | None]) -> Document:
    """None unpins."""
    activities = [
        written(each, ("pinned",), pins[name]) if (name := str(read(each, ("name",)))) in pins else each
        for each in listed(document, "activities")
    ]
    return document | {"activities": activities}
