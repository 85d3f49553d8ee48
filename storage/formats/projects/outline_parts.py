"""What a planner's file says, whichever program wrote it. Lengths are working minutes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from core.instances import Calendar
from core.instances.record import shown
from core.project.model import LinkType

When = datetime | float
"""A time, on the local clock unless it is aware, or working minutes after the project's start."""


@dataclass(frozen=True)
class Dependency:
    """`task` is the predecessor's id."""

    task: str
    link: LinkType = LinkType.FS
    lag: float = 0


@dataclass
class Task:
    """A task that is another's `parent` is a summary. `use` has units by resource id.

    `stated` are the file's own start and finish, which are only compared. `remark` says why they may differ.
    A task that has `started` keeps its `start_on` whatever its links say.
    """

    id: str
    name: str
    minutes: float = 0
    parent: str | None = None
    after: list[Dependency] = field(default_factory=list)
    use: dict[str, float] = field(default_factory=dict)
    start_from: When | None = None
    start_by: When | None = None
    start_on: When | None = None
    finish_from: When | None = None
    finish_by: When | None = None
    finish_on: When | None = None
    started: bool = False
    stated: tuple[datetime, datetime] | None = None
    remark: str = ""


@dataclass
class Supply:
    """A resource. Its `rate` is per unit and hour or, for a consumable, per unit."""

    id: str
    name: str
    capacity: float | None = None
    rate: float = 0
    consumable: bool = False
    unit: str = ""


@dataclass
class Outline:
    """No `calendar` means work around the clock. Slots will divide `slot_minutes`, if that is given.

    With `soft_dates`, deadlines and fixed dates give way to levelling, so that there is surely a plan.
    """

    name: str
    tasks: list[Task] = field(default_factory=list)
    resources: list[Supply] = field(default_factory=list)
    calendar: Calendar | None = None
    start: datetime | None = None
    timezone: str | None = None
    currency: str | None = None
    slot_minutes: int | None = None
    source: str = ""
    soft_dates: bool = False

    def charge(self, task: Task, name: str, amount: float) -> None:
        """Adds a sum of money to a task, as a consumable that costs 1 a unit."""
        if amount > 0:
            key = f"cost:{name}"
            if all(supply.id != key for supply in self.resources):
                self.resources.append(Supply(key, name, rate=1, consumable=True, unit=self.currency or ""))
            task.use[key] = task.use.get(key, 0) + amount


def list_in(notes: list[str], what: str, names: Iterable[str]) -> None:
    """Adds one sentence about all these names, if there are any."""
    if quoted := [shown(name) for name in dict.fromkeys(names)]:
        more = f" and {len(quoted) - 25:,} more" if len(quoted) > 25 else ""
        notes.append(f"{what}: {', '.join(quoted[:25])}{more}.")


class Remarks:
    """Collects the names that each sentence is about, so that it is said once."""

    def __init__(self) -> None:
        self._names: dict[tuple[int, str], tuple[list[str], list[str]]] = {}

    def add(self, notes: list[str], what: str, name: str) -> None:
        self._names.setdefault((id(notes), what), (notes, []))[1].append(name)

    def write(self) -> None:
        for (_, what), (notes, names) in self._names.items():
            list_in(notes, what, names)
        self._names.clear()
