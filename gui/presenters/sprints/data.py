"""The Data tab of a sprints instance."""

from functools import partial
from typing import Any

from core.errors import Path
from core.instances.calendar import DAY_MINUTES
from core.sprints.model import Preferences
from gui.editors.document import Document, is_number, written
from gui.editors.form import FormPage
from gui.editors.notations import Flag, Notation, Number, Time
from gui.editors.pages import RecordPage
from gui.editors.records import RecordSheet
from gui.editors.settings import Settings, start_zone
from gui.editors.sheet import Column
from gui.editors.tab import DataTab, Section
from gui.local_time import from_midnight
from gui.shell.state import State

_MOST_ROWS = 100_000
_LENGTH = ("timeline", "slot_minutes")


def activity_sheet(document: Document) -> RecordSheet:
    columns = [
        Column(
            "Name",
            ("name",),
            help="Each activity needs its own name.",
            aliases=("activity", "task"),
            width=30,
            grows=True,
        ),
        Column(
            "Duration",
            ("duration",),
            Number(),
            help="In the unit of the capacity, such as hours or points. An activity is never split.",
            aliases=("effort", "estimate", "hours", "points"),
        ),
        Column(
            "Deadline",
            ("deadline",),
            Number(),
            "sprint",
            "The last sprint allowed, counted from 0. Empty for none.",
            ("due", "last sprint"),
            14,
        ),
    ]
    new = {"duration": 1}
    return RecordSheet(document, ("activities",), columns, "activity", new, _MOST_ROWS, plural="activities")


class PreferenceSheet(Settings):
    def __init__(self, document: Document) -> None:
        def wish(title: str, key: str, meaning: str) -> Column:
            return Column(title, ("preferences", key), Number(), help=meaning)

        columns = [
            wish("I like to work for", "work", "sprints in a row,"),
            wish("and then to rest for", "rest", "sprints. With 0, I want no breaks."),
            wish("I like to finish", "deadline_buffer", "sprints before a deadline, and no earlier."),
            wish("I like to keep", "spare", "of each sprint's capacity free, for surprises."),
        ]
        super().__init__(document, columns)

    def default(self, path: Path) -> Any:
        return getattr(Preferences(), str(path[-1]))


class SettingsSheet(Settings):
    def __init__(self, document: Document) -> None:
        timed = document.get("timeline") is not None

        def timing(title: str, key: str, notation: Notation, meaning: str, unit: str = "") -> Column:
            return Column(title, ("timeline", key), notation, unit, meaning, editable=timed)

        columns = [
            Column("Name", ("name",), grows=True),
            Column("Description", ("description",), grows=True),
            Column("Sprints", ("sprints",), Number(), help="How many there are, rests included."),
            Column(
                "Capacity", ("capacity",), Number(), help="The most that a sprint holds: hours or points."
            ),
            Column("Least fill", ("min_fill",), Number(), help="A sprint with less is not worth starting."),
            Column("Real dates", ("timeline",), Flag(), help="Dates on the board and in calendar exports."),
            timing("Start", "start", Time(start_zone(document)), "When sprint 0 begins."),
            timing("Sprint length", "slot_minutes", Number(), "Deadlines keep their numbers.", "days"),
            timing("Time zone", "timezone", Notation(), "Such as Europe/Berlin."),
        ]
        super().__init__(document, columns)

    def default(self, path: Path) -> Any:
        return 0 if path == ("min_fill",) else super().default(path)

    def value(self, row: int, column: int) -> Any:
        value = super().value(row, column)
        return value / DAY_MINUTES if self.columns[column].path == _LENGTH and is_number(value) else value

    def with_setting(self, document: Document, path: Path, value: Any) -> Document:
        if path == ("timeline",) and value:
            return written(document, path, from_midnight() | {"slot_minutes": DAY_MINUTES})
        if path == _LENGTH and is_number(value):
            value = round(value * DAY_MINUTES, 6)
        return super().with_setting(document, path, value)


_SECTIONS = (
    Section("Activities", partial(RecordPage, make=activity_sheet, name="Activities"), [activity_sheet]),
    Section("Preferences", partial(FormPage, make=PreferenceSheet), [PreferenceSheet]),
    Section("Settings", partial(FormPage, make=SettingsSheet), [SettingsSheet]),
)


def data_tab(state: State) -> DataTab:
    return DataTab(state, _SECTIONS)
