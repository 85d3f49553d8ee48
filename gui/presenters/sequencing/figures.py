"""The headline figures of an instance and of a plan."""

from core.wording import currency, length, money, percent
from gui.shell.runs import Run
from gui.widgets.headlines import Headline
from robust.sequencing.model import Measure, Plan, Sequencing

_MEASURES = {
    Measure.WORST_CASE: "Worst case",
    Measure.NOMINAL_LOW: "Cost if no risk comes true",
    Measure.NOMINAL_HIGH: "Cost if every risk comes true",
}


def objective_title(run: Run) -> str:
    name = _MEASURES[run.solution.measure] if run.solution else "Cost"
    unit = currency(run.instance.timeline)
    return f"{name} ({unit})" if unit else name


def instance_figures(instance: Sequencing) -> list[Headline]:
    work = sum(job.duration for job in instance.jobs)
    return [
        Headline("Jobs", f"{len(instance.jobs):,}"),
        Headline("Work", length(work, instance.timeline), "The sum of the jobs' durations."),
        Headline("Time open", length(instance.horizon - len(set(instance.closed)), instance.timeline)),
    ]


def plan_figures(
    instance: Sequencing, plan: Plan, objective: float | None, gap: float | None
) -> list[Headline]:
    timeline, figures = instance.timeline, []
    if plan.worst_case:
        caption = f"Worst case at Γ {instance.uncertainty.gamma:g}"
        meaning = "This order costs no more, whichever risks within the protection come true."
        figures.append(Headline(caption, money(plan.worst_case.guarantee, timeline), meaning))
    meaning = "The cost of the timing shown, if no risk comes true."
    figures.append(Headline("At expected prices", money(plan.nominal_cost, timeline), meaning))
    if plan.measure is Measure.NOMINAL_HIGH:
        figures.append(Headline(_MEASURES[plan.measure], money(objective, timeline)))
    return [*figures, _proof(plan.measure, gap)]


def _proof(measure: Measure, gap: float | None) -> Headline:
    subject = _MEASURES[measure].lower()
    if gap is None:
        return Headline("Proved", "No bound", "This run has no bound on how good a plan can be.")
    if gap == 0:
        best = {Measure.NOMINAL_LOW: "Best with no risk", Measure.NOMINAL_HIGH: "Best with all risks"}
        return Headline("Proved", best.get(measure, "Best possible"), f"No order has a lower {subject}.")
    return Headline("Proved within", percent(gap), f"No order improves on this {subject} by more.")
