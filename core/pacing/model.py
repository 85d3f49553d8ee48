"""The pacing instance and its solution, after Immonen's problem (5). Units are joules, watts and seconds."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from core.errors import Mistake
from core.instances import Instance, Mistakes, Record
from core.instances.fields import Amount, Count, Name, Positive, repeated_names
from core.instances.record import shown

MOST_TASKS = 200
MOST_RESERVES = 50
MOST_REPETITIONS = 20_000


class Power(Record):
    min: Positive
    max: Positive


class Reserve(Record):
    """It regains `recovery` in each second of work, up to its `capacity`. Without `initial` it starts full."""

    name: Name
    capacity: Positive
    initial: Amount | None = None
    recovery: Amount

    @property
    def start(self) -> float:
        return self.capacity if self.initial is None else self.initial


class Task(Record):
    """Each of `count` repetitions takes `energy`, and `energy` × `drain` from each reserve named."""

    name: Name
    energy: Positive
    count: Count = 1
    drain: dict[Name, Amount] = Field(default_factory=dict)

    def takes(self, reserve: Reserve) -> float:
        return self.energy * self.drain.get(reserve.name, 0)


class Pacing(Instance):
    """`transitions[a][b]` is the time between task a and a following task b. Without any, there is none."""

    kind: Literal["pacing"] = "pacing"
    power: Power
    reserves: Annotated[tuple[Reserve, ...], Field(max_length=MOST_RESERVES)] = ()
    tasks: Annotated[tuple[Task, ...], Field(min_length=1, max_length=MOST_TASKS)]
    transitions: tuple[tuple[Amount, ...], ...] = ()

    @property
    def repetitions(self) -> int:
        return sum(task.count for task in self.tasks)

    def transition(self, before: int, after: int) -> float:
        return self.transitions[before][after] if self.transitions else 0.0

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if mistakes := [*self._reserve_mistakes(), *self._task_mistakes(), *self._transition_mistakes()]:
            raise Mistakes(mistakes)
        return self

    def _reserve_mistakes(self) -> Iterator[Mistake]:
        if self.power.min > self.power.max:
            yield Mistake(f"must not exceed the greatest power, {self.power.max:g}", ("power", "min"))
        yield from repeated_names(self.reserves, "reserves", "reserve")
        for index, reserve in enumerate(self.reserves):
            if reserve.start > reserve.capacity:
                cause = f"must not exceed the capacity, {reserve.capacity:g}"
                yield Mistake(cause, ("reserves", index, "initial"))

    def _task_mistakes(self) -> Iterator[Mistake]:
        yield from repeated_names(self.tasks, "tasks", "task")
        known = {reserve.name for reserve in self.reserves}
        for index, task in enumerate(self.tasks):
            for name in sorted(task.drain.keys() - known):
                yield Mistake(f"there is no reserve named {shown(name)}", ("tasks", index, "drain", name))
        if self.repetitions > MOST_REPETITIONS:
            most = max(range(len(self.tasks)), key=lambda index: self.tasks[index].count)
            cause = f"makes {self.repetitions:,} repetitions in all, but the limit is {MOST_REPETITIONS:,}"
            yield Mistake(cause, ("tasks", most, "count"))

    def _transition_mistakes(self) -> Iterator[Mistake]:
        size = len(self.tasks)
        if len(self.transitions) not in (0, size):
            yield Mistake(f"needs a row per task, {size}, but has {len(self.transitions)}", ("transitions",))
        for index, row in enumerate(self.transitions):
            if len(row) != size:
                yield Mistake(f"needs a value per task, {size}, but has {len(row)}", ("transitions", index))


class Pace(Record):
    """The task and the power of each repetition."""

    order: tuple[Name, ...]
    powers: tuple[float, ...]
