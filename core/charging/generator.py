"""Random charging instances, drawn as Brouwer, van den Akker and Hoogeveen describe."""

import numpy as np

from core.charging.methods import GeneratorOptions
from core.charging.model import Charging


def generate(options: GeneratorOptions) -> Charging:
    """Most instances are feasible, but not all. Unlike the published ones, each job would fit on its own."""
    random, size, capacity = np.random.default_rng(options.seed), options.size, options.capacity
    energy = random.uniform(10, 100, size).round(2)
    low = random.uniform(0, np.minimum(options.max_low * capacity, options.min_high * energy)).round(2)
    high = random.uniform(options.min_high * energy, energy).round(2)
    busy = energy.sum() / capacity
    release = np.maximum(0, (random.random(size) - options.release_shift) * busy).round(2)
    shortest = energy / np.minimum(capacity, high)
    longest = np.maximum(shortest, (options.window or (2 if size <= 10 else 1.5)) * busy)
    deadline = np.ceil((release + random.uniform(shortest, longest)) * 100) / 100
    weight = random.uniform(0, 5, size).round(2)
    if options.adversarial:
        weight[np.argsort(deadline)] = np.sort(weight)
    keys = "energy", "min_rate", "max_rate", "release", "deadline", "weight", "constant"
    rows = np.column_stack(
        [energy, low, high, release, deadline, weight, random.uniform(0, 10, size).round(2)]
    )
    jobs = [{"name": f"J{n}", **dict(zip(keys, row, strict=True))} for n, row in enumerate(rows.tolist(), 1)]
    return Charging.parse({"name": f"charging-{size}-{options.seed}", "capacity": capacity, "jobs": jobs})
