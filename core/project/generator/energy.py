"""Energy use, a tariff, quarter-hour limits and a budget or weights, after §6.2 of Macháček's thesis."""

import math

import numpy as np

from core.arrays import Flags, Floats
from core.errors import InputError
from core.project.generator.bounds import critical_path_bound, energy_cost_bound
from core.project.methods import GeneratorOptions
from core.project.model import MOST_SLOTS, Project, Resource, Weights
from core.project.problem import Problem, build_problem

_TARIFF = 0.06 * np.array([2, 2, 2, 2, 2, 3, 4, 6, 7, 6, 5, 4, 3, 3, 4, 5, 6, 7, 8, 7, 5, 4, 3, 2])
"""Made-up prices per kWh for the hours of a day. Multiples of 0.06 keep a minute's price a short decimal."""

_COEFFICIENTS = (0.1, 0.2, 0.3, 0.4, 0.5)
_SCENARIOS = {"makespan": (3, 1), "equal": (1, 1), "energy": (1, 3)}


def _renewables(project: Project, horizon: int) -> list[Resource]:
    """With their capacities alone. One that changes keeps its last value over a longer horizon."""
    resources = []
    for resource in project.resources:
        capacity = resource.capacity
        if isinstance(capacity, tuple):
            capacity += capacity[-1:] * (horizon - len(capacity))
        if not resource.consumable:
            resources.append(Resource(name=resource.name, capacity=capacity, unit=resource.unit))
    return resources


def _extremes(problem: Problem, values: Floats, among: Flags) -> tuple[Floats, Floats]:
    """Each activity's least and greatest value among some of its modes, or among all if it has none of them."""
    first = problem.first_mode[:-1]
    counted = np.where(among | ~np.logical_or.reduceat(among, first)[problem.owner], values, np.nan)
    return np.fmin.reduceat(counted, first), np.fmax.reduceat(counted, first)


def _limits(
    problem: Problem, power: Floats, slots: int, limit_share: float, budget_share: float
) -> tuple[int, float]:
    """The limit of a quarter-hour (6.8) and the energy that the budget pays for (6.5), in kW × slots.

    The thesis' least budget can need a mode that breaks the limit or a capacity, so it is raised if it does.
    """
    fits = problem.use <= [row.min() for row in problem.capacity]
    runs = np.asarray((fits | problem.consumable).all(axis=1))
    least = _extremes(problem, power * slots, runs)[0].max()
    most = _extremes(problem, power * np.minimum(problem.duration, slots), runs)[1].sum()
    limit = math.floor(least + limit_share * max(0, most - least))
    energy = power * problem.duration
    least, most = (extreme.sum() for extreme in _extremes(problem, energy, runs))
    needed = _extremes(problem, energy, runs & (power * slots <= limit))[0].sum()
    return limit, max(needed, least + budget_share * (most - least))


def with_energy(
    project: Project, options: GeneratorOptions, random: np.random.Generator
) -> tuple[Project, str]:
    """The project, and a note on what changed."""
    problem, slots = build_problem(project), options.quarter_slots
    weights = random.integers(5, 16, len(project.resources)) * ~problem.consumable  # Left open in the thesis.
    power = problem.use @ weights // np.maximum(problem.duration, 1)
    if not power.any():
        raise InputError("Energy use is derived from renewable resources, and the activities use too little.")
    in_sequence = int(np.maximum.reduceat(problem.duration, problem.first_mode[:-1]).sum())
    horizon = max(project.horizon, min(in_sequence, MOST_SLOTS))
    hour, drawn = int(random.integers(24)), random.choice(_COEFFICIENTS, 2).tolist()
    price = _TARIFF[(hour + np.arange(horizon) // (4 * slots)) % 24].round(2)
    limit_share = drawn[0] if options.limit_coefficient is None else options.limit_coefficient
    budget_share = drawn[1] if options.budget_coefficient is None else options.budget_coefficient
    limit, energy = _limits(problem, power, slots, limit_share, budget_share)

    resources = _renewables(project, horizon)
    kept, name, hours = {resource.name for resource in resources}, "Energy", 0.25 / slots
    while name in kept:
        name += "+"
    supply = {
        "name": name,
        "unit": "kW",
        "price": price.tolist(),
        "price_deviation": (options.price_deviation * price).tolist() if options.price_deviation else 0.0,
        "window": {"slots": slots, "limit": math.ceil(limit * hours * 1e4) / 1e4},
    }
    powers, activities = iter(power.tolist()), []
    for activity in project.activities:
        uses = [{r: n for r, n in mode.use.items() if r in kept} for mode in activity.modes]
        modes = [
            mode.changed(use=use | {name: next(powers)})
            for mode, use in zip(activity.modes, uses, strict=True)
        ]
        activities.append(activity.changed(modes=modes))
    extended = project.changed(
        horizon=horizon,
        timeline={"start": f"2026-01-05T{hour:02}:00Z", "slot_minutes": 15 // slots, "currency": "EUR"},
        resources=[*resources, supply],
        activities=activities,
        budget=None,
        objective=Weights(makespan=1),
    )
    note = (
        "Energy use and the daily tariff are made up. They replace any other prices, window limits, "
        "consumables, timeline and objective."
    )
    if options.scenario == "budget":
        dearest = price.max() * (1 + options.price_deviation * (options.gamma > 0))
        return extended.changed(budget=math.ceil(100 * dearest * energy * hours) / 100), note
    makespan, cost = _SCENARIOS[options.scenario]
    objective = Weights(
        makespan=makespan / (critical_path_bound(extended) or 1),
        cost=cost / (energy_cost_bound(extended) or 1),
    )
    return extended.changed(objective=objective), note
