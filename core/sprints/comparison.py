"""The columns on which sprint plans are compared, and what moved between two. This loads no solver."""

from core.comparing import Assessment, Changes, Comparer, Criterion, odd_one, one_by_one, what_happened
from core.errors import CheckError
from core.sprints.check import check, fills, objectives, underfilled
from core.sprints.model import OBJECTIVES, SprintPlan, Sprints
from core.sprints.summary import TITLES, meanings, objective_text
from core.wording import sentence


def criteria(instance: Sprints) -> list[Criterion]:
    parts = zip(OBJECTIVES, TITLES, meanings(instance), strict=True)
    return [Criterion(key, title, f"{sentence(meaning)}.", objective_text) for key, title, meaning in parts]


def mismatch(instance: Sprints, other: Sprints) -> str:
    return odd_one("an activity", instance.activities, other.activities)


def _assessment(instance: Sprints, plan: SprintPlan) -> Assessment:
    if all(each.name in plan.sprint for each in instance.activities):
        plan = plan.changed(underfilled=underfilled(instance, fills(instance, plan)))
    try:
        check(instance, plan)
    except CheckError as error:
        return Assessment.unfit([str(error)])
    values = zip(OBJECTIVES, objectives(instance, plan), strict=True)
    return Assessment.exact(dict(values), plan)


def changes(first: SprintPlan, other: SprintPlan) -> Changes:
    shifts = {name: sprint - first.sprint[name] for name, sprint in other.sprint.items()}
    groups = {
        "moved earlier": [name for name, shift in shifts.items() if shift < 0],
        "moved later": [name for name, shift in shifts.items() if shift > 0],
    }
    text = what_happened(groups)
    return Changes(tuple(name for name in shifts if shifts[name]), (), f"{text or 'the same plan'}.")


assess = one_by_one(_assessment)
COMPARER = Comparer(criteria, assess, changes, mismatch)
