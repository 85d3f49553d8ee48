"""The `genetic` method: Immonen's algorithms 1 to 3, on whole populations at once.

Powers are held as shares of the greatest. The paper does not say what becomes of a child that overdraws a
reserve. Here it slows down, and one that still overdraws loses against any that does not.
"""

import numpy as np
from numpy.random import Generator

from core.arrays import Floats, Ints
from core.errors import SolverError
from core.pacing.methods import GeneticOptions
from core.pacing.model import Pace, Pacing
from core.pacing.problem import SLACK, Problem, grouped, offer, solving
from core.solving import Limits, Progress, Result

_MOST_GENES = 5_000_000


@solving
def solve(
    instance: Pacing, problem: Problem, options: GeneticOptions, limits: Limits, progress: Progress[Pace]
) -> Result[Pace]:
    size, least = options.population, instance.power.min / instance.power.max
    if size * instance.repetitions > _MOST_GENES:
        raise SolverError(
            f"The population is too large; use at most {_MOST_GENES // instance.repetitions:,}."
        )
    progress.phase("Evolving")
    random = np.random.default_rng(limits.seed)
    orders = random.permuted(np.tile(grouped(problem), (size, 1)), axis=1)
    powers = random.uniform(least, 1, orders.shape)
    for generation in range(options.generations + 1):
        seconds, shortfall = slowed(problem, orders, powers)
        totals = seconds.sum(axis=1) + problem.transitions[orders[:, :-1], orders[:, 1:]].sum(axis=1)
        ranking = np.lexsort((totals, shortfall))
        if not shortfall[best := ranking[0]]:
            offer(instance, problem, progress, orders[best], seconds[best])
        progress.details["generations"] = generation
        if limits.reached():
            break
        mothers, fathers = ranking[random.integers(size, size=(2, 2, size)).min(axis=0)]
        orders = recounted(problem, _crossed(orders[mothers], orders[fathers], random), random)
        powers = _crossed(powers[mothers], powers[fathers], random)
        _mutate(orders, powers, options, random)
        powers = powers.clip(least, 1)
    return progress.result()


def slowed(problem: Problem, orders: Ints, powers: Floats) -> tuple[Floats, Floats]:
    """The durations once each repetition is as slow as its reserves demand, and what each plan still lacks."""
    seconds, longest = (problem.shortest[orders] / powers).T.copy(), problem.longest[orders.T]
    capacity = problem.capacity[:, None]
    levels, lowest = np.tile(problem.initial[:, None], len(orders)), np.zeros((len(capacity), len(orders)))
    for tasks, duration, limit in zip(orders.T, seconds, longest, strict=True):
        levels -= problem.drain.T[:, tasks]
        np.minimum(np.maximum(duration, -levels.min(axis=0, initial=0)), limit, out=duration)
        np.minimum(levels + duration, capacity, out=levels)
        np.minimum(lowest, levels, out=lowest)
    return seconds.T, np.maximum(-lowest - SLACK * capacity, 0).sum(axis=0)


def _crossed(first: np.ndarray, second: np.ndarray, random: Generator) -> np.ndarray:
    count, length = first.shape
    return np.where(np.arange(length) < random.integers(1, max(length, 2), (count, 1)), first, second)


def recounted(problem: Problem, orders: Ints, random: Generator) -> Ints:
    """Random repetitions of the tasks that occur too often become random ones of those that are short."""
    count, tasks = len(orders), len(problem.counts)
    groups = (orders + tasks * np.arange(count)[:, None]).ravel()
    present, wanted = np.bincount(groups, minlength=count * tasks), np.tile(problem.counts, count)
    shuffled = np.argsort(groups + random.random(len(groups)) / 2)
    rank = np.arange(len(groups)) - np.repeat(present.cumsum() - present, present)
    surplus = shuffled[rank >= wanted[groups[shuffled]]]
    missing = np.repeat(np.arange(count * tasks), np.maximum(wanted - present, 0))
    groups[surplus] = missing[np.argsort(missing // tasks + random.random(len(missing)) / 2)]
    return groups.reshape(orders.shape) % tasks


def _mutate(orders: Ints, powers: Floats, options: GeneticOptions, random: Generator) -> None:
    count, length = orders.shape
    rows = np.flatnonzero(random.random(count) < options.mutation)
    one = random.integers(length, size=len(rows))
    other = (one + random.integers(1, max(length, 2), len(rows))) % length
    orders[rows, one], orders[rows, other] = orders[rows, other], orders[rows, one]
    changes = random.uniform(-options.power_change, options.power_change, powers.shape)
    powers += changes * (random.random(powers.shape) < options.mutation)


def prepare(instance: Pacing, options: object) -> None:
    """Importing this module is all there is to do."""
