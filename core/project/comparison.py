"""The columns on which schedules are compared, and what moved between two. Importing this loads no solver."""

from collections.abc import Sequence

from core.comparing import Assessment, Changes, Comparer, Criterion, Value
from core.instances.record import shown
from core.project.check import faults, priced
from core.project.model import Project, Schedule
from core.project.summary import cost_text, duration_text, objective_text
from core.wording import counted, listed

MAKESPAN, NOMINAL, WORST_CASE, OBJECTIVE = "makespan", "nominal", "worst_case", "objective"


def criteria(instance: Project) -> list[Criterion]:
    return [
        Criterion(MAKESPAN, "Duration", "From the start to the last finish.", duration_text),
        Criterion(NOMINAL, "Nominal cost", "The cost if no risk comes true.", cost_text),
        Criterion(WORST_CASE, "Worst case", "The most it can cost with these starts.", cost_text),
        Criterion(OBJECTIVE, "Objective", "Duration and cost, as this project weighs them.", objective_text),
    ]


def mismatch(instance: Project, other: Project) -> str:
    odd = {activity.name for activity in instance.activities} ^ {a.name for a in other.activities}
    return f"only one of them has an activity named {shown(min(odd))}" if odd else ""


def assess(instance: Project, schedules: Sequence[Schedule], seconds: float) -> list[Assessment]:
    """Starts and modes are kept as they are, so there is nothing to search for."""
    return [_assessment(instance, schedule) for schedule in schedules]


def _assessment(instance: Project, schedule: Schedule) -> Assessment:
    if found := faults(instance, schedule.starts, schedule.modes):
        more = f" It breaks {counted(len(found), 'rule')} in all." if len(found) > 1 else ""
        return Assessment(problem=f"This plan no longer fits. {found[0]}{more}")
    schedule, weights = priced(instance, schedule.starts, schedule.modes), instance.objective
    values = {
        MAKESPAN: schedule.makespan,
        NOMINAL: schedule.nominal_cost,
        WORST_CASE: schedule.cost,
        OBJECTIVE: weights.makespan * schedule.makespan + weights.cost * schedule.cost,
    }
    return Assessment({key: Value(value, value) for key, value in values.items()}, schedule)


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
    text = "; ".join(f"{listed(names)} {what}" for what, names in groups.items() if names)
    return Changes(moved, retimed, f"{text or 'the same schedule'}.")


COMPARER = Comparer(criteria, assess, changes, mismatch)
