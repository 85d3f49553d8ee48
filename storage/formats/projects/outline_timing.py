"""Quick timings of an outline's work, without and with levelling."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from core.errors import InputError
from core.instances.record import shown
from core.project.model import LinkType


class Tie(NamedTuple):
    before: "Work"
    link: LinkType
    lag: int


@dataclass(eq=False)
class Work:
    """An activity in the making, in slots. `early` is its start without levelling."""

    name: str
    duration: int = 0
    group: str = ""
    after: list[Tie] = field(default_factory=list, repr=False)
    use: dict[str, float] = field(default_factory=dict)
    release: int = 0
    deadline: int | None = None
    pinned: int | None = None
    started: bool = False
    early: int = 0

    def needed(self, tie: Tie, start: int) -> int:
        """The earliest start that a link allows when the predecessor starts at `start`."""
        return (
            start
            + tie.before.duration * (tie.link[0] == "F")
            + tie.lag
            - self.duration * (tie.link[1] == "F")
        )

    def finish_by(self, slot: int) -> None:
        self.deadline = slot if self.deadline is None else min(slot, self.deadline)


def in_order(works: list[Work]) -> list[Work]:
    try:
        return list(TopologicalSorter({w: [tie.before for tie in w.after] for w in works}).static_order())
    except CycleError as error:
        raise InputError(
            f"the links form a cycle: {' → '.join(shown(w.name) for w in error.args[1])}"
        ) from None


def time_early(works: list[Work]) -> None:
    for work in in_order(works):
        linked = max((work.needed(tie, tie.before.early) for tie in work.after), default=0)
        work.early = max(linked, work.release, work.pinned or 0)
        if work.started and work.pinned is not None:
            work.early = work.pinned


class Loads:
    """Each limited resource's use over time, as steps."""

    def __init__(self, capacities: Mapping[str, float]) -> None:
        self._capacities = capacities
        self._steps = {name: ([0], [0.0]) for name in capacities}

    def clashes(self, work: Work, start: int) -> Iterator[tuple[str, int]]:
        """The resources that lack room for the work, each with the next start at which it has room."""
        for name, units in work.use.items():
            if name in self._steps and work.duration:
                (times, loads), free = self._steps[name], start
                step, room = bisect_right(times, start) - 1, self._capacities[name] - units + 1e-9
                while step < len(times) - 1 and times[step] < free + work.duration:
                    if loads[step] > room:
                        free = times[step + 1]
                    step += 1
                if free > start:
                    yield name, free

    def book(self, work: Work, start: int) -> None:
        for name in work.use.keys() & self._steps.keys():
            times, loads = self._steps[name]
            for time in (start, start + work.duration):
                if times[(step := bisect_right(times, time)) - 1] != time:
                    times.insert(step, time)
                    loads.insert(step, loads[step - 1])
            for step in range(bisect_right(times, start) - 1, bisect_right(times, start + work.duration) - 1):
                loads[step] += work.use[name]


def _latest(work: Work) -> float:
    return math.inf if work.deadline is None else work.deadline - work.duration


def levelled(works: list[Work], capacities: Mapping[str, float]) -> dict[Work, int]:
    """Starts that keep links, releases and capacities, and give what is due soonest the first choice."""
    order, loads = in_order(works), Loads(capacities)
    latest = {work: _latest(work) for work in works}
    urgency: dict[Work, float] = {}
    for work in reversed(order):
        if work.pinned is not None:
            latest[work] = work.pinned
            loads.book(work, work.pinned)
        urgency[work] = min(urgency.get(work, math.inf), latest[work] + work.duration)
        for tie in work.after:
            latest[tie.before] = min(latest[tie.before], latest[work] - work.needed(tie, 0))
            urgency[tie.before] = min(urgency.get(tie.before, math.inf), urgency[work])
    starts: dict[Work, int] = {}
    for work in sorted(order, key=urgency.__getitem__):
        start = max(
            [work.release, work.pinned or 0, *(work.needed(tie, starts[tie.before]) for tie in work.after)]
        )
        if work.pinned is None:
            while later := [free for _, free in loads.clashes(work, start)]:
                start = max(later)
            loads.book(work, start)
        starts[work] = start
    return starts


def late(starts: Mapping[Work, int]) -> list[Work]:
    return [
        work
        for work, start in starts.items()
        if start > (_latest(work) if work.pinned is None else work.pinned)
    ]


def sufficient_length(starts: Mapping[Work, int]) -> int:
    """A length that holds a plan if there is any: that of these starts, or else of all the work in turn."""
    if not late(starts):
        return max(start + work.duration for work, start in starts.items())
    in_turn = sum(work.duration + max([0, *(tie.lag for tie in work.after)]) for work in starts)
    return max(max(work.release, work.pinned or 0) for work in starts) + in_turn
