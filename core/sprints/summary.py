"""Sprint plans in their owner's words. Importing this loads no solver."""

from collections.abc import Sequence
from datetime import timedelta
from functools import partial
from typing import NamedTuple

from core.instances.calendar import DAY_MINUTES
from core.sprints.check import objectives
from core.sprints.model import Activity, SprintPlan, Sprints
from core.summary import Figure, Note, Objective, Row, Summary
from core.wording import counted, moment

TITLES = ("Last sprint", "Sprints used", "Rhythm miss", "Buffer miss", "Spare miss")


class Box(NamedTuple):
    """A used sprint, with its longest activity first."""

    number: int
    activities: Sequence[Activity]
    underfilled: bool

    @property
    def fill(self) -> float:
        return sum(activity.duration for activity in self.activities)


def boxes(instance: Sprints, plan: SprintPlan) -> list[Box]:
    held: dict[int, list[Activity]] = {}
    for activity in sorted(instance.activities, key=lambda each: -each.duration):
        held.setdefault(plan.sprint[activity.name], []).append(activity)
    underfilled = set(plan.underfilled)
    return [Box(number, held[number], number in underfilled) for number in sorted(held)]


def amount(value: float) -> str:
    return f"{value:,.4g}" if abs(value) < 1000 else f"{value:,.0f}"


def objective_text(instance: Sprints, value: float) -> str:
    return amount(round(value, 9))


def on_the_clock(instance: Sprints, sprint: int) -> float:
    """The slot at which a sprint begins. Those of whole days keep their time of day when the clocks change."""
    if (timeline := instance.timeline) is None or timeline.calendar or timeline.slot_minutes % DAY_MINUTES:
        return sprint
    return timeline.slot(timeline.time(0) + timedelta(minutes=timeline.slot_minutes * sprint))


def begins(instance: Sprints, sprint: int) -> str:
    """When a sprint begins, or nothing without a timeline."""
    if (timeline := instance.timeline) is None:
        return ""
    if timeline.slot_minutes < DAY_MINUTES:
        return moment(sprint, timeline)
    day = timeline.time(on_the_clock(instance, sprint))
    return f"{day:%a} {day.day} {day:%b}"


def meanings(instance: Sprints) -> tuple[str, ...]:
    """What each objective measures, given the preferences."""
    wishes = instance.preferences
    rhythm = f"working for {counted(wishes.work, 'sprint')}, then resting for {wishes.rest}"
    return (
        "the sprint in which the work ends, counted from 0",
        "the sprints that hold any work",
        f"sprints out of step with {rhythm if wishes.rest else 'working without a rest'}",
        f"squared distances from finishing {counted(wishes.deadline_buffer, 'sprint')} before each deadline",
        f"squared distances from leaving {amount(wishes.spare)} free in each used sprint",
    )


def front_objectives(instance: Sprints) -> tuple[Objective, ...]:
    return tuple(Objective(title, partial(objective_text, instance)) for title in TITLES)


def figures(instance: Sprints, plan: SprintPlan) -> tuple[Figure, ...]:
    parts = zip(TITLES, meanings(instance), objectives(instance, plan), strict=True)
    return tuple(Figure(title, objective_text(instance, value), why, value) for title, why, value in parts)


def notes(instance: Sprints, plan: SprintPlan) -> tuple[Note, ...]:
    lines = tuple(
        f"Sprint {box.number} holds {amount(box.fill)}, less than the least fill of {amount(instance.min_fill)}."
        for box in boxes(instance, plan)
        if box.underfilled
    )
    return (Note("Underfilled", lines),) if lines else ()


def summarise(instance: Sprints, plan: SprintPlan) -> Summary:
    used = boxes(instance, plan)
    span = used[-1].number + 1
    rows = tuple(
        Row(
            (
                f"{box.number} {begins(instance, box.number)}".strip(),
                f"{amount(box.fill)} of {amount(instance.capacity)}",
                ", ".join(activity.name for activity in box.activities),
            ),
            (box.number / span, (box.number + 1) / span),
        )
        for box in used
    )
    columns, axis = ("Sprint", "Fill", "Activities"), ("sprint 0", f"sprint {span - 1}")
    return Summary(figures(instance, plan), "The sprints", columns, rows, axis, notes(instance, plan))
