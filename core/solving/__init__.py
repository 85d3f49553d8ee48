"""The contract between a method and whatever runs it."""

from core.solving.events import Bounded, Event, Extended, Improved, Logged, Phase
from core.solving.front import Front, Point
from core.solving.limits import Backend, Limits
from core.solving.method import Method, Options
from core.solving.progress import Progress
from core.solving.result import Result, Status, StopReason, relative_gap, tolerance

__all__ = [
    "Backend",
    "Bounded",
    "Event",
    "Extended",
    "Front",
    "Improved",
    "Limits",
    "Logged",
    "Method",
    "Options",
    "Phase",
    "Point",
    "Progress",
    "Result",
    "Status",
    "StopReason",
    "relative_gap",
    "tolerance",
]
