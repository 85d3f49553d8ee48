"""The activities that hold up the end of a plan."""

import numpy as np

from core.arrays import Flags, Ints
from core.project.problem import Problem


def critical(problem: Problem, starts: Ints, modes: Ints) -> Flags:
    """Those that cannot slip by a slot without delaying the end, even if the others may slip too.

    An activity is critical if it finishes last, if a link without slack leads from it to a critical one, or if
    critical ones need its resource the moment it finishes. Window limits are not considered.
    """
    links, duration = problem.links, problem.duration[modes]
    finishes, use = starts + duration, problem.use[modes]
    reached = starts[links.before] + links.from_finish * duration[links.before] + links.lag
    tight = reached == starts[links.after] + links.to_finish * duration[links.after]
    leading: list[list[int]] = [[] for _ in starts]
    for before, after in zip(links.before[tight].tolist(), links.after[tight].tolist(), strict=True):
        leading[after].append(before)
    # What is free in a slot once all that begins there has slipped. Critical activities take theirs back.
    room = {
        r: problem.capacity[r]
        - problem.profile(r, starts, modes)
        + np.bincount(starts, use[:, r], problem.horizon + 1)[:-1]
        for r in problem.limited
    }
    found: Flags = finishes == finishes.max()
    waiting = np.flatnonzero(found).tolist()
    while waiting:
        activity = waiting.pop()
        slot, holding = starts[activity], set(leading[activity])
        for resource in room.keys() & np.flatnonzero(use[activity]).tolist():
            room[resource][slot] -= use[activity, resource]
            crowded = use[:, resource] > max(room[resource][slot], 0) + 1e-9
            holding.update(np.flatnonzero(crowded & (finishes == slot)).tolist())
        waiting += [other for other in holding if not found[other]]
        found[list(holding)] = True
    return found
