"""One greedy pass, for a method that needs a plan to beat but no compiled code."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints
from core.project.network import sort_network
from core.project.problem import Problem
from core.project.propagation import least, most
from core.project.supply import by_block, fitting_starts, lenient, supplies
from core.solving import Limits


def first_plan(problem: Problem, limits: Limits) -> tuple[Ints, Ints] | None:
    """The most urgent activity first, each to finish as soon as it can. It may still break the budget or a
    link from an activity to itself, so check it."""
    links = problem.links
    left = [supply._replace(limit=supply.limit.copy()) for supply in supplies(problem)]
    extra = problem.use - least(problem, problem.use)[problem.owner]
    spare = lenient(problem.total) - least(problem, problem.use).sum(axis=0)
    free = replace(problem, earliest=problem.earliest.copy(), latest=problem.latest.copy())
    starts, modes = np.zeros(problem.activities, np.int64), np.full(problem.activities, -1)
    for activity in _by_urgency(problem):
        entering = (links.after == activity) & (modes[links.before] >= 0)
        leaving = (links.before == activity) & (modes[links.after] >= 0)
        took = problem.duration[modes]
        ready = (starts[links.before] + links.from_finish * took[links.before] + links.lag)[entering]
        due = (starts[links.after] + links.to_finish * took[links.after] - links.lag)[leaving]
        choices = []
        for mode in range(*problem.first_mode[activity : activity + 2]):
            duration = problem.duration[mode]
            free.earliest[activity] = (ready - links.to_finish[entering] * duration).max(
                initial=problem.earliest[activity]
            )
            free.latest[mode] = (due - links.from_finish[leaving] * duration).min(
                initial=problem.latest[mode]
            )
            if (extra[mode] <= spare).all() and len(fitting := fitting_starts(free, mode, left)):
                choices.append((fitting[0] + duration, fitting[0], mode))
        if not choices or limits.reached():
            return None
        finish, starts[activity], mode = min(choices)
        modes[activity], spare = mode, spare - extra[mode]
        running = np.zeros(problem.horizon)
        running[starts[activity] : finish] = 1
        for supply in left:
            if use := problem.use[mode, supply.resource]:
                supply.limit[:] -= use * by_block(supply, running)
    return starts, modes


def _by_urgency(problem: Problem) -> list[int]:
    """By latest start, but never before a predecessor, which would then find no room."""
    (order, closing), links = sort_network(problem), problem.links
    urgency = most(problem, problem.latest)
    for link in np.argsort(-np.argsort(order)[links.after]):
        if not closing[link]:
            urgency[links.before[link]] = min(urgency[links.before[link]], urgency[links.after[link]])
    return order[np.argsort(urgency[order], kind="stable")].tolist()
