"""The keys that every instance file has."""

from collections.abc import Iterator
from typing import Any, ClassVar

from pydantic import field_validator

from core.errors import Mistake
from core.instances.fields import Count, Name, Text
from core.instances.record import Record
from core.instances.timeline import Timeline

FORMAT = 1


class Instance(Record):
    NOTES: ClassVar[frozenset[str]] = frozenset({"name", "description", "scenarios"})
    """The keys, of any kind, that no plan depends on."""

    format: Count = FORMAT
    kind: str
    name: Name
    description: Text = ""
    timeline: Timeline | None = None

    @field_validator("format")
    @classmethod
    def _readable(cls, version: int) -> int:
        if version > FORMAT:
            raise ValueError(f"is {version}, but this Ballast reads up to {FORMAT}; it needs a newer release")
        return version

    @property
    def hours(self) -> float:
        """The length of a slot, so that a load in kW times a price per kWh is money."""
        return self.timeline.hours if self.timeline else 1.0

    def timeline_mistakes(self, horizon: int) -> Iterator[Mistake]:
        try:
            if self.timeline:
                self.timeline.time(horizon)
        except OverflowError:
            yield Mistake("puts the horizon outside the years 1 to 9999", ("timeline",))

    def document(self) -> dict[str, Any]:
        """The instance as its file holds it, without the keys left at their defaults."""
        return {"format": self.format, "kind": self.kind} | self.model_dump(
            mode="json", exclude_defaults=True
        )
