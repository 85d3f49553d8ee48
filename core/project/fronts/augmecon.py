"""The `augmecon` method: the exact front, from one run of the time-indexed model for each ε-constraint.

The makespan is a whole number, so limiting it and minimising cost gives the complete front. With a `grid` the
cost is limited instead, as in Mavrotas (2009) and Rodríguez-Ballesteros, (4.10)-(4.12).
"""

import math

import numpy as np

from core.arrays import Flags
from core.errors import NoSolutionError
from core.project import milp
from core.project.bounds import least_cost, least_makespan
from core.project.fronts import auto
from core.project.methods import AugmeconOptions
from core.project.model import Project, Schedule, Weights
from core.project.preparation import NO_PLAN_FITS, solving
from core.project.problem import Problem
from core.solving import Extended, Improved, Limits, Logged, Options, Progress, Result, Status, tolerance

_FIRST_SHARE = 0.1
"""Of the time limit, what one run may take at first. Runs that stay open are repeated with more."""


class _Search:
    def __init__(self, problem: Problem, limits: Limits, progress: Progress[Schedule], anneal: bool) -> None:
        self._may_anneal = anneal
        self._instance, self._limits, self._progress = problem.instance, limits, progress
        self._seconds = _FIRST_SHARE * limits.remaining
        self._longest = int((problem.latest + problem.duration).max())
        self._floor = np.full(self._longest + 1, least_cost(problem))  # by deadline: no plan costs less
        self._floor[: least_makespan(problem)] = np.inf

    def open_deadlines(self) -> Flags:
        """Those for which a cheaper plan than the known ones may exist."""
        needed = np.full(len(self._floor), np.inf)
        for (makespan, cost), _, _ in self._progress.front.points:
            needed[int(makespan) :] = cost - tolerance(cost)
        return self._floor < needed

    def find_short_end(self) -> None:
        """Raises `NoSolutionError` if there is no plan."""
        self._progress.phase("Finding the shortest plan")
        result = self._run(self._instance, Weights(makespan=1))
        if result.status is Status.INFEASIBLE:
            raise NoSolutionError(result.reason)
        self._raise_floor(math.ceil((result.bound or 0) - 1e-6) - 1, math.inf)

    def step_deadlines(self) -> None:
        """Both ends first, then the middle of the widest stretch that is still open."""
        tried = np.zeros(len(self._floor), np.bool_)
        while not self._limits.reached() and (unsettled := self.open_deadlines()).any():
            if not (waiting := unsettled & ~tried).any():
                tried[:], self._seconds = False, 2 * self._seconds
                continue
            edges = np.flatnonzero(np.diff(waiting, prepend=False, append=False)).reshape(-1, 2)
            middle = int(edges[np.diff(edges).argmax()].sum()) // 2
            deadline = next((end for end in self._ends() if waiting[end]), middle)
            tried[deadline] = True
            self._cheapest_by(deadline, int(waiting.sum()))

    def step_costs(self, grid: int) -> None:
        """The payoff table, then `grid` even limits on the cost from one end of the front to the other."""
        while not (self._progress.front or self._limits.reached()):
            self._seconds *= 2
            self.find_short_end()
        for deadline in self._ends():
            self._cheapest_by(deadline, grid + 2)
        if not (points := self._progress.front.points):
            return
        budgets = np.linspace(points[-1].objectives[1], points[0].objectives[1], grid).tolist()
        # By their lowest set bit the indices halve the range again and again.
        waiting = [budgets[i] for i in sorted(range(grid), key=lambda i: -(i & -i or grid))]
        answered: list[tuple[float, float]] = []
        while waiting and not self._limits.reached():
            budget = waiting.pop(0)
            if any(cost <= budget <= limit for cost, limit in answered):
                continue
            if plan := self._shortest_within(budget, len(waiting) + 1):
                answered.append((plan.cost, budget))
            else:
                waiting.append(budget)
                self._seconds *= 1 + 1 / len(waiting)

    def _ends(self) -> list[int]:
        return [*(int(point.objectives[0]) for point in self._progress.front.points[:1]), self._longest]

    def _cheapest_by(self, deadline: int, runs: int) -> None:
        self._progress.phase(f"Finding the cheapest plan within {deadline} slots")
        activities = tuple(
            a.model_copy(update={"deadline": deadline if a.deadline is None else min(deadline, a.deadline)})
            for a in self._instance.activities
        )
        result = self._run(
            self._instance.model_copy(update={"activities": activities}), Weights(cost=1), runs
        )
        if result.status is Status.INFEASIBLE:
            self._raise_floor(deadline, math.inf)
        elif result.bound is not None:
            self._raise_floor(deadline, result.bound)

    def _shortest_within(self, budget: float, runs: int) -> Schedule | None:
        """The plan, if it is proved. Rewarding the slack is pricing the cost, at less than a slot in all."""
        self._progress.phase(f"Finding the shortest plan that costs at most {budget:g}")
        weight = 0.5 / max(budget - self._floor[-1], 1e-3)
        limit = min(budget, math.inf if self._instance.budget is None else self._instance.budget)
        instance = self._instance.model_copy(update={"budget": limit})
        result = self._run(instance, Weights(makespan=1, cost=weight), runs)
        if result.status is not Status.OPTIMAL or (plan := result.solution) is None:
            return None
        self._progress.offer_point((plan.makespan, plan.cost), plan, proved=True)
        self._raise_floor(plan.makespan - 1, budget)
        self._raise_floor(plan.makespan, plan.cost)
        return plan

    def _run(self, instance: Project, weights: Weights, runs: float = math.inf) -> Result[Schedule]:
        """`runs` is how many may still have to share the time, this one among them."""
        limits = self._limits.within(max(self._seconds, self._limits.remaining / min(runs, 1e9)))
        progress: Progress[Schedule] = Progress(limits, self._relay)
        progress.details = self._progress.details
        result = milp.solve(instance.model_copy(update={"objective": weights}), Options(), limits, progress)
        if self._may_anneal and result.status in (Status.FEASIBLE, Status.UNKNOWN):
            self._anneal()
        return result

    def _anneal(self) -> None:
        """A model that is too hard for its share of the time may find no plan at all, and leave a gap."""
        self._may_anneal, limits = False, self._limits.within(self._seconds)
        if not limits.reached():
            self._progress.phase("Filling the front by annealing")
            auto.solve(self._instance, Options(), limits, Progress(limits, self._relay))

    def _relay(self, event: object) -> None:
        if isinstance(event, Improved):
            self._progress.offer_point((event.solution.makespan, event.solution.cost), event.solution)
        elif isinstance(event, Extended):
            self._progress.offer_point(*event.point)
        elif isinstance(event, Logged):
            self._progress.log(event.text)

    def _raise_floor(self, deadline: int, cost: float) -> None:
        """A point is proved once nothing as short is cheaper and nothing shorter is as cheap."""
        within = self._floor[: max(0, deadline + 1)]
        np.maximum(within, cost, out=within)
        self._progress.details["floor"] = [
            step for step in enumerate(self._floor.tolist()) if step[1] < math.inf
        ]
        unsettled = self.open_deadlines()
        for objectives, plan, proved in self._progress.front.points:
            shorter = plan.makespan - 1
            alone = shorter < 0 or not unsettled[shorter]
            alone = alone or self._floor[shorter] > plan.cost + tolerance(plan.cost)
            if alone and not proved and not unsettled[plan.makespan]:
                self._progress.offer_point(objectives, plan, proved=True)


@solving
def solve(
    problem: Problem, options: AugmeconOptions, limits: Limits, progress: Progress[Schedule]
) -> Result[Schedule]:
    search = _Search(problem, limits, progress, options.anneal)
    try:
        search.find_short_end()
        if options.grid:
            search.step_costs(options.grid)
        else:
            search.step_deadlines()
    except NoSolutionError as error:
        return progress.infeasible(str(error))
    complete = not search.open_deadlines().any()
    if complete and not progress.front:
        return progress.infeasible(NO_PLAN_FITS)
    return progress.front_result(complete)


def prepare(instance: Project, options: AugmeconOptions) -> None:
    if options.anneal:
        auto.prepare(instance, options)
