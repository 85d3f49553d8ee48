"""Making bred plans fit their sprints, while changing them little."""

from core.arrays import Floats, Ints
from core.solving.compiled import inner, kernel
from core.sprints.problem import Problem


@inner
def _nearest(problem: Problem, fill: Floats, activity: int, wanted: int, least: float) -> int:
    """The nearest other sprint in time with room that already holds `least`, or -1."""
    last, room = problem.last[activity], problem.most - problem.duration[activity]
    for distance in range(1, max(wanted, last - wanted) + 1):
        for sprint in (wanted - distance, wanted + distance):
            if 0 <= sprint <= last and least <= fill[sprint] <= room:
                return sprint
    return -1


@kernel
def repair(problem: Problem, rows: Ints, urgent: Ints, tolerated: int, fill: Floats) -> None:
    """Move what overflows, and empty all but `tolerated` underfilled sprints, as far as there is room.

    `urgent` lists the activities by deadline: those that come first keep their places.
    """
    used = problem.duration[problem.by_size[0]] / 2
    for index in range(len(rows)):
        row = rows[index]
        for sprint in range(problem.sprints):
            fill[sprint] = 0
        for activity in urgent:
            if fill[row[activity]] + problem.duration[activity] > problem.most:
                sprint = _nearest(problem, fill, activity, row[activity], -used)
                if sprint >= 0:
                    row[activity] = sprint
            fill[row[activity]] += problem.duration[activity]
        surplus = -tolerated
        for sprint in range(problem.sprints):
            surplus += used < fill[sprint] < problem.least
        for activity in urgent:
            source = row[activity]
            if surplus > 0 and fill[source] < problem.least:
                sprint = _nearest(
                    problem, fill, activity, source, max(used, min(fill[source], problem.least))
                )
                if sprint >= 0:
                    row[activity] = sprint
                    fill[source] -= problem.duration[activity]
                    surplus -= fill[source] < used
                    surplus -= fill[sprint] < problem.least <= fill[sprint] + problem.duration[activity]
                    fill[sprint] += problem.duration[activity]
