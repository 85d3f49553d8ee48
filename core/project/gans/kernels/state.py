"""The arrays that the kernels share, and what the links say about one activity."""

from typing import NamedTuple

from core.arrays import Flags, Floats, Indices, Ints
from core.project.kernels.serial import Side
from core.solving.compiled import inlined


class Chromosomes(NamedTuple):
    """One row each."""

    core: Ints  # the activity around which the block lies
    gain: Floats  # of the last neighbourhood search
    event: Indices  # each activity's start and finish
    mode: Indices
    order: Indices
    objective: Floats
    violation: Floats  # zero if the schedule is feasible


class Rules(NamedTuple):
    block: int
    iterations: int
    predictor_share: float
    delay_share: float  # of the rescheduled blocks
    recording: bool  # keep the modes and only note the predictor's inputs, for training
    budget: float
    makespan_weight: float
    cost_weight: float


class Graph(NamedTuple):
    links: Indices  # [link, (event before, event after, lag)], with those that close a cycle
    leaving_first: Indices  # the links of the mirrored `Side`
    leaving: Indices


class Desk(NamedTuple):
    """Work arrays by activity, and the count of schedules."""

    placed: Flags
    in_block: Flags
    waiting: Flags
    gap: Indices
    starts: Indices
    stack: Indices
    listed: Indices
    block: Indices
    after: Indices
    kept_event: Indices
    schedules: Ints  # made so far, and allowed


@inlined
def ready_at(side: Side, event: Indices, placed: Flags, activity: int, duration: int) -> int:
    """The earliest start that the placed predecessors allow."""
    ready = 0
    for link in range(side.link_first[activity], side.link_first[activity + 1]):
        other = side.links[link, 0]
        if placed[other >> 1]:
            ready = max(ready, event[other] + side.links[link, 1] - side.links[link, 2] * duration)
    return ready


@inlined
def due_at(graph: Graph, event: Indices, placed: Flags, activity: int, duration: int, due: int) -> int:
    """The latest start up to `due` that the placed successors allow."""
    for link in range(graph.leaving_first[activity], graph.leaving_first[activity + 1]):
        other = graph.leaving[link, 0] ^ 1
        if placed[other >> 1]:
            due = min(due, event[other] - graph.leaving[link, 1] - (1 - graph.leaving[link, 2]) * duration)
    return due
