"""The headline figures of a project and of a plan."""

from core.project.model import Project, Schedule
from core.project.summary import has_prices, has_risks
from core.wording import currency, length, money
from gui.presenters.proof import proof
from gui.shell.runs import Run
from gui.widgets.headlines import Headline


def risk_count(instance: Project) -> int:
    """The slots, over all resources, in which a price may rise."""
    rises = (resource.price_deviation for resource in instance.resources)
    return sum(sum(map(bool, r)) if isinstance(r, tuple) else instance.horizon * bool(r) for r in rises)


def _objective(instance: Project) -> tuple[str, str]:
    weights = instance.objective
    if (weights.makespan, weights.cost) == (1, 0):
        return "Duration", "slots"
    if (weights.makespan, weights.cost) == (0, 1):
        return "Cost", currency(instance.timeline)
    return "Weighted time and cost", ""


def objective_unit(instance: Project) -> str:
    return _objective(instance)[1]


def objective_title(run: Run) -> str:
    assert isinstance(run.instance, Project)
    name, unit = _objective(run.instance)
    return f"{name} ({unit})" if unit else name


def instance_figures(instance: Project) -> list[Headline]:
    return [
        Headline("Activities", f"{len(instance.activities):,}"),
        Headline("Links", f"{sum(len(activity.after) for activity in instance.activities):,}"),
        Headline("Resources", f"{len(instance.resources):,}"),
    ]


def plan_figures(instance: Project, schedule: Schedule, run: Run) -> list[Headline]:
    timeline, figures = instance.timeline, []
    if timeline:
        end = timeline.end(schedule.makespan)
        brief = f"{end:%H:%M}" if (end - timeline.time(0)).days < 7 else end.year
        figures.append(Headline("Finish", f"{end.day} {end:%b} {brief}", f"{end:%A, %Y-%m-%d %H:%M}"))
    duration = length(schedule.makespan, timeline)
    caption = "Working time" if timeline and timeline.calendar else "Duration"
    figures.append(Headline(caption, duration.replace("working ", ""), "From the start to the last finish."))
    budget = "" if instance.budget is None else f" The budget is {money(instance.budget, timeline)}."
    if has_prices(instance):
        caption = "Expected cost" if has_risks(instance) else "Cost"
        meaning = f"The cost of all resources, if no price rises.{budget}"
        figures.append(Headline(caption, money(schedule.nominal_cost, timeline), meaning))
    if has_risks(instance):
        caption = f"Worst case at Γ {instance.uncertainty.gamma:g}"
        meaning = f"These starts cost no more, whichever risks within the protection come true.{budget}"
        figures.append(Headline(caption, money(schedule.cost, timeline), meaning))
    if not run.front:
        return [*figures, proof(_objective(instance)[0].lower(), run.record.gap)]
    proved = "Proved: no plan is as soon and cheaper." if run.front[run.chosen].proved else "Not proved."
    place = f"{run.chosen + 1} of {len(run.front)}"
    return [*figures, Headline("Plan", place, f"From the soonest to the cheapest. {proved}")]
