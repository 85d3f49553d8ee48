"""A charging instance and its plan. Times are real numbers, and energy is rate times time."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, PlainSerializer, PlainValidator, TypeAdapter, model_validator

from core.errors import Mistake
from core.instances import Instance, Mistakes, Record
from core.instances.fields import Amount, Name, Number, Positive, repeated_names

MOST_JOBS = 2_000
MOST_STEPS = 3_000


class Job(Record):
    """Runs without a pause, and costs `weight` times its completion time plus `constant`."""

    name: Name
    energy: Positive
    min_rate: Amount = 0.0
    max_rate: Positive
    release: Amount = 0.0
    deadline: Amount
    weight: Amount = 1.0
    constant: Number = 0.0

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        mistakes = []
        if self.min_rate > self.max_rate:
            mistakes.append(Mistake(f"must not be above max_rate, which is {self.max_rate:g}", ("min_rate",)))
        if self.deadline <= self.release:
            mistakes.append(Mistake(f"must be after the release, which is {self.release:g}", ("deadline",)))
        if mistakes:
            raise Mistakes(mistakes)
        return self


class Step(Record):
    """The capacity from a time until the next step."""

    model_config = ConfigDict(serialize_by_alias=True)

    start: Amount = Field(alias="from")
    capacity: Amount


_AMOUNT: TypeAdapter[float] = TypeAdapter(Amount)
_STEPS: TypeAdapter[tuple[Step, ...]] = TypeAdapter(
    Annotated[tuple[Step, ...], Field(min_length=1, max_length=MOST_STEPS)]
)


def _capacity(value: Any) -> Any:
    return (_STEPS if isinstance(value, list | tuple) else _AMOUNT).validate_python(value)


def _plain(capacity: float | tuple[Step, ...]) -> Any:
    return [step.document() for step in capacity] if isinstance(capacity, tuple) else capacity


class Charging(Instance):
    kind: Literal["charging"] = "charging"
    capacity: Annotated[float | tuple[Step, ...], PlainValidator(_capacity), PlainSerializer(_plain)]
    jobs: tuple[Job, ...] = Field(min_length=1, max_length=MOST_JOBS)

    @property
    def steps(self) -> list[tuple[float, float]]:
        """Pairs of a time and the capacity from then on. The first time is 0."""
        if isinstance(self.capacity, tuple):
            return [(step.start, step.capacity) for step in self.capacity]
        return [(0.0, self.capacity)]

    @property
    def horizon(self) -> float:
        return max(job.deadline for job in self.jobs)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if mistakes := list(self._mistakes()):
            raise Mistakes(mistakes)
        return self

    def _mistakes(self) -> Iterator[Mistake]:
        yield from repeated_names(self.jobs, "jobs", "job")
        yield from self.timeline_mistakes(int(self.horizon) + 1)
        times = [time for time, _ in self.steps]
        if times[0]:
            yield Mistake("must be 0 in the first step", ("capacity", 0, "from"))
        for index, (before, time) in enumerate(pairwise(times), 1):
            if time <= before:
                yield Mistake(f"must be after the step before, at {before:g}", ("capacity", index, "from"))


class ChargingPlan(Record):
    """Each job has a rate for every interval between two neighbouring `times`."""

    times: tuple[float, ...]
    rates: dict[str, tuple[float, ...]]
    completions: dict[str, float]
