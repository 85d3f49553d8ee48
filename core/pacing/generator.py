"""Random workouts. Each task leans on one reserve, and the least power is low enough for any order."""

import numpy as np

from core.pacing.methods import GeneratorOptions
from core.pacing.model import Pacing


def generate(options: GeneratorOptions) -> Pacing:
    random, count = np.random.default_rng(options.seed), min(options.tasks, options.size)
    reserves = [
        {
            "name": f"Reserve {index + 1}",
            "capacity": int(random.integers(8, 31)) * 100,
            "recovery": int(random.integers(40, 81)),
        }
        for index in range(options.reserves)
    ]
    drains = random.uniform(0, 0.3, (count, options.reserves)).round(2)
    drains[np.arange(count), np.arange(count) % options.reserves] = 1
    tasks = [
        {
            "name": f"Task {index + 1}",
            "energy": int(random.integers(15, 51)) * 10,
            "count": (options.size + index) // count,
            "drain": {each["name"]: share for each, share in zip(reserves, shares, strict=True) if share},
        }
        for index, shares in enumerate(drains.tolist())
    ]
    transitions = random.uniform(2, 8, (count, count)).round(1)
    np.fill_diagonal(transitions, 0.5)
    return Pacing.parse(
        {
            "name": f"Workout of {options.size}, seed {options.seed}",
            "description": "Generated, with made-up numbers.",
            "power": {"min": 10, "max": 200},
            "reserves": reserves,
            "tasks": tasks,
            "transitions": transitions.tolist(),
        }
    )
