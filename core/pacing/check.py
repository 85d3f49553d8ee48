"""The independent check: a plan is played through from the instance alone."""

import math
from collections import Counter
from typing import NamedTuple

from core.errors import CheckError
from core.instances.record import shown
from core.pacing.model import Pace, Pacing
from core.wording import counted

_SLACK = 1e-6


class Repetition(NamedTuple):
    """`task` is an index, `wait` the transition before it, and `levels` the reserves at its end."""

    task: int
    power: float
    wait: float
    start: float
    end: float
    levels: tuple[float, ...]


def played(instance: Pacing, pace: Pace) -> list[Repetition]:
    """Equation (4): reserves recover during work, and stand still during transitions."""
    indices = {task.name: index for index, task in enumerate(instance.tasks)}
    levels = tuple(reserve.start for reserve in instance.reserves)
    done: list[Repetition] = []
    for name, power in zip(pace.order, pace.powers, strict=True):
        task = instance.tasks[index := indices[name]]
        wait = instance.transition(done[-1].task, index) if done else 0.0
        start, seconds = done[-1].end + wait if done else 0.0, task.energy / power
        levels = tuple(
            min(level + reserve.recovery * seconds - task.takes(reserve), reserve.capacity)
            for level, reserve in zip(levels, instance.reserves, strict=True)
        )
        done.append(Repetition(index, power, wait, start, start + seconds, levels))
    return done


def fault(instance: Pacing, pace: Pace) -> str:
    """The first rule that a plan breaks, or nothing."""
    if len(pace.order) != len(pace.powers):
        return f"It has {counted(len(pace.order), 'repetition')} but {counted(len(pace.powers), 'power')}."
    counts, wanted = Counter(pace.order), Counter({task.name: task.count for task in instance.tasks})
    for name in wanted | counts:
        if counts[name] != wanted[name]:
            return f"{shown(name)} is done {counted(counts[name], 'time')}, not {wanted[name]:,}."
    least, most = instance.power.min, instance.power.max
    for number, power in enumerate(pace.powers, 1):
        if not least * (1 - _SLACK) <= power <= most * (1 + _SLACK):
            return f"Repetition {number} has a power of {power:g} W, outside {least:g} to {most:g} W."
    # A level is a difference of what was taken and regained, so it is no more exact than those.
    slacks = [
        _SLACK * (r.capacity + 1e-3 * max(t.takes(r) for t in instance.tasks)) for r in instance.reserves
    ]
    for number, repetition in enumerate(played(instance, pace), 1):
        for reserve, level, slack in zip(instance.reserves, repetition.levels, slacks, strict=True):
            if level < -slack:
                return f"Repetition {number} overdraws {shown(reserve.name)} by {-level:g} J."
    return ""


def check(instance: Pacing, pace: Pace, objective: float | None) -> None:
    if cause := fault(instance, pace):
        raise CheckError(cause)
    total = played(instance, pace)[-1].end
    if objective is not None and not math.isclose(total, objective, rel_tol=_SLACK):
        raise CheckError(f"The total time is given as {objective} s, but is {total} s.")
