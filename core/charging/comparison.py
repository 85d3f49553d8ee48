"""The columns on which charging plans are compared, and what moved. Importing this loads no solver."""

from core.charging.check import cost, faults
from core.charging.model import Charging, ChargingPlan
from core.charging.summary import length_text, mean_stay, objective_text, peak, rate_text
from core.comparing import Assessment, Changes, Comparer, Criterion, odd_one, one_by_one, what_happened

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
    return odd_one("a vehicle", instance.jobs, other.jobs)


def _assessment(instance: Charging, plan: ChargingPlan) -> Assessment:
    if found := list(faults(instance, plan)):
        return Assessment.unfit(found)
    values = {
        OBJECTIVE: cost(instance, plan),
        LAST: max(plan.completions.values()),
        WAIT: mean_stay(instance, plan),
        PEAK: round(peak(plan), 6),
    }
    return Assessment.exact(values, plan)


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
    text = what_happened(groups)
    return Changes((), tuple(shifted), f"{text or 'the same completion times'}.")


assess = one_by_one(_assessment)
COMPARER = Comparer(criteria, assess, changes, mismatch)
