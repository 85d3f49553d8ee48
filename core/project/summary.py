"""Schedules in the planner's words. Importing this loads no solver."""

from functools import partial
from typing import NamedTuple

from core.project.model import Activity, Mode, Project, Schedule
from core.summary import Figure, Objective, Row, Summary
from core.wording import counted, currency, ending, length, moment, money, number


class Placed(NamedTuple):
    """An activity as a schedule runs it. `number` is its mode's, from 1."""

    activity: Activity
    number: int
    start: int

    @property
    def mode(self) -> Mode:
        return self.activity.modes[self.number - 1]

    @property
    def finish(self) -> int:
        return self.start + self.mode.duration

    @property
    def closes(self) -> bool:
        """Whether it is a milestone that is reached when earlier work ends, not when work next goes on."""
        activity = self.activity
        return not self.mode.duration and activity.pinned is None and self.start > activity.release

    @property
    def mode_name(self) -> str:
        return self.mode.name or str(self.number)


def placed(instance: Project, schedule: Schedule) -> list[Placed]:
    return [Placed(a, schedule.modes[a.name], schedule.starts[a.name]) for a in instance.activities]


def has_prices(instance: Project) -> bool:
    return any(resource.price or resource.price_deviation for resource in instance.resources)


def has_risks(instance: Project) -> bool:
    return instance.uncertainty.budget > 0 and any(r.price_deviation for r in instance.resources)


def has_modes(instance: Project) -> bool:
    return any(len(activity.modes) > 1 for activity in instance.activities)


def cost_text(instance: Project, cost: float) -> str:
    return money(cost, instance.timeline)


def duration_text(instance: Project, slots: float) -> str:
    return length(round(slots, 2), instance.timeline)


def objective_text(instance: Project, value: float) -> str:
    """A duration or a cost where only one of them counts. A weighted sum has no unit."""
    weights = instance.objective
    if weights.makespan and not weights.cost:
        return duration_text(instance, value / weights.makespan)
    if weights.cost and not weights.makespan:
        return cost_text(instance, value / weights.cost)
    return number(value)


def front_objectives(instance: Project) -> tuple[Objective, Objective]:
    timeline = instance.timeline
    unit, scale = ("h", timeline.hours) if timeline else ("slots", 1)
    cost = "Worst case" if has_risks(instance) else "Cost"
    return (
        Objective("Duration", partial(duration_text, instance), unit, scale, "sooner"),
        Objective(cost, partial(cost_text, instance), currency(timeline)),
    )


def front_values(instance: Project, schedule: Schedule) -> tuple[float, float]:
    return schedule.makespan, schedule.cost


def weighted(instance: Project, schedule: Schedule) -> float:
    return instance.objective.makespan * schedule.makespan + instance.objective.cost * schedule.cost


def summarise(instance: Project, schedule: Schedule) -> Summary:
    timeline, span, with_modes = instance.timeline, max(schedule.makespan, 1), has_modes(instance)
    rows = []
    for each in sorted(placed(instance, schedule), key=lambda each: (each.start, each.finish)):
        start = (ending if each.closes else moment)(each.start, timeline)
        finish = ending(each.finish, timeline) if each.mode.duration else start
        cells = (each.activity.name, start, finish, *[each.mode_name] * with_modes)
        rows.append(Row(cells, (each.start / span, each.finish / span)))
    columns = ("Activity", "Start", "Finish", *["Mode"] * with_modes)
    axis = (moment(0, timeline), ending(span, timeline))
    return Summary(figures(instance, schedule), "The schedule", columns, tuple(rows), axis)


def figures(instance: Project, schedule: Schedule) -> tuple[Figure, ...]:
    """The one that is minimised comes first."""
    timeline, weights, makespan = instance.timeline, instance.objective, schedule.makespan
    amount, unit = (makespan * timeline.hours, "h") if timeline else (makespan, "slots")
    times = [Figure("Duration", duration_text(instance, makespan), "from start to last finish", amount, unit)]
    if timeline:
        times.append(Figure("Finish", f"{ending(makespan, timeline)}, {timeline.end(makespan).year}"))
    costs = _costs(instance, schedule) if weights.cost or has_prices(instance) else []
    if bool(weights.makespan) != bool(weights.cost):
        return (*times, *costs) if weights.makespan else (*costs, *times)
    value = weighted(instance, schedule)
    meaning = f"{weights.makespan:g} × duration in slots + {weights.cost:g} × cost"
    return Figure("Objective", number(value), meaning, value), *times, *costs


def _costs(instance: Project, schedule: Schedule) -> list[Figure]:
    def figure(caption: str, cost: float, *meanings: str) -> Figure:
        meaning = "; ".join(filter(None, meanings))
        return Figure(caption, cost_text(instance, cost), meaning, cost, currency(instance.timeline))

    budget = "" if instance.budget is None else f"the budget is {cost_text(instance, instance.budget)}"
    if not has_risks(instance):
        return [figure("Cost", schedule.cost, budget)]
    risks = counted(instance.uncertainty.budget, "risk")
    return [
        figure("Worst case", schedule.cost, f"the most it can cost, with up to {risks}", budget),
        figure("Nominal cost", schedule.nominal_cost, "if no risk comes true"),
    ]
