"""The columns on which schedules are compared, and what moved between two. Importing this loads no solver."""

from core.comparing import Assessment, Changes, Comparer, Criterion, odd_one, one_by_one, what_happened
from core.project.check import faults, priced
from core.project.model import Project, Schedule
from core.project.summary import cost_text, duration_text, objective_text

MAKESPAN, NOMINAL, WORST_CASE, OBJECTIVE = "makespan", "nominal", "worst_case", "objective"


def criteria(instance: Project) -> list[Criterion]:
    return [
        Criterion(MAKESPAN, "Duration", "From the start to the last finish.", duration_text),
        Criterion(NOMINAL, "Nominal cost", "The cost if no risk comes true.", cost_text),
        Criterion(WORST_CASE, "Worst case", "The most it can cost with these starts.", cost_text),
        Criterion(OBJECTIVE, "Objective", "Duration and cost, as this project weighs them.", objective_text),
    ]


def mismatch(instance: Project, other: Project) -> str:
    return odd_one("an activity", instance.activities, other.activities)


def _assessment(instance: Project, schedule: Schedule) -> Assessment:
    if found := faults(instance, schedule.starts, schedule.modes):
        return Assessment.unfit(found)
    schedule, weights = priced(instance, schedule.starts, schedule.modes), instance.objective
    values = {
        MAKESPAN: schedule.makespan,
        NOMINAL: schedule.nominal_cost,
        WORST_CASE: schedule.cost,
        OBJECTIVE: weights.makespan * schedule.makespan + weights.cost * schedule.cost,
    }
    return Assessment.exact(values, schedule)


def changes(first: Schedule, other: Schedule) -> Changes:
    """`moved` are the activities in another mode, and `retimed` those that only start at another time."""
    shifts = {name: start - first.starts[name] for name, start in other.starts.items()}
    moved = tuple(name for name in shifts if other.modes[name] != first.modes[name])
    retimed = tuple(
        name for name, shift in shifts.items() if shift and other.modes[name] == first.modes[name]
    )
    groups = {
        "changed mode": moved,
        "moved earlier": [name for name in retimed if shifts[name] < 0],
        "moved later": [name for name in retimed if shifts[name] > 0],
    }
    text = what_happened(groups)
    return Changes(moved, retimed, f"{text or 'the same schedule'}.")


assess = one_by_one(_assessment)
COMPARER = Comparer(criteria, assess, changes, mismatch)
