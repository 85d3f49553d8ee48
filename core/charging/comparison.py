"""The columns on which charging plans are compared, and what moved. Importing this loads no solver."""

from collections.abc import Sequence

from core.charging.check import cost, faults
from core.charging.model import Charging, ChargingPlan
from core.charging.summary import length_text, mean_stay, objective_text, peak, rate_text
from core.comparing import Assessment, Changes, Comparer, Criterion, Value
from core.instances.record import shown
from core.wording import counted, listed

OBJECTIVE, LAST, WAIT, PEAK = "objective", "last", "wait", "peak"

_SAME_TIME = 1e-4


def criteria(instance: Charging) -> list[Criterion]:
    return [
        Criterion(
            OBJECTIVE, "Weighted completion", "Priority times completion time, added up.", objective_text
        ),
        Criterion(
            LAST, "All charged after", "From the start until the last vehicle is charged.", length_text
        ),
        Criterion(WAIT, "Mean wait", "From arrival until charged.", length_text),
        Criterion(PEAK, "Peak power", "The most drawn at once.", rate_text),
    ]


def mismatch(instance: Charging, other: Charging) -> str:
    odd = {job.name for job in instance.jobs} ^ {job.name for job in other.jobs}
    return f"only one of them has a vehicle named {shown(min(odd))}" if odd else ""


def assess(instance: Charging, plans: Sequence[ChargingPlan], seconds: float) -> list[Assessment]:
    """The rates are kept as they are, so there is nothing to search for."""
    return [_assessment(instance, plan) for plan in plans]


def _assessment(instance: Charging, plan: ChargingPlan) -> Assessment:
    if found := list(faults(instance, plan)):
        more = f" It breaks {counted(len(found), 'rule')} in all." if len(found) > 1 else ""
        return Assessment(problem=f"This plan no longer fits. {found[0]}{more}")
    values = {
        OBJECTIVE: cost(instance, plan),
        LAST: max(plan.completions.values()),
        WAIT: mean_stay(instance, plan),
        PEAK: round(peak(plan), 6),
    }
    return Assessment({key: Value(value, value) for key, value in values.items()}, plan)


def shifts(first: ChargingPlan, other: ChargingPlan) -> dict[str, float]:
    """How much later each vehicle is charged in `other`, for those that differ by more than rounding."""
    every = {name: time - first.completions[name] for name, time in other.completions.items()}
    return {name: shift for name, shift in every.items() if abs(shift) > _SAME_TIME}


def changes(first: ChargingPlan, other: ChargingPlan) -> Changes:
    shifted = shifts(first, other)
    groups = {
        "charged earlier": [name for name, shift in shifted.items() if shift < 0],
        "charged later": [name for name, shift in shifted.items() if shift > 0],
    }
    text = "; ".join(f"{listed(names)} {what}" for what, names in groups.items() if names)
    return Changes((), tuple(shifted), f"{text or 'the same completion times'}.")


COMPARER = Comparer(criteria, assess, changes, mismatch)
