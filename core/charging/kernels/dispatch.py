"""Plays a dispatching policy through time, and anneals over policies."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.solving.compiled import inner, kernel
from core.solving.dice import accepts, chance, draw, uniform

_TINY = 1e-9


class Depot(NamedTuple):
    """The last step time is infinite, and the last capacity lets any job run."""

    energy: Floats
    low: Floats
    high: Floats
    release: Floats
    deadline: Floats
    weight: Floats
    step_times: Floats
    capacity: Floats


class Policy(NamedTuple):
    """Running jobs get their least rates. The rest goes first to jobs that need their greatest rate to end by
    their `target`, then down the `ranking`. A job starts after its `wait`, once the share `gate` of its least rate
    is left for it."""

    ranking: Ints
    wait: Floats
    target: Floats
    gate: Floats


class Scratch(NamedTuple):
    unfinished: Ints
    served: Ints
    needed: Floats
    rate: Floats
    ready: Floats
    times: Floats


@inner
def _share(depot: Depot, policy: Policy, work: Scratch, count: int, now: float, free: float) -> float:
    """Start jobs and set the rates. `free` is the capacity above all least rates, before and after."""
    left, served = free, 0
    for urgent in range(1, -1, -1):
        for index in range(count):
            if left <= _TINY:
                break
            job = work.unfinished[index]
            low, high = depot.low[job], depot.high[job]
            if (
                work.ready[job] > now
                or (work.needed[job] >= high * (policy.target[job] - now - _TINY)) != urgent
            ):
                continue
            if work.times[job] < 0:
                if low > free + _TINY or left + _TINY < policy.gate[job] * low:
                    continue
                work.times[job] = now
                free -= low
                left -= low
            extra = max(0.0, min(high - low, left))
            work.rate[job] = low + extra
            left -= extra
            work.served[served] = job
            served += 1
    while left < 0 and served:
        served -= 1
        job = work.served[served]
        taken = min(-left, work.rate[job] - depot.low[job])
        work.rate[job] -= taken
        left += taken
    return free


@inner
def _until_change(depot: Depot, policy: Policy, work: Scratch, count: int, now: float, then: float) -> float:
    for index in range(count):
        job = work.unfinished[index]
        if work.ready[job] > now:
            then = min(then, work.ready[job])
            continue
        rate, high, needed = work.rate[job], depot.high[job], work.needed[job]
        if needed < rate * (then - now):
            then = now + needed / rate
        spare = high * (policy.target[job] - now) - needed
        if high * _TINY / 2 < spare < (high - rate) * (then - now):
            then = now + spare / (high - rate)
    return then


@inner
def _play(depot: Depot, policy: Policy, work: Scratch) -> tuple[float, float]:
    """The weighted completion times, and the lateness plus the energy beyond the capacity."""
    count = jobs = len(depot.energy)
    for job in range(jobs):
        work.unfinished[job] = policy.ranking[job]
        work.needed[job], work.rate[job], work.times[job] = depot.energy[job], 0.0, -1.0
        last = policy.target[job] - depot.energy[job] / depot.high[job]
        work.ready[job] = max(depot.release[job], min(policy.wait[job], last))
    now = value = excess = least = 0.0
    step = 0
    for _ in range(8 * jobs + len(depot.step_times)):  # Rounding could otherwise stop the clock for ever.
        while depot.step_times[step + 1] <= now:
            step += 1
        free = _share(depot, policy, work, count, now, depot.capacity[step] - least)
        then = _until_change(depot, policy, work, count, now, depot.step_times[step + 1])
        if free < -_TINY:
            excess -= free * (then - now)
        kept, least = 0, 0.0
        for index in range(count):
            job = work.unfinished[index]
            if work.times[job] >= 0:
                work.needed[job] -= work.rate[job] * (then - now)
                if work.needed[job] <= _TINY * depot.high[job]:
                    work.times[jobs + job] = then
                    value += depot.weight[job] * then
                    excess += max(0.0, then - depot.deadline[job] - 10 * _TINY)
                    continue
                work.rate[job] = depot.low[job]
                least += depot.low[job]
            work.unfinished[kept] = job
            kept += 1
        now, count = then, kept
        if not count:
            return value, excess
    return np.inf, np.inf


@inner
def _shift(ranking: Ints, source: int, target: int) -> None:
    job, way = ranking[source], 1 if target > source else -1
    for place in range(source, target, way):
        ranking[place] = ranking[place + way]
    ranking[target] = job


@kernel
def anneal(
    depot: Depot,
    policy: Policy,
    work: Scratch,
    times: Floats,
    dice: Ints,
    moves: int,
    temperature: float,
    penalty: float,
) -> float:
    """Change the policy in place, leave its starts and completions in `times`, and return its excess."""
    jobs = len(depot.energy)
    score = excess = np.inf
    for move in range(moves + 1):
        source = target = draw(dice, jobs)
        job = policy.ranking[source]
        before = policy.wait[job], policy.target[job], policy.gate[job]
        kind, nudge = uniform(dice), (2 * uniform(dice) - 1) * 3 * uniform(dice) ** 2
        if not move:
            pass
        elif kind < 0.55:
            reach = 1 + int(jobs * uniform(dice) ** 3)
            target = min(jobs - 1, max(0, source + (reach if chance(dice, 0.5) else -reach)))
            if chance(dice, 0.3):
                policy.wait[job], policy.target[job] = 0.0, depot.deadline[job]
        elif kind < 0.7:
            policy.wait[job] = 0.0 if chance(dice, 0.4) else times[job] + abs(nudge)
        elif kind < 0.87:
            end = np.inf if chance(dice, 0.3) else times[jobs + job] + nudge
            policy.target[job] = min(end, depot.deadline[job])
        else:
            policy.gate[job] = min(1.0, max(0.0, 2 * uniform(dice) - 0.5))
        if move and source == target and before == (policy.wait[job], policy.target[job], policy.gate[job]):
            continue
        _shift(policy.ranking, source, target)
        value, beyond = _play(depot, policy, work)
        if accepts(dice, value + penalty * beyond - score, temperature):
            score, excess = value + penalty * beyond, beyond
            for event in range(2 * jobs):
                times[event] = work.times[event]
        else:
            _shift(policy.ranking, target, source)
            policy.wait[job], policy.target[job], policy.gate[job] = before
    return excess
