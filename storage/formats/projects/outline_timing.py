"""Quick timings of an outline's work, without and with levelling."""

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


def sufficient_length(works: list[Work], capacities: Mapping[str, float]) -> tuple[int, bool]:
    """A length that holds a levelled plan if there is any, and whether one was found.

    Placing the activities one by one usually finds a plan. Otherwise there is room to do them all in turn.
    """
    loads, kept = Loads(capacities), True
    starts: dict[Work, int] = {}
    for work in works:
        if work.pinned is not None:
            loads.book(work, work.pinned)
    for work in in_order(works):
        start = max([work.release, *(work.needed(tie, starts[tie.before]) for tie in work.after)])
        if work.pinned is None:
            while later := [free for _, free in loads.clashes(work, start)]:
                start = max(later)
            loads.book(work, start)
        else:
            kept, start = kept and start <= work.pinned, work.pinned
        kept = kept and (work.deadline is None or start + work.duration <= work.deadline)
        starts[work] = start
    if kept:
        return max(start + work.duration for work, start in starts.items()), True
    in_turn = sum(work.duration + max([0, *(tie.lag for tie in work.after)]) for work in works)
    return max(max(work.release, work.pinned or 0) for work in works) + in_turn, False
