"""A person's activities, the time boxes they go into, and a plan for them. Sprints count from 0."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from core.errors import Mistake
from core.instances import Instance, Mistakes, Record
from core.instances.fields import Amount, Count, Name, Positive, Slot, repeated_names

OBJECTIVES = ("length", "count", "rhythm", "deadline_buffer", "spare")
MOST_SPRINTS = 100_000
MOST_ACTIVITIES = 10_000


class Preferences(Record):
    """`work` sprints in a row, then `rest` empty ones; finishing `deadline_buffer` sprints before each
    deadline; and `spare` capacity left in each used sprint."""

    work: Count = Field(5, le=MOST_SPRINTS)
    rest: Slot = Field(2, le=MOST_SPRINTS)
    deadline_buffer: Slot = Field(0, le=MOST_SPRINTS)
    spare: Amount = 0


class Activity(Record):
    """`deadline` is the last sprint allowed."""

    name: Name
    duration: Positive
    deadline: Slot | None = Field(None, le=MOST_SPRINTS)


class Sprints(Instance):
    """A used sprint holds at most `capacity`, and should hold at least `min_fill`."""

    kind: Literal["sprints"] = "sprints"
    sprints: Count = Field(le=MOST_SPRINTS)
    capacity: Positive
    min_fill: Amount = 0
    preferences: Preferences = Preferences()
    activities: tuple[Activity, ...] = Field(min_length=1, max_length=MOST_ACTIVITIES)

    @property
    def rounding(self) -> float:
        """How far a fill may pass its limits, so that 0.1 and 0.2 fit into 0.3."""
        return 1e-9 * self.capacity

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if mistakes := list(self._mistakes()):
            raise Mistakes(mistakes)
        return self

    def _mistakes(self) -> Iterator[Mistake]:
        yield from self.timeline_mistakes(self.sprints)
        yield from repeated_names(self.activities, "activities", "activity")
        for path, value in (("min_fill",), self.min_fill), (("preferences", "spare"), self.preferences.spare):
            if value > self.capacity:
                yield Mistake(f"is {value:g}, more than the capacity of {self.capacity:g}", path)


class SprintPlan(Record):
    """Each activity's sprint, by name. `underfilled` lists the used sprints that hold less than `min_fill`."""

    sprint: dict[str, int]
    underfilled: tuple[int, ...] = ()
