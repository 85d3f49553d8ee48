"""How a run ended."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Generic, TypeVar

from core.solving.front import Point

S = TypeVar("S")


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class StopReason(StrEnum):
    FINISHED = "finished"
    TIME_LIMIT = "time_limit"
    USER = "user"
    ERROR = "error"
    INTERRUPTED = "interrupted"


def tolerance(objective: float) -> float:
    """How far a bound may be below an objective that counts as proved."""
    return 1e-6 * max(1.0, abs(objective))


def relative_gap(objective: float | None, bound: float | None) -> float | None:
    """The share of the objective that is not yet proved necessary."""
    if objective is None or bound is None:
        return None
    if objective - bound <= tolerance(objective):
        return 0.0
    return (objective - bound) / (abs(objective) or abs(bound))


@dataclass(frozen=True)
class Result(Generic[S]):
    """Objectives are minimised. `optimal` and `infeasible` are proved, and a bound is valid or absent.

    `reason` explains an infeasible instance or an error. `details` holds JSON values that are particular
    to the method, such as the back end it used. A method with several objectives gives a `front` instead
    of a solution, and `optimal` then means that the front is complete and proved.
    """

    status: Status
    stopped_by: StopReason
    objective: float | None = None
    bound: float | None = None
    seconds: float = 0.0
    solution: S | None = None
    reason: str | None = None
    details: dict[str, Any] = field(default_factory=dict)
    front: tuple[Point, ...] = ()
