"""Gupta and Ho's minimum bin slack, with Fleszar and Hindi's rule that the longest activity left goes in."""

from core.arrays import Floats, Ints
from core.solving.compiled import kernel

_MOST_TRIES = 3000


@kernel
def least_slack(duration: Floats, capacity: float, enough: float, row: Ints, work: Ints) -> None:
    """Fill one sprint after another as full as a short search can, or until at most `enough` is free.

    `work` has three rows, of which the first lists the activities from the longest.
    """
    left, path, best = work[0], work[1], work[2]
    count, sprint = len(row), 0
    while count:
        path[0], best[0] = 0, 0
        room = least = capacity - duration[left[0]]
        depth, size, at, tries = 1, 1, 1, 0
        while least > enough and tries < _MOST_TRIES:
            tries += 1
            while at < count and duration[left[at]] > room:
                at += 1
            if at < count:
                path[depth] = at
                room -= duration[left[at]]
                depth, at = depth + 1, at + 1
                if room < least:
                    least, size = room, depth
                    for index in range(depth):
                        best[index] = path[index]
            elif depth > 1:
                depth -= 1
                at, dropped = path[depth], duration[left[path[depth]]]
                room += dropped
                while at < count and duration[left[at]] == dropped:
                    at += 1
            else:
                break
        taken = 0
        for at in range(count):
            if taken < size and best[taken] == at:
                row[left[at]] = sprint
                taken += 1
            else:
                left[at - taken] = left[at]
        count, sprint = count - size, sprint + 1
