"""Running a method, then giving each of its plans a flexible part."""

from dataclasses import replace

from core.errors import SolverError
from core.project.model import Project, Schedule
from core.project.problem import build_problem
from core.solving import Limits, Method, Progress, Result, Status, StopReason
from robust.project.commitment import Commitment

_SEARCH_SHARE = 0.8


def solve(
    method: Method, instance: Project, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    searching = limits.within(_SEARCH_SHARE * limits.remaining)
    result = method.solve(instance, method.options(), searching, progress)
    stopped_by = searching.reached() if result.stopped_by is StopReason.FINISHED else None
    if result.solution is None and not result.front:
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

    count = len(result.front)
    front = tuple(p._replace(solution=flexible(p.solution, count - i)) for i, p in enumerate(result.front))
    solution = result.solution and flexible(result.solution, 1)
    if result.status is Status.FEASIBLE:
        result = replace(result, stopped_by=stopped_by or result.stopped_by)
    return replace(result, solution=solution, front=front, seconds=limits.elapsed)
