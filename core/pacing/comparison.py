"""The columns on which paces are compared, and what differs between two. Importing this loads no solver."""

import math
from itertools import groupby

from core.comparing import Assessment, Changes, Comparer, Criterion, odd_one, one_by_one, what_happened
from core.pacing.check import fault, played
from core.pacing.model import Pace, Pacing
from core.pacing.summary import time_text
from core.wording import counted


def criteria(instance: Pacing) -> list[Criterion]:
    return [
        Criterion("total", "Total time", "From the first repetition to the last.", time_text),
        Criterion("work", "Work", "The time spent on repetitions.", time_text),
        Criterion("transitions", "Transitions", "The time spent between repetitions.", time_text),
    ]


def mismatch(instance: Pacing, other: Pacing) -> str:
    return odd_one("a task", instance.tasks, other.tasks)


def _assessment(instance: Pacing, pace: Pace) -> Assessment:
    if cause := fault(instance, pace):
        return Assessment.unfit([cause])
    repetitions = played(instance, pace)
    total, waits = repetitions[-1].end, sum(each.wait for each in repetitions)
    values = {"total": total, "work": total - waits, "transitions": waits}
    return Assessment.exact(values, pace)


def changes(first: Pace, other: Pace) -> Changes:
    """`moved` are the tasks at other positions, and `retimed` those that only have other powers."""
    places = list(zip(first.order, other.order, first.powers, other.powers, strict=True))
    moved = tuple(dict.fromkeys(was for was, now, _, _ in places if was != now))
    repaced = (name for name, _, was, now in places if not math.isclose(was, now, rel_tol=1e-6))
    retimed = tuple(name for name in dict.fromkeys(repaced) if name not in moved)
    groups = {"changed places": moved, "changed power": retimed}
    parts = [what_happened(groups)] if moved or retimed else []
    before, after = (len(list(groupby(pace.order))) for pace in (first, other))
    if before != after:
        parts.append(f"{counted(after, 'block')} instead of {before:,}")
    return Changes(moved, retimed, f"{'; '.join(parts) or 'the same order and powers'}.")


assess = one_by_one(_assessment)
COMPARER = Comparer(criteria, assess, changes, mismatch)
