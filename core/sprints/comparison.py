"""The columns on which sprint plans are compared, and what moved between two. This loads no solver."""

from collections.abc import Sequence

from core.comparing import Assessment, Changes, Comparer, Criterion, Value
from core.errors import CheckError
from core.instances.record import shown
from core.sprints.check import check, fills, objectives, underfilled
from core.sprints.model import OBJECTIVES, SprintPlan, Sprints
from core.sprints.summary import TITLES, meanings, objective_text
from core.wording import listed, sentence


def criteria(instance: Sprints) -> list[Criterion]:
    parts = zip(OBJECTIVES, TITLES, meanings(instance), strict=True)
    return [Criterion(key, title, f"{sentence(meaning)}.", objective_text) for key, title, meaning in parts]


def mismatch(instance: Sprints, other: Sprints) -> str:
    odd = {each.name for each in instance.activities} ^ {each.name for each in other.activities}
    return f"only one of them has an activity named {shown(min(odd))}" if odd else ""


def assess(instance: Sprints, plans: Sequence[SprintPlan], seconds: float) -> list[Assessment]:
    """Each activity keeps its sprint, so there is nothing to search for."""
    return [_assessment(instance, plan) for plan in plans]


def _assessment(instance: Sprints, plan: SprintPlan) -> Assessment:
    if all(each.name in plan.sprint for each in instance.activities):
        plan = plan.changed(underfilled=underfilled(instance, fills(instance, plan)))
    try:
        check(instance, plan)
    except CheckError as error:
        return Assessment(problem=f"This plan no longer fits. {error}")
    values = zip(OBJECTIVES, objectives(instance, plan), strict=True)
    return Assessment({key: Value(value, value) for key, value in values}, plan)


def changes(first: SprintPlan, other: SprintPlan) -> Changes:
    shifts = {name: sprint - first.sprint[name] for name, sprint in other.sprint.items()}
    groups = {
        "moved earlier": [name for name, shift in shifts.items() if shift < 0],
        "moved later": [name for name, shift in shifts.items() if shift > 0],
    }
    text = "; ".join(f"{listed(names)} {what}" for what, names in groups.items() if names)
    return Changes(tuple(name for name in shifts if shifts[name]), (), f"{text or 'the same plan'}.")


COMPARER = Comparer(criteria, assess, changes, mismatch)
