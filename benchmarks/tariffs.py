"""Random sequencing instances under a made-up day-ahead tariff."""

import numpy as np

from robust.sequencing.model import Sequencing


def tariff_instance(jobs: int, horizon: int, gamma: float, seed: int, discrete: bool = False) -> Sequencing:
    """Hourly prices with two daily peaks, weather and noise; jobs of 20 to 500 kW fill about 70 % of the time."""
    random = np.random.default_rng(seed)
    hour = np.arange(horizon) % 24
    peaks = 0.07 * np.exp(-((hour - 8) ** 2) / 6) + 0.11 * np.exp(-((hour - 19) ** 2) / 7)
    sun = (
        np.exp(-((hour - 13) ** 2) / 9) * np.repeat(random.uniform(0, 0.13, horizon // 24 + 1), 24)[:horizon]
    )
    weather = np.interp(
        np.arange(horizon), np.arange(0, horizon + 24, 24), random.normal(0, 0.025, -(-horizon // 24) + 1)
    )
    price = 0.11 + peaks - sun + weather + random.normal(0, 0.008, horizon)
    deviation = (0.01 + 0.4 * np.abs(price)) * random.uniform(0.7, 1.3, horizon)
    durations = random.integers(1, max(2, round(1.4 * horizon / jobs)), jobs)
    return Sequencing.parse(
        {
            "name": f"tariff-{jobs}-{seed}",
            "horizon": horizon,
            "price": price.round(5),
            "price_deviation": deviation.round(5),
            "uncertainty": {"gamma": gamma, "discrete": discrete},
            "jobs": [
                {"name": f"J{number}", "duration": int(duration), "load": int(random.integers(20, 500))}
                for number, duration in enumerate(durations, 1)
            ],
        }
    )
