"""The project instance and its solution.

One model covers the resource-constrained project scheduling problem and its multi-mode form, Macháček's
tariffs, budget (B) and quarter-hour limits (C_q), and Rodríguez-Ballesteros' time-dependent costs (c_kt) and
capacities (B_kt).
"""

from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, field_validator, model_serializer, model_validator

from core.errors import Mistake
from core.instances import Instance, Mistakes, Record
from core.instances.fields import (
    MOST_SLOTS,
    Amount,
    AmountSeries,
    Count,
    Flag,
    Name,
    Number,
    Series,
    Slot,
    Whole,
    repeated_names,
    wrong_length,
)
from core.instances.record import shown
from core.instances.uncertainty import Uncertainty

MOST_ACTIVITIES = 20_000
MOST_RESOURCES = 2_000
MOST_MODES = 100


class Window(Record):
    """A limit on use × hours in each aligned block of `slots` slots: one number, or one per block."""

    slots: Count
    limit: AmountSeries


class Resource(Record):
    """No `capacity` means unlimited. A consumable's capacity is a total for the project."""

    name: Name
    consumable: Flag = False
    capacity: AmountSeries | None = None
    price: Series = 0.0
    price_deviation: AmountSeries = 0.0
    window: Window | None = None
    unit: str = ""


class Mode(Record):
    duration: Slot
    use: dict[str, Amount] = Field(default_factory=dict)
    name: str = ""


class LinkType(StrEnum):
    """The predecessor's start or finish, then the successor's."""

    FS = "FS"
    SS = "SS"
    FF = "FF"
    SF = "SF"


class Link(Record):
    activity: Name
    link: LinkType = LinkType.FS
    lag: Whole = 0


class Activity(Record):
    """`deadline` is the latest finish and `pinned` a fixed start. `group` names the summary task above it."""

    name: Name
    modes: Annotated[tuple[Mode, ...], Field(min_length=1, max_length=MOST_MODES)]
    after: tuple[Link, ...] = ()
    release: Slot = 0
    deadline: Slot | None = None
    pinned: Slot | None = None
    group: str = ""

    @field_validator("after", mode="before")
    @classmethod
    def _bare_names(cls, links: Any) -> Any:
        if not isinstance(links, list | tuple):
            return links
        return [{"activity": link} if isinstance(link, str) else link for link in links]


class Weights(Record):
    makespan: Amount = 0.0
    cost: Amount = 0.0


class Project(Instance):
    kind: Literal["project"] = "project"
    horizon: Annotated[Count, Field(le=MOST_SLOTS)]
    budget: Number | None = None
    objective: Weights = Weights(makespan=1)
    uncertainty: Uncertainty = Uncertainty()
    resources: Annotated[tuple[Resource, ...], Field(max_length=MOST_RESOURCES)] = ()
    activities: Annotated[tuple[Activity, ...], Field(min_length=1, max_length=MOST_ACTIVITIES)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if mistakes := [
            *self._resource_mistakes(),
            *self._activity_mistakes(),
            *self.timeline_mistakes(self.horizon),
        ]:
            raise Mistakes(mistakes)
        return self

    def _resource_mistakes(self) -> Iterator[Mistake]:
        yield from repeated_names(self.resources, "resources", "resource")
        for index, resource in enumerate(self.resources):
            path = ("resources", index)
            if resource.consumable and isinstance(resource.capacity, tuple):
                yield Mistake(
                    "must be one number, since a consumable's capacity is a total", (*path, "capacity")
                )
                continue
            for key in ("capacity", "price", "price_deviation"):
                yield from wrong_length(getattr(resource, key), self.horizon, (*path, key))
            if (window := resource.window) and resource.consumable:
                yield Mistake("applies only to a renewable resource", (*path, "window"))
            elif window and isinstance(window.limit, tuple):
                blocks = -(-self.horizon // window.slots)
                if len(window.limit) != blocks:
                    cause = f"has {len(window.limit)} values, but the horizon has {blocks} blocks"
                    yield Mistake(cause, (*path, "window", "limit"))

    def _activity_mistakes(self) -> Iterator[Mistake]:
        yield from repeated_names(self.activities, "activities", "activity")
        activities, resources = ({part.name for part in parts} for parts in (self.activities, self.resources))
        for index, activity in enumerate(self.activities):
            for position, link in enumerate(activity.after):
                if link.activity not in activities:
                    cause = f"there is no activity named {shown(link.activity)}"
                    yield Mistake(cause, ("activities", index, "after", position))
            for number, mode in enumerate(activity.modes):
                for name in mode.use.keys() - resources:
                    cause = f"there is no resource named {shown(name)}"
                    yield Mistake(cause, ("activities", index, "modes", number, "use", name))


class Rise(Record):
    """A resource's price in one slot, raised by this share of its deviation."""

    resource: str
    slot: int
    share: float


class Flexible(Record):
    """A commitment to modes, a `deadline` and added finish-to-start `links`, timed once prices are known.

    `starts` is the cheapest timing in the worst `scenario`. Unless `exact`, time ran out: `worst_case` is then
    an upper limit, and the scenario the worst one found.
    """

    deadline: int
    links: tuple[tuple[str, str], ...]
    worst_case: float
    exact: bool
    scenario: tuple[Rise, ...]
    starts: dict[str, int]


class Schedule(Record):
    """Modes count from 1. `cost` is the worst case with these starts; with no risks it is `nominal_cost`."""

    starts: dict[str, int]
    modes: dict[str, int]
    makespan: int
    cost: float
    nominal_cost: float
    flexible: Flexible | None = None

    @model_serializer(mode="wrap")
    def _without_absent_parts(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in serialise(self).items() if value is not None}
