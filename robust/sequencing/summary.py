"""Plans in the planner's words. Importing this loads no solver."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.summary import Figure, Note, Row, Summary
from core.wording import counted, currency, length, moment, money
from robust.sequencing.model import Job, Measure, Plan, RaisedRisk, RiskKind, Sequencing, WorstCase

_SUBJECTS = {
    RiskKind.JOB_START: "Starting {job} costs {amount} more",
    RiskKind.JOB_RUNNING: "Running {job} costs {amount} more per slot",
    RiskKind.JOB: "{job} costs {amount} more",
    RiskKind.ANY_START: "Starting any job costs {amount} more",
    RiskKind.PRICE: "The price is {amount} higher",
}
_MEASURES = {
    Measure.NOMINAL_LOW: "This order was chosen as if no risk came true.",
    Measure.NOMINAL_HIGH: "This order was chosen as if every risk came true.",
}


def cost_text(instance: Sequencing, cost: float) -> str:
    return money(cost, instance.timeline)


def job_cost(instance: Sequencing, job: Job, start: int) -> float:
    """The nominal cost of one job at an allowed start."""

    def total(series: Any, slots: int) -> float:
        return math.fsum(series[start : start + slots]) if isinstance(series, tuple) else series * slots

    energy = job.load * instance.hours * total(instance.price, job.duration)
    return total(job.start_costs, 1) + total(job.running_costs, job.duration) + energy


def summarise(instance: Sequencing, plan: Plan) -> Summary:
    figures, notes = [_nominal(instance, plan.nominal_cost)], []
    if plan.measure in _MEASURES:
        notes.append(Note("Not protected", (_MEASURES[plan.measure],)))
    if plan.worst_case:
        figures.insert(0, _worst(instance, "Worst case", plan.worst_case, instance.uncertainty.discrete))
        notes += _scenario(instance, "In the worst case", plan.worst_case, plan.starts)
    return _summary(instance, plan.order, plan.starts, figures, notes)


def summarise_evaluation(instance: Sequencing, answer: Mapping[str, Any]) -> Summary:
    """`answer` is the document of an `analysis.Evaluation`, whose class would load the solvers."""
    figures, notes = [_nominal(instance, answer["nominal"])], []
    for key in ("continuous", "discrete"):
        worst = WorstCase.parse(answer[key])
        figures.append(_worst(instance, f"Worst case, {key}", worst, key == "discrete"))
        notes += _scenario(instance, f"In the {key} worst case", worst, answer["starts"])
    return _summary(instance, answer["order"], answer["starts"], figures, notes)


def scenario_lines(instance: Sequencing, scenario: Sequence[RaisedRisk]) -> list[str]:
    """A sentence for each risk that comes true. Neighbouring slots share one."""
    jobs = {job.name: job for job in instance.jobs}

    def rise(raised: RaisedRisk) -> float:
        series = getattr(jobs[raised.job] if raised.job else instance, raised.risk.value)
        return raised.share * (series[raised.slot or 0] if isinstance(series, tuple) else series)

    lines = []
    for stretch in _stretches(scenario):
        first, rises = stretch[0], [rise(raised) for raised in stretch]
        amount = " to ".join(dict.fromkeys(cost_text(instance, v) for v in (min(rises), max(rises))))
        line = _SUBJECTS[first.risk].format(job=first.job, amount=amount)
        if first.slot is not None:
            timeline = instance.timeline
            line += f", for {length(len(stretch), timeline)} from {moment(first.slot, timeline)}"
        lines.append(f"{line}.")
    return lines


def _stretches(scenario: Sequence[RaisedRisk]) -> Iterator[list[RaisedRisk]]:
    stretch: list[RaisedRisk] = []
    for raised in sorted(scenario, key=lambda r: (r.risk, r.job or "", r.slot or 0)):
        last = stretch[-1] if stretch else None
        if last and (last.risk, last.job, (last.slot or 0) + 1) != (raised.risk, raised.job, raised.slot):
            yield stretch
            stretch = []
        stretch.append(raised)
    if stretch:
        yield stretch


def _nominal(instance: Sequencing, cost: float) -> Figure:
    return Figure(
        "Nominal cost", cost_text(instance, cost), "if no risk comes true", cost, currency(instance.timeline)
    )


def _worst(instance: Sequencing, caption: str, worst: WorstCase, discrete: bool) -> Figure:
    gamma = instance.uncertainty.gamma
    budget = counted(int(gamma), "whole risk") if discrete else counted(gamma, "risk")
    meaning = f"the most it can cost, with up to {budget}"
    if worst.at_most is not None:
        meaning += f"; the worst scenario found costs {cost_text(instance, worst.cost)}"
    return Figure(
        caption, cost_text(instance, worst.guarantee), meaning, worst.guarantee, currency(instance.timeline)
    )


def _scenario(instance: Sequencing, heading: str, worst: WorstCase, starts: Mapping[str, int]) -> list[Note]:
    moves = tuple(
        f"{name} starts at {moment(slot, instance.timeline)} instead."
        for name, slot in worst.starts.items()
        if slot != starts[name]
    )
    risks = tuple(scenario_lines(instance, worst.scenario))
    notes = [Note(heading, risks), Note("The same order is then re-timed", moves)]
    return [note for note in notes if note.lines]


def _summary(
    instance: Sequencing,
    order: Sequence[str],
    starts: Mapping[str, int],
    figures: Sequence[Figure],
    notes: Sequence[Note],
) -> Summary:
    durations = {job.name: job.duration for job in instance.jobs}
    timeline, horizon = instance.timeline, instance.horizon
    rows = []
    for name in order:
        start, end = starts[name], starts[name] + durations[name]
        rows.append(
            Row((name, moment(start, timeline), moment(end, timeline)), (start / horizon, end / horizon))
        )
    axis = (moment(0, timeline), moment(horizon, timeline))
    title = "The order, timed at nominal costs"
    return Summary(tuple(figures), title, ("Job", "Start", "End"), tuple(rows), axis, tuple(notes))
