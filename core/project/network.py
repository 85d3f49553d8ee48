"""The links as a graph: an order of the activities, and longest paths through it."""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Ints
from core.project.problem import Links, Problem


class Network(NamedTuple):
    order: Ints  # the activities, each after its predecessors
    closing: Flags  # by link: those that close a cycle, which the order therefore breaks


def sort_network(problem: Problem) -> Network:
    """A cycle can hold, if its lags are negative enough; it is then cut at its least lag."""
    links, count = problem.links, problem.activities
    leaving: list[list[int]] = [[] for _ in range(count)]
    for link, before in enumerate(links.before.tolist()):
        leaving[before].append(link)
    after, waiting = links.after.tolist(), np.bincount(links.after, minlength=count).tolist()
    order, passed = [a for a in range(count) if not waiting[a]], np.zeros(len(after), np.bool_)
    closing = np.zeros(len(after), np.bool_)

    def cross(link: int) -> None:
        passed[link] = True
        waiting[after[link]] -= 1
        if not waiting[after[link]]:
            order.append(after[link])

    for position in range(count):
        while position == len(order):
            cut = int(np.where(passed, np.inf, links.lag).argmin())
            closing[cut] = True
            cross(cut)
        for link in leaving[order[position]]:
            if not passed[link]:
                cross(link)
    return Network(np.array(order, dtype=np.int64), closing)


def earliest_starts(problem: Problem, modes: Ints) -> Ints | None:
    """With these modes and no regard for resources; None if they break a link, deadline or pin."""
    links, starts, gap = problem.links, problem.earliest.copy(), _gaps(problem, modes)
    for _ in range(problem.activities + 1):
        if (starts > problem.latest[modes]).any():
            break
        needed = starts[links.before] + gap
        if (needed <= starts[links.after]).all():
            return starts
        np.maximum.at(starts, links.after, needed)
    return None


def latest_starts(problem: Problem, modes: Ints) -> Ints | None:
    """The counterpart of `earliest_starts`."""
    if earliest_starts(problem, modes) is None:
        return None
    links, starts, gap = problem.links, problem.latest[modes], _gaps(problem, modes)
    while ((allowed := starts[links.after] - gap) < starts[links.before]).any():
        np.minimum.at(starts, links.before, allowed)
    return starts


def _gaps(problem: Problem, modes: Ints) -> Ints:
    """By link: the least time from one start to the other."""
    links, duration = problem.links, problem.duration[modes]
    return links.from_finish * duration[links.before] + links.lag - links.to_finish * duration[links.after]


def mirrored(links: Links) -> Links:
    """The links of the same project with time running backward."""
    return Links(links.after, links.before, 1 - links.to_finish, 1 - links.from_finish, links.lag)
