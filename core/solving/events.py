"""What a running method tells its listener. `seconds` counts from the start of solving."""

from dataclasses import dataclass
from typing import Any

from core.solving.front import Point


@dataclass(frozen=True)
class Phase:
    """The method turned to another part of its work, named in the planner's words."""

    seconds: float
    name: str


@dataclass(frozen=True)
class Improved:
    seconds: float
    objective: float
    solution: Any


@dataclass(frozen=True)
class Extended:
    """A point joined the front. Whoever keeps a copy drops the points that it dominates."""

    seconds: float
    point: Point


@dataclass(frozen=True)
class Bounded:
    seconds: float
    bound: float


@dataclass(frozen=True)
class Logged:
    seconds: float
    text: str


Event = Phase | Improved | Extended | Bounded | Logged
