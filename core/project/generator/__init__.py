"""Random projects, and the published ways of adding prices, changing capacities and energy to a project."""

import numpy as np

from core.project.generator.bounds import critical_path_bound, energy_cost_bound, weighted_bound
from core.project.generator.energy import with_energy
from core.project.generator.plain import plain_project
from core.project.generator.seasons import with_capacities, with_costs
from core.project.methods import GeneratorOptions
from core.project.model import Project

__all__ = ["critical_path_bound", "energy_cost_bound", "extend", "generate", "weighted_bound"]


def generate(options: GeneratorOptions) -> Project:
    """A project that has a plan: one activity after another, each in its most frugal mode."""
    return extend(plain_project(options), options)


def extend(project: Project, options: GeneratorOptions) -> Project:
    """The project with `options.extension`. Its description says what was added and what was replaced.

    Prices and capacities keep every plan feasible. Energy limits admit the activities one after another, which
    a project's own deadlines, pins or links may rule out.
    """
    if options.extension == "plain":
        return project
    random = np.random.default_rng([options.seed, 1])
    if options.extension == "energy":
        project, note = with_energy(project, options, random)
    else:
        project, note = with_costs(project, options.price_deviation, random)
    if options.extension == "capacities":
        project = with_capacities(project, random)
        note += " Capacities are up to a quarter higher in half of the slots."
    return project.changed(
        name=f"{project.name}-{options.extension}",
        description=f"{project.description} {note}".strip(),
        uncertainty={"gamma": options.gamma},
    )
