"""The simple lower bounds from which Macháček measures deviations (§7.1.1)."""

import numpy as np

from core.project.model import Project
from core.project.problem import build_problem
from core.project.propagation import earliest_finishes, least


def critical_path_bound(project: Project) -> int:
    """The makespan with no regard for resources, where each activity may take any of its durations."""
    return int(earliest_finishes(build_problem(project)).max())


def energy_cost_bound(project: Project) -> float:
    """The cost of each activity's cheapest mode at the lowest prices (7.1)."""
    problem = build_problem(project)
    amount = problem.use * np.where(problem.consumable, 1, problem.duration[:, None])
    cost = amount @ np.array([price.min() for price in problem.price])
    return float(least(problem, cost).sum())


def weighted_bound(project: Project) -> float:
    """Both bounds under the project's weights: the critical path with a budget, and 2 or 4 in a scenario."""
    weights = project.objective
    return weights.makespan * critical_path_bound(project) + weights.cost * energy_cost_bound(project)
