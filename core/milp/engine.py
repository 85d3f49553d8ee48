"""What a back end must do, and how it reports while it runs."""

import math
import threading
from collections import deque
from enum import Enum, auto
from typing import NamedTuple, Protocol

from core.arrays import Floats
from core.milp.model import Columns, Rows
from core.solving import Limits

TOLERANCE = 1e-7
"""For feasibility, integrality and the absolute gap: a tenth of what a proof may leave open."""


class Ending(Enum):
    OPTIMAL = auto()
    STOPPED = auto()
    INFEASIBLE = auto()
    UNBOUNDED = auto()
    INFEASIBLE_OR_UNBOUNDED = auto()


class Answer(NamedTuple):
    """A back end's word, not yet checked. Only a MILP has a `bound`, and only a solved LP has `duals`."""

    ending: Ending
    values: Floats | None = None
    bound: float = -math.inf
    duals: Floats | None = None


class Mailbox:
    """Carries news from the solver's thread to the caller's. A better solution replaces an unread one."""

    def __init__(self, limits: Limits, logging: bool, probing: bool) -> None:
        self.limits = limits
        self.probing = probing
        self.logging = logging
        self.cancelled = False
        self.bound = -math.inf
        self.solutions: deque[Floats] = deque(maxlen=1)
        self.lines: deque[str] = deque()
        self.news = threading.Event()

    def must_stop(self) -> bool:
        return self.cancelled or self.limits.reached() is not None

    def post_solution(self, values: Floats) -> None:
        self.solutions.append(values)
        self.news.set()

    def post_bound(self, bound: float) -> None:
        if self.bound < bound < math.inf:
            self.bound = bound

    def post_log(self, text: str) -> None:
        self.lines.extend(line.rstrip() for line in text.splitlines() if line.strip())


class Engine(Protocol):
    """One model inside one back end. Failures are raised as `SolverError`."""

    def extend(self, columns: Columns, rows: Rows) -> None: ...

    def run(self, mailbox: Mailbox, integer: bool, start: Floats | None) -> Answer:
        """Solve, on a thread that has solved nothing before and will solve nothing after."""

    def interrupt(self) -> None:
        """From another thread, end a run that may not be calling back."""

    def close(self) -> None: ...
