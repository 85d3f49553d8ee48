"""Prices and capacities that change over time, after §3.4.1 and §4.5.1 of Rodríguez-Ballesteros' thesis."""

from itertools import cycle

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.project.model import Project

_SEASON = np.array([0, 1, 2, 3, 2, 1, 0, -1, -2, -3, -2, -1])
_PATTERNS = {1: (1, False), 2: (-1, False), 3: (1, True), 4: (-1, True)}
"""The direction of the trend, and whether there are seasons."""


def _prices(pattern: int, horizon: int, random: np.random.Generator) -> Floats:
    """The thesis leaves the base level open. Its least slope would take a long project below zero."""
    direction, seasonal = _PATTERNS[pattern]
    base = random.uniform(100, 200)
    slope = direction * random.uniform(0.1, max(0.1, base / (2 * horizon)))
    season = seasonal * random.uniform(20, 30) * np.resize(_SEASON, horizon)
    return (base + slope * np.arange(horizon) + season + random.normal(0, 5, horizon)).clip(0).round(2)


def with_costs(project: Project, deviation: float, random: np.random.Generator) -> tuple[Project, str]:
    """The project, and a note on what changed."""
    if not project.resources:
        raise InputError("The project has no resources to put prices on.")
    mixed = any(resource.consumable for resource in project.resources)
    patterns = {False: cycle((1, 4, 2, 3) if mixed else (1, 2, 3, 4)), True: cycle((2, 3, 1, 4))}
    resources = []
    for resource in project.resources:
        price = _prices(next(patterns[resource.consumable]), project.horizon, random)
        rise = (deviation * price).round(2).tolist() if deviation else 0.0
        resources.append(resource.changed(price=price.tolist(), price_deviation=rise))
    note = "All prices are made up, with trends, seasons and noise."
    if project.budget is not None:
        note += " The budget was removed with the prices it was set for."
    return project.changed(resources=resources, budget=None), note


def with_capacities(project: Project, random: np.random.Generator) -> Project:
    resources = list(project.resources)
    for index, resource in enumerate(resources):
        if not resource.consumable and resource.capacity is not None:
            capacity = np.broadcast_to(resource.capacity, project.horizon)
            more = random.integers(np.minimum(1, capacity // 4), capacity // 4, endpoint=True)
            raised = random.random(project.horizon) < 0.5
            resources[index] = resource.changed(capacity=(capacity + more * raised).tolist())
    return project.changed(resources=resources)
