"""Random instances as in §5.5.1 of Rodríguez-Ballesteros' thesis."""

import math
from fractions import Fraction

import numpy as np

from robust.sequencing.methods import GeneratorOptions
from robust.sequencing.model import Sequencing


def generate(options: GeneratorOptions) -> Sequencing:
    """Durations and start deviations are whole numbers from 1 to 5, and running costs from 1 to 9."""
    rng = np.random.default_rng(options.seed)
    durations = rng.integers(1, 6, options.size).tolist()
    # In binary, 1.15 × 20 falls just short of 23.
    horizon = math.floor(Fraction(str(options.horizon_factor)) * sum(durations))
    jobs = []
    for number, duration in enumerate(durations, start=1):
        start_costs = np.convolve(rng.integers(1, 10, horizon), np.ones(duration), mode="valid")
        jobs.append(
            {
                "name": f"J{number}",
                "duration": duration,
                "start_costs": start_costs.tolist() + [None] * (duration - 1),
                "start_deviations": rng.integers(1, 6, horizon),
            }
        )
    return Sequencing.parse(
        {
            "name": f"Random, {options.size} job{'s' * (options.size > 1)}, seed {options.seed}",
            "horizon": horizon,
            "uncertainty": {"gamma": options.gamma, "discrete": options.discrete},
            "jobs": jobs,
        }
    )
