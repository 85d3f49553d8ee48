"""The sweep over Γ for projects, with fixed starts. Its figures are values of the project's own objective."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from core.errors import InputError
from core.instances.uncertainty import Uncertainty
from core.project import auto
from core.project.check import check, priced
from core.project.model import Project, Schedule
from core.solving import Limits, Options, Progress, Result
from robust.sweep import Costs, Sweep, SweepSettings, run_sweep


def sweep(
    instance: Project, settings: SweepSettings, report: Callable[[Sweep], object] = lambda sweep: None
) -> Sweep:
    """Every plan is priced at every Γ, which a budget could forbid."""
    if not instance.objective.cost or instance.budget is not None:
        cause = "has a budget" if instance.objective.cost else "gives cost no weight in its objective"
        raise InputError(
            f"a project instance cannot be swept over gamma if it {cause}; "
            "solve it with --gamma and compare the runs"
        )
    discrete = instance.uncertainty.discrete if settings.discrete is None else settings.discrete
    return run_sweep(_Planner(instance, discrete), settings, {}, report)


class _Planner:
    def __init__(self, instance: Project, discrete: bool) -> None:
        self._instance, self.discrete = instance, discrete

    def solve(self, gamma: float, limits: Limits) -> Result[Schedule]:
        return _solve(self._at(gamma), limits)

    def solve_nominal(self, raised: bool, limits: Limits) -> Result[Schedule]:
        resources = [
            r.changed(price=np.add(r.price, r.price_deviation).tolist()) if raised else r
            for r in self._instance.resources
        ]
        return _solve(self._at(0).changed(resources=resources), limits)

    def commitment(self, solution: Schedule) -> tuple[tuple[tuple[str, int], ...], ...]:
        return tuple(solution.starts.items()), tuple(solution.modes.items())

    def costs(self, solution: Schedule) -> Costs:
        weights = self._instance.objective
        worst, nominal = (
            weights.makespan * solution.makespan + weights.cost * cost
            for cost in (solution.cost, solution.nominal_cost)
        )
        return Costs(worst_case=worst, nominal_cost=nominal, exact=True)

    def price(self, commitment: Any, gamma: float, limits: Limits, enough: float) -> tuple[Costs, Schedule]:
        starts, modes = commitment
        schedule = priced(self._at(gamma), dict(starts), dict(modes))
        return self.costs(schedule), schedule

    def check(self, gamma: float, solution: Schedule, objective: float) -> None:
        check(self._at(gamma), solution, objective)

    def _at(self, gamma: float) -> Project:
        uncertainty = Uncertainty(gamma=gamma, discrete=self.discrete)
        return self._instance.model_copy(update={"uncertainty": uncertainty})


def _solve(instance: Project, limits: Limits) -> Result[Schedule]:
    auto.prepare(instance, Options())
    limits = replace(limits, started=time.monotonic())  # Compiling does not count.
    return auto.solve(instance, Options(), limits, Progress(limits))
