"""Small charging instances, and their optimum from trying every order of events."""

import math
from itertools import permutations

import numpy as np
from scipy.optimize import linprog

from core.charging.model import Charging

KEYS = "energy", "min_rate", "max_rate", "release", "deadline", "weight"


def charging(capacity, *rows):
    if isinstance(capacity, dict):
        capacity = [{"from": time, "capacity": level} for time, level in capacity.items()]
    jobs = [dict(zip(KEYS, row, strict=True), name=chr(65 + n), constant=n) for n, row in enumerate(rows)]
    return Charging.parse({"name": "Depot", "capacity": capacity, "jobs": jobs})


def random_instance(seed):
    random = np.random.default_rng(seed)
    steps = seed % 3
    rows = []
    for _ in range(3 if steps < 2 else 2):
        energy, low, release = random.integers(4, 20), random.choice([0, 2, 4, 6]), random.integers(0, 4) / 2
        high = low + random.integers(0 if low else 2, 6)
        rows.append(
            (energy, low, high, release, release + energy / high + random.integers(4), random.integers(5))
        )
    capacity = {0: random.integers(7, 13)}
    if steps == 2:
        capacity[1] = random.choice([0, 3, 5])
    if steps:
        capacity[2] = random.integers(6, 14)
    return charging(capacity, *rows)


def optimum(instance):
    """Infinite if there is no plan."""
    jobs = range(len(instance.jobs))
    windows = {
        (side, j): (instance.jobs[j].release, instance.jobs[j].deadline) for j in jobs for side in "SC"
    }
    windows |= {("step", n): (time, time) for n, (time, _) in enumerate(instance.steps) if n}
    best = math.inf
    for order in permutations(windows):
        if all(order.index(("S", j)) < order.index(("C", j)) for j in jobs):
            bounds = np.array([windows[event] for event in order])
            if (np.maximum.accumulate(bounds[:, 0]) <= bounds[:, 1]).all():
                best = min(best, _timed(instance, order, bounds.tolist()))
    return best + sum(job.constant for job in instance.jobs)


def _timed(instance, order, bounds):
    count, jobs = len(order), instance.jobs
    unit = np.eye(count + (count - 1) * len(jobs))
    energy = unit[count:].reshape(count - 1, len(jobs), -1)
    rows, capacity = [], instance.steps[0][1]
    for k in range(count - 1):
        if order[k][0] == "step":
            capacity = instance.steps[order[k][1]][1]
        length = unit[k + 1] - unit[k]
        rows += [-length, energy[k].sum(axis=0) - capacity * length]
        for j, job in enumerate(jobs):
            runs = order.index(("S", j)) <= k < order.index(("C", j))
            rows += [energy[k, j] - runs * job.max_rate * length, runs * job.min_rate * length - energy[k, j]]
    cost = sum(job.weight * unit[order.index(("C", j))] for j, job in enumerate(jobs))
    bounds += [(0, None)] * (len(unit) - count)
    found = linprog(cost, rows, np.zeros(len(rows)), energy.sum(axis=0), [job.energy for job in jobs], bounds)
    return found.fun if found.success else math.inf
