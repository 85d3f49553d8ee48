"""The columns on which paces are compared, and what differs between two. Importing this loads no solver."""

import math
from collections.abc import Sequence
from itertools import groupby

from core.comparing import Assessment, Changes, Comparer, Criterion, Value
from core.instances.record import shown
from core.pacing.check import fault, played
from core.pacing.model import Pace, Pacing
from core.pacing.summary import time_text
from core.wording import counted, listed


def criteria(instance: Pacing) -> list[Criterion]:
    return [
        Criterion("total", "Total time", "From the first repetition to the last.", time_text),
        Criterion("work", "Work", "The time spent on repetitions.", time_text),
        Criterion("transitions", "Transitions", "The time spent between repetitions.", time_text),
    ]


def mismatch(instance: Pacing, other: Pacing) -> str:
    odd = {task.name for task in instance.tasks} ^ {task.name for task in other.tasks}
    return f"only one of them has a task named {shown(min(odd))}" if odd else ""


def assess(instance: Pacing, paces: Sequence[Pace], seconds: float) -> list[Assessment]:
    """Order and powers are kept as they are, so there is nothing to search for."""
    return [_assessment(instance, pace) for pace in paces]


def _assessment(instance: Pacing, pace: Pace) -> Assessment:
    if cause := fault(instance, pace):
        return Assessment(problem=f"This plan no longer fits. {cause}")
    repetitions = played(instance, pace)
    total, waits = repetitions[-1].end, sum(each.wait for each in repetitions)
    values = {"total": total, "work": total - waits, "transitions": waits}
    return Assessment({key: Value(value, value) for key, value in values.items()}, pace)


def changes(first: Pace, other: Pace) -> Changes:
    """`moved` are the tasks at other positions, and `retimed` those that only have other powers."""
    places = list(zip(first.order, other.order, first.powers, other.powers, strict=True))
    moved = tuple(dict.fromkeys(was for was, now, _, _ in places if was != now))
    repaced = (name for name, _, was, now in places if not math.isclose(was, now, rel_tol=1e-6))
    retimed = tuple(name for name in dict.fromkeys(repaced) if name not in moved)
    groups = {"changed places": moved, "changed power": retimed}
    parts = [f"{listed(names)} {what}" for what, names in groups.items() if names]
    before, after = (len(list(groupby(pace.order))) for pace in (first, other))
    if before != after:
        parts.append(f"{counted(after, 'block')} instead of {before:,}")
    return Changes(moved, retimed, f"{'; '.join(parts) or 'the same order and powers'}.")


COMPARER = Comparer(criteria, assess, changes, mismatch)
