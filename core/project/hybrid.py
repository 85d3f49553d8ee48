"""The `hybrid` method: Macháček's warm-started constraint programming (section 4.4)."""

from core.project import cp, gans
from core.project.methods import GansOptions
from core.project.model import Project, Schedule
from core.project.preparation import solving
from core.project.problem import Problem
from core.solving import Limits, Options, Progress, Result

_WARM_START = GansOptions(schedules=5000)
_WARM_SHARE = 0.2


@solving
def solve(
    problem: Problem, options: Options, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    progress.phase("Finding a first plan")
    gans.search(problem, _WARM_START, limits.within(limits.remaining * _WARM_SHARE), progress)
    progress.phase("Improving and proving")
    return cp.conclude(problem, limits, progress, cp.improve(problem, limits, progress))


def prepare(instance: Project, options: object) -> None:
    gans.prepare(instance, _WARM_START)
