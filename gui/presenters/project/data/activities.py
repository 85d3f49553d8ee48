"""The tables of activities, of their modes and of their links."""

from typing import Any

from core.errors import InputError, Path
from core.instances.record import shown
from core.project.model import MOST_ACTIVITIES, LinkType
from gui.editors.document import Document, listed, read, timeline_of
from gui.editors.notations import Length, Moment, Notation, Number
from gui.editors.parts import PartSheet
from gui.editors.records import RecordSheet
from gui.editors.sheet import Column
from gui.presenters.project.links import Predecessors, spelled_out

_ACTIVITIES = ("activities",)


def _duration(document: Document, mode: Path) -> Column:
    length = Length(timeline_of(document))
    return Column("Duration", (*mode, "duration"), length, length.unit, "Zero makes a milestone.", width=6)


def _uses(document: Document, mode: Path) -> list[Column]:
    """A column for each resource, and for any unknown one that is used, so that it can be cleared."""
    units = {read(each, ("name",)): read(each, ("unit",)) for each in listed(document, "resources")}
    for activity in listed(document, *_ACTIVITIES):
        for each in listed(activity, "modes"):
            for name in use if isinstance(use := read(each, ("use",)), dict) else ():
                units.setdefault(name, "")
    meaning = "How much it needs while it runs or, of a consumable, in all."
    return [
        Column(name, (*mode, "use", name), Number(), str(unit or ""), meaning, width=5)
        for name, unit in units.items()
        if isinstance(name, str)
    ]


def activity_sheet(document: Document) -> RecordSheet:
    timeline, first = timeline_of(document), ("modes", 0)
    length, start, finish = Length(timeline), Moment(timeline), Moment(timeline, ending=True)
    when, wide = (str(timeline.zone), 15) if timeline else ("slot", 8)
    names = {str(read(each, ("name",))) for each in listed(document, *_ACTIVITIES)}
    example = f"like Dig SS+{length.with_unit(2)}"
    columns = [
        Column("Name", ("name",), aliases=("activity", "task", "task name"), width=20, grows=True),
        _duration(document, first),
        Column(
            "Predecessors",
            ("after",),
            Predecessors(length, names),
            example,
            "Names with commas between them. FS (finish to start), SS, FF or SF and a lag may follow each.",
            width=26,
            grows=True,
        ),
        *_uses(document, first),
        Column("Group", ("group",), help="The phase or summary task that it belongs to."),
        Column("Release", ("release",), start, when, "The earliest start.", ("earliest start",), wide),
        Column("Deadline", ("deadline",), finish, when, "The latest finish.", ("latest finish", "due"), wide),
        Column("Pinned", ("pinned",), start, when, "A start that the solver must keep.", width=wide),
    ]
    new = {"modes": [{"duration": 1}]}
    return RecordSheet(document, _ACTIVITIES, columns, "activity", new, MOST_ACTIVITIES, plural="activities")


def mode_sheet(document: Document) -> PartSheet:
    meaning = "Duplicate a row to give an activity another way of being done. The solver picks one."
    columns = [
        Column("Activity", help=meaning, width=20, grows=True),
        Column("Mode", ("name",), help="A name for this way of doing it.", width=14),
        _duration(document, ()),
        *_uses(document, ()),
    ]
    return PartSheet(document, _ACTIVITIES, "modes", columns, "mode", {"duration": 1}, required=True)


class _Type(Notation):
    def show(self, value: Any) -> str:
        return super().show(value) or LinkType.FS

    def parse(self, text: str, mark: str | None) -> Any:
        if text.upper() not in list(LinkType):
            raise InputError(f"must be FS, SS, FF or SF, not {shown(text)}")
        return text.upper()


class LinkSheet(PartSheet):
    def __init__(self, document: Document) -> None:
        length = Length(timeline_of(document))
        types = "The predecessor's finish (F) or start (S), then the activity's."
        columns = [
            Column("Activity", help="The one that waits.", aliases=("successor",), width=20, grows=True),
            Column("Predecessor", ("activity",), help="The one that it waits for.", width=20, grows=True),
            Column("Type", ("link",), _Type(), "FS, SS, FF or SF", types),
            Column("Lag", ("lag",), length, length.unit, "The least wait. A negative one is an overlap."),
        ]
        super().__init__(document, _ACTIVITIES, "after", columns, "link", {})

    def spelled_out(self, entry: Any) -> Any:
        return spelled_out(entry)
