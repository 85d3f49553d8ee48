"""The seven evolutionary methods for fronts, on activity lists, as Rodríguez-Ballesteros compares them."""

import math

import numpy as np

from core.evolution.options import GENERATIONS_WITHOUT_LIMITS
from core.evolution.run import evolve
from core.project.fronts.encoding import ActivityLists, suits_double_list
from core.project.methods import ListOptions
from core.project.model import Project, Schedule
from core.project.preparation import solving
from core.project.problem import Problem, build_problem
from core.solving import Limits, Progress, Result

_RATES = {
    "nsga2": ((0.9, 1), (0.9, 2)),
    "spea2": ((0.7, 1), (0.7, 2)),
    "mocell": ((0.9, 1), (0.9, 1)),
    "pesa2": ((0.9, 2), (0.7, 2)),
    "ibea": ((0.7, 2), (0.7, 2)),
    "sms-emoa": ((0.9, 2), (0.9, 2)),
    "moead": ((0.7, 2), (0.7, 1)),
}
"""Table 3.2: the chance of crossover and the mutations per list, for 60 activities and for 120."""

_TRIPLE_RATES = (0.7, 1)
"""Table 4.2."""

_LARGE = 90


def new_encoding(problem: Problem, options: ListOptions, limits: Limits) -> ActivityLists:
    triple = not suits_double_list(problem) if options.encoding == "auto" else options.encoding == "triple"
    crossover, mutations = _TRIPLE_RATES if triple else _RATES[options.algorithm][problem.activities > _LARGE]
    generations = math.inf if options.generations is None else options.generations + 1
    planned = min(options.evaluations or math.inf, generations * options.population)
    if math.isinf(planned) and math.isinf(limits.time_limit):
        planned = GENERATIONS_WITHOUT_LIMITS * options.population

    def spent(made: int) -> float:
        """By count where there is one, so that the run repeats under its seed."""
        return made / planned if math.isfinite(planned) else limits.elapsed / max(limits.time_limit, 1e-9)

    return ActivityLists(
        problem,
        triple,
        crossover if options.crossover is None else options.crossover,
        mutations if options.mutations is None else options.mutations,
        spent,
    )


@solving
def solve(
    problem: Problem, options: ListOptions, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    progress.phase("Searching")
    return evolve(options.algorithm, new_encoding(problem, options, limits), options, limits, progress)


def prepare(instance: Project, options: ListOptions) -> None:
    activities = [{"name": "A", "modes": [{"duration": 1, "use": {"Steel": 1}}]}]
    resources = [{"name": "Steel", "consumable": True, "capacity": 1}]
    project = Project.parse(
        {"name": "Rehearsal", "horizon": 2, "resources": resources, "activities": activities}
    )
    encoding, random = ActivityLists(build_problem(project), True, 1, 1), np.random.default_rng(0)
    genes = encoding.random(2, random)
    encoding.vary(genes, genes, random)
