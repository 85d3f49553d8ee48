"""The headline figures of an instance and of a plan."""

from core.solving import tolerance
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
    figures = _cost_figures(instance, plan)
    if plan.measure is Measure.NOMINAL_HIGH:
        figures.append(Headline(_MEASURES[plan.measure], money(objective, instance.timeline)))
    return [*figures, _proof(plan.measure, gap)]


def draft_figures(instance: Sequencing, plan: Plan, baseline: Plan | None, run_id: int) -> list[Headline]:
    """The figures of a plan made by hand, with its difference from `baseline`, which is a run's."""
    figures = _cost_figures(instance, plan)
    if plan.worst_case and baseline and baseline.worst_case:
        ours, theirs = plan.worst_case.guarantee, baseline.worst_case.guarantee
        change = f"{'+' if ours > theirs else '−'}{money(abs(ours - theirs), instance.timeline)}"
        meaning = f"The worst case of run {run_id} is {money(theirs, instance.timeline)}."
        same = abs(ours - theirs) <= tolerance(theirs)
        figures.insert(1, Headline(f"Against run {run_id}", "The same" if same else change, meaning))
    return figures


def _cost_figures(instance: Sequencing, plan: Plan) -> list[Headline]:
    timeline, figures = instance.timeline, []
    if plan.worst_case:
        caption = f"Worst case at Γ {instance.uncertainty.gamma:g}"
        meaning = "This order costs no more, whichever risks within the protection come true."
        ends = (money(end, timeline) for end in (plan.worst_case.cost, plan.worst_case.guarantee))
        figures.append(Headline(caption, " to ".join(dict.fromkeys(ends)), meaning))
    meaning = "The cost of the timing shown, if no risk comes true."
    figures.append(Headline("At expected prices", money(plan.nominal_cost, timeline), meaning))
    return figures


def _proof(measure: Measure, gap: float | None) -> Headline:
    subject = _MEASURES[measure].lower()
    if gap is None:
        return Headline("Proved", "No bound", "This run has no bound on how good a plan can be.")
    if gap == 0:
        best = {Measure.NOMINAL_LOW: "Best with no risk", Measure.NOMINAL_HIGH: "Best with all risks"}
        return Headline("Proved", best.get(measure, "Best possible"), f"No order has a lower {subject}.")
    return Headline("Proved within", percent(gap), f"No order improves on this {subject} by more.")
