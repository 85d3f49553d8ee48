"""Random instances, and the thesis' way of turning a bin packing instance into one (section 5.1.2)."""

import math

import numpy as np

from core.sprints.methods import GeneratorOptions
from core.sprints.model import MOST_SPRINTS, Preferences, Sprints


def generate(options: GeneratorOptions) -> Sprints:
    """Durations are uniform, as in Scholl's first set."""
    random = np.random.default_rng([options.seed, 1])
    shortest = math.ceil(round(options.shortest * options.capacity, 9)) or 1
    durations = random.integers(shortest, options.capacity + 1, options.size).tolist()
    plain = {
        "name": f"Sprints {options.size}, seed {options.seed}",
        "sprints": options.size,
        "capacity": options.capacity,
        "activities": [{"name": f"Activity {i}", "duration": each} for i, each in enumerate(durations, 1)],
    }
    return extend(Sprints.parse(plain), options.seed, options.deadline_share)


def extend(instance: Sprints, seed: int = 0, deadline_share: float = 1 / 3) -> Sprints:
    """Twice as many sprints as activities, and new deadlines for some: all different, and beyond the buffer.

    An instance without preferences or a least fill gets typical ones, which the thesis leaves to the user.
    """
    random, size = np.random.default_rng(seed), len(instance.activities)
    wishes = instance.preferences
    if wishes == Preferences():
        wishes = Preferences(deadline_buffer=2, spare=instance.capacity / 10)
    sprints = min(2 * size, MOST_SPRINTS)
    allowed = np.arange(wishes.deadline_buffer + 1, sprints)
    count = min(round(size * deadline_share), len(allowed))
    chosen = random.choice(size, count, replace=False).tolist()
    deadlines = dict(zip(chosen, random.choice(allowed, count, replace=False).tolist(), strict=True))
    return instance.changed(
        sprints=sprints,
        min_fill=instance.min_fill or instance.capacity * 3 / 10,
        preferences=wishes,
        activities=[each.changed(deadline=deadlines.get(i)) for i, each in enumerate(instance.activities)],
    )
