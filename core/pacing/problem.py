"""A pacing instance as arrays, and what every method does first."""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.instances.record import shown
from core.pacing.model import Pace, Pacing
from core.solving import Limits, Progress, Result
from core.wording import number

SLACK = 1e-9
"""The share of a reserve by which rounding may overdraw it."""

NO_ORDER_FITS = (
    "Every order overdraws a reserve, even at the least power. Lower that power, or allow more recovery."
)


class Problem(NamedTuple):
    """Energies are given as the seconds that a reserve needs to regain them, which makes all rules linear.

    Reserves that never recover are left out: neither order nor power matters to them.
    """

    counts: Ints  # [task]
    shortest: Floats  # [task]: a repetition at the greatest power
    longest: Floats  # [task]
    transitions: Floats  # [task, next task]
    drain: Floats  # [task, reserve]
    capacity: Floats  # [reserve]
    initial: Floats  # [reserve]


def build_problem(instance: Pacing) -> Problem:
    tasks, reserves = instance.tasks, [reserve for reserve in instance.reserves if reserve.recovery]
    energies = np.array([task.energy for task in tasks], float)
    return Problem(
        np.array([task.count for task in tasks], np.int64),
        energies / instance.power.max,
        energies / instance.power.min,
        np.array(instance.transitions or np.zeros((len(tasks), len(tasks))), float),
        np.array([[task.takes(reserve) / reserve.recovery for reserve in reserves] for task in tasks], float),
        np.array([reserve.capacity / reserve.recovery for reserve in reserves], float),
        np.array([reserve.start / reserve.recovery for reserve in reserves], float),
    )


def grouped(problem: Problem) -> Ints:
    """The order with one block for each task."""
    return np.repeat(np.arange(len(problem.counts)), problem.counts)


def offer(instance: Pacing, problem: Problem, progress: Progress[Pace], order: Ints, seconds: Floats) -> None:
    total = seconds.sum() + problem.transitions[order[:-1], order[1:]].sum()
    if total < progress.objective * (1 - 1e-12):
        tasks = [instance.tasks[index] for index in order.tolist()]
        powers = np.clip([task.energy for task in tasks] / seconds, instance.power.min, instance.power.max)
        progress.offer(total, Pace(order=tuple(task.name for task in tasks), powers=tuple(powers.tolist())))


def shortage(instance: Pacing) -> str:
    """Why there is no plan, if sums alone show it. The least power is the kindest to every reserve."""
    least = instance.power.min
    for reserve in instance.reserves:
        name, slack = shown(reserve.name), SLACK * reserve.capacity
        losses = [task.takes(reserve) - reserve.recovery * task.energy / least for task in instance.tasks]
        for task, loss in zip(instance.tasks, losses, strict=True):
            if loss > reserve.capacity + slack:
                return (
                    f"Even at the least power, {least:g} W, one {shown(task.name)} lowers {name} by "
                    f"{number(loss)} J, but it holds only {number(reserve.capacity)} J."
                )
        total = sum(task.count * loss for task, loss in zip(instance.tasks, losses, strict=True))
        if total > reserve.start + slack:
            return (
                f"Even at the least power, {least:g} W, the tasks lower {name} by {number(total)} J in all, "
                f"but it starts with only {number(reserve.start)} J."
            )
    return ""


def solving(
    method: Callable[[Pacing, Problem, Any, Limits, Progress[Pace]], Result[Pace]],
) -> Callable[[Pacing, Any, Limits, Progress[Pace]], Result[Pace]]:
    """Gives a method the arrays, unless the instance plainly has no plan."""

    @wraps(method)
    def solve(instance: Pacing, options: Any, limits: Limits, progress: Progress[Pace]) -> Result[Pace]:
        if reason := shortage(instance):
            return progress.infeasible(reason)
        return method(instance, build_problem(instance), options, limits, progress)

    return solve
