"""Running a method, then giving each of its plans a flexible part."""

from dataclasses import replace
from functools import partial

from core.errors import SolverError
from core.project.model import Project, Schedule
from core.project.problem import build_problem
from core.solving import Bounded, Improved, Limits, Logged, Method, Phase, Progress, Result
from robust.project.commitment import Commitment

_SEARCH_SHARE = 0.8


def solve(
    method: Method, instance: Project, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    searching = limits.within(_SEARCH_SHARE * limits.remaining)
    search: Progress[Schedule] = Progress(searching, partial(_relay, progress))
    search.details, search.inherited = progress.details, progress.inherited
    if progress.solution:
        search.offer(progress.objective, progress.solution)
    search.raise_bound(progress.bound)
    result = method.solve(instance, method.options(), searching, search)
    if result.solution is None and not (result.front or progress.front):
        return result
    progress.phase("Pricing flexible starts")
    problem = build_problem(instance)

    def flexible(schedule: Schedule, waiting: int) -> Schedule:
        """`waiting` plans share the time that is left, this one among them."""
        try:
            part = Commitment(problem, schedule).worst_case(limits.within(limits.remaining / waiting))
        except SolverError as error:  # The fixed plan is still worth having.
            progress.log(f"The plan of {schedule.makespan} slots keeps fixed starts: {error}")
            return schedule
        return schedule.model_copy(update={"flexible": part})

    for done, (objectives, schedule, proved) in enumerate(result.front):
        progress.offer_point(objectives, flexible(schedule, len(result.front) - done), proved)
    solution = result.solution and flexible(result.solution, 1)
    return replace(result, solution=solution, front=progress.front.points, seconds=limits.elapsed)


def _relay(progress: Progress[Schedule], event: object) -> None:
    """Points of a front wait for their flexible part, since an equal point does not replace a reported one."""
    if isinstance(event, Improved):
        progress.offer(event.objective, event.solution)
    elif isinstance(event, Bounded):
        progress.raise_bound(event.bound)
    elif isinstance(event, Phase):
        progress.phase(event.name)
    elif isinstance(event, Logged):
        progress.log(event.text)
