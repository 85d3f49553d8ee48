"""Links that hand each unit of a resource from one activity to the next, so that no timing overloads it."""

import numpy as np

from core.arrays import Ints
from core.project.problem import Problem

_ROUNDING = 1e-13


def chain(problem: Problem, starts: Ints, modes: Ints) -> list[tuple[int, int]]:
    """Finish-to-start links that a feasible plan keeps. Capacities must be constant.

    An activity takes units from those it follows anyway, then unused ones, and then from whoever finished
    first, since that link leaves the most room.
    """
    links, finishes = problem.links, starts + problem.duration[modes]
    strict = (links.from_finish == 1) & (links.to_finish == 0) & (links.lag >= 0)
    ancestors = [0] * problem.activities  # as sets of bits
    unused = {resource: float(problem.capacity[resource][0]) for resource in problem.limited}
    held: dict[int, dict[int, float]] = {resource: {} for resource in unused}
    added = []
    for activity in np.lexsort((finishes, starts)).tolist():
        for before in links.before[strict & (links.after == activity)].tolist():
            ancestors[activity] |= ancestors[before] | 1 << before
        givers = []
        for resource, holders in held.items():
            if not (use := float(problem.use[modes[activity], resource])):
                continue
            done = sorted((h for h in holders if finishes[h] <= starts[activity]), key=lambda h: finishes[h])
            # Units that were freed late are the least use to others, so they go first where they cost no link.
            followed = [holder for holder in reversed(done) if ancestors[activity] >> holder & 1]
            needed = use - sum(_take(holders, followed, use).values())
            fresh = min(needed, unused[resource])
            unused[resource] -= fresh
            if needed - fresh > _ROUNDING * use:
                for giver in _take(holders, [holder for holder in done if holder in holders], needed - fresh):
                    givers.append(giver)
                    ancestors[activity] |= ancestors[giver] | 1 << giver
            holders[activity] = use
        added += [(g, activity) for g in givers if not any(ancestors[other] >> g & 1 for other in givers)]
    return added


def _take(holders: dict[int, float], order: list[int], needed: float) -> dict[int, float]:
    """What each holder gives, in this order, until enough is taken. One with nothing left is removed."""
    taken, crumb = {}, _ROUNDING * needed
    for holder in order:
        if needed <= crumb:
            break
        taken[holder] = min(needed, holders[holder])
        needed -= taken[holder]
        holders[holder] -= taken[holder]
        if holders[holder] <= crumb:
            del holders[holder]
    return taken
