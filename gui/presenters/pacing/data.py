"""The Data tab of pacing: tasks with their drains, reserves, transitions and power limits."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from core.errors import Path
from core.pacing.model import MOST_RESERVES, MOST_TASKS
from gui.editors.document import Document, listed, read, written
from gui.editors.form import FormPage
from gui.editors.notations import Number
from gui.editors.pages import RecordPage, TablePage, tool_row
from gui.editors.records import RecordSheet
from gui.editors.sheet import Cell, Column, Sheet, Values
from gui.editors.tab import DataTab, Section
from gui.shell.state import State
from gui.widgets.basics import Line, column, row
from storage.formats.pacing_sheet import JOULES, SECONDS, SHARES, WATTS

_ENERGY, _POWER = Number(units=JOULES), Number(units=WATTS)
_ORIGIN = "origin"


def _transition(document: Document, before: int | None, after: int | None) -> Any:
    return 0 if before is None or after is None else read(document, ("transitions", before, after)) or 0


class TaskSheet(RecordSheet):
    """While it is in this sheet, each record knows its first row, so that its transitions can follow it."""

    def __init__(self, document: Document) -> None:
        names = [read(each, ("name",)) for each in listed(document, "reserves")]
        for task in listed(document, "tasks"):  # An unknown reserve needs a column to be cleared in.
            names += drain if isinstance(drain := read(task, ("drain",)), dict) else ()
        meaning = "How much of the task's energy comes out of this reserve: 1 is all of it."
        columns = [
            Column("Name", ("name",), aliases=("task", "exercise"), width=20, grows=True),
            Column("Energy", ("energy",), _ENERGY, "J", "The work of one repetition."),
            Column("Repetitions", ("count",), Number(), aliases=("count", "reps")),
            *(
                Column(name, ("drain", name), Number(units=SHARES), "drain, J/J", meaning)
                for name in dict.fromkeys(name for name in names if isinstance(name, str))
            ),
        ]
        super().__init__(document, ("tasks",), columns, "task", {"energy": 100}, MOST_TASKS)

    def value(self, row: int, column: int) -> Any:
        value = super().value(row, column)
        return 1 if value is None and self.columns[column].path == ("count",) else value

    def _read(self, document: Document) -> list[Any]:
        return [written(task, (_ORIGIN,), at) for at, task in enumerate(super()._read(document))]

    def _holding(self, records: list[Any]) -> Document:
        origins = [record.get(_ORIGIN) for record in records]
        document = super()._holding([written(record, (_ORIGIN,), None) for record in records])
        if not document.get("transitions") or origins == list(range(self.rows)):
            return document
        return document | {"transitions": [[_transition(document, a, b) for b in origins] for a in origins]}


def reserve_sheet(document: Document) -> RecordSheet:
    columns = [
        Column("Name", ("name",), aliases=("reserve",), width=20, grows=True),
        Column("Capacity", ("capacity",), _ENERGY, "J", "The most it holds."),
        Column("Initial", ("initial",), _ENERGY, "J", "What it starts with. Empty for full."),
        Column("Recovery", ("recovery",), _POWER, "W", "What it regains in each second of work."),
    ]
    new = {"capacity": 1000, "recovery": 50}
    return RecordSheet(document, ("reserves",), columns, "reserve", new, MOST_RESERVES, _following)


def _following(document: Document, names: Mapping[str, str | None]) -> Document:
    def mended(task: Any) -> Any:
        if not isinstance(drain := read(task, ("drain",)), dict):
            return task
        renamed = {new: share for old, share in drain.items() if (new := names.get(old, old))}
        return written(task, ("drain",), renamed or None)

    return document | {"tasks": list(map(mended, listed(document, "tasks")))}


class TransitionSheet(Sheet):
    named_columns = False

    def __init__(self, document: Document) -> None:
        self._names = [str(read(task, ("name",)) or "") for task in listed(document, "tasks")]
        columns = [Column(f"To {name}", (), Number(0, SECONDS), "s") for name in self._names]
        none = [Column("No tasks yet", editable=False)]
        super().__init__(document, columns or none, len(columns), len(columns))

    def row_title(self, row: int) -> str:
        return f"From {self._names[row]}"

    def value(self, row: int, column: int) -> Any:
        return _transition(self.document, row, column)

    def with_values(self, values: Values, rows: int) -> Document:
        tasks = range(self.rows)
        matrix = [[values.get(b, {}).get(a, self.value(a, b)) or 0 for b in tasks] for a in tasks]
        return self.document | {"transitions": matrix}

    def locate(self, path: Path) -> Cell | None:
        if path[:1] != ("transitions",) or not self.rows:
            return None
        before, after, *_ = (min(int(step), self.rows - 1) for step in (*path[1:], 0, 0))
        return before, after


class TransitionPage(TablePage):
    def __init__(self, state: State) -> None:
        super().__init__(state, TransitionSheet, "Transitions")
        meaning = Line(role="muted")
        meaning.setText("The time between two repetitions. Reserves do not recover in it.")
        top = row(tool_row(self.table.paste_action, self.table.fill_action), meaning, grow=meaning)
        self.setLayout(column(top, self.remark, self.table, gap=4, grow=self.table))


class SettingsSheet(Sheet):
    def __init__(self, document: Document) -> None:
        columns = [
            Column("Name", ("name",), grows=True),
            Column("Description", ("description",), grows=True),
            Column(
                "Least power", ("power", "min"), _POWER, "W", "The slowest that a repetition may be done."
            ),
            Column("Greatest power", ("power", "max"), _POWER, "W", "A repetition takes its energy ÷ power."),
        ]
        super().__init__(document, columns, 1, 1)

    def place(self, row: int, column: int) -> str:
        return self.columns[column].title

    def value(self, row: int, column: int) -> Any:
        return read(self.document, self.columns[column].path)

    def with_values(self, values: Values, rows: int) -> Document:
        document = self.document
        for index, cells in values.items():
            document = written(document, self.columns[index].path, cells[0])
        return document

    def locate(self, path: Path) -> Cell | None:
        return next(((0, at) for at, field in enumerate(self.columns) if field.path == path), None)


_SECTIONS = (
    Section("Tasks", partial(RecordPage, make=TaskSheet, name="Tasks"), [TaskSheet]),
    Section("Reserves", partial(RecordPage, make=reserve_sheet, name="Reserves"), [reserve_sheet]),
    Section("Transitions", TransitionPage, [TransitionSheet]),
    Section("Settings", partial(FormPage, make=SettingsSheet), [SettingsSheet]),
)


def data_tab(state: State) -> DataTab:
    return DataTab(state, _SECTIONS)
