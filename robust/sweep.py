"""The price of robustness: the best plan at each Γ, beside plans that ignore Γ. Loads no solver."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Protocol

from pydantic import Field

from core.errors import NoSolutionError
from core.instances import Record
from core.instances.fields import Amount
from core.solving import Limits, Result, Status, relative_gap, tolerance
from core.solving.limits import available_cores
from core.wording import percent

MOST_POINTS = 201
ROBUST, OPTIMISTIC, PESSIMISTIC = "robust", "optimistic", "pessimistic"
_PRICING_SHARE = 0.25
"""Of a point's time limit, what pricing one more plan at that point may take."""


class SweepSettings(Record):
    """`time_limit` is in seconds per point, or None for no limit. No `discrete` means the instance's."""

    gammas: Annotated[tuple[Amount, ...], Field(min_length=1, max_length=MOST_POINTS)]
    discrete: bool | None = None
    time_limit: Annotated[float, Field(gt=0, le=1e6)] | None = 5.0
    seed: Annotated[int, Field(ge=0, le=2_000_000_000)] = 0
    threads: Annotated[int, Field(ge=1, le=1024)] = Field(default_factory=available_cores)


class Costs(Record):
    """One plan at one Γ. Unless `exact`, time ran out and `worst_case` is only an upper limit."""

    worst_case: float
    nominal_cost: float
    exact: bool


class SweepPoint(Record):
    """`solution` is the document of the robust plan, and `plans` holds its costs and the other plans'."""

    gamma: float
    status: Status
    objective: float
    bound: float | None
    solution: dict[str, Any]
    plans: dict[str, Costs]

    @property
    def proof(self) -> str:
        """How far the robust plan is proved best, in a word or two."""
        if self.status is Status.OPTIMAL:
            return "best"
        gap = relative_gap(self.objective, self.bound)
        return "no bound" if gap is None else f"within {percent(gap)}"


class Sweep(Record):
    """`doing` says what is being solved, and is None once the sweep is complete."""

    discrete: bool
    points: tuple[SweepPoint, ...] = ()
    doing: str | None = None


class Planner(Protocol):
    """What a kind of problem brings to a sweep. A commitment is the part of a plan that is fixed early."""

    discrete: bool

    def solve(self, gamma: float, limits: Limits) -> Result[Any]: ...
    def solve_nominal(self, raised: bool, limits: Limits) -> Result[Any]:
        """The best plan if no risk comes true, or if all are `raised`."""

    def commitment(self, solution: Any) -> Hashable: ...
    def price(self, commitment: Any, gamma: float, limits: Limits, enough: float) -> tuple[Costs, Record]:
        """Costs and solution at Γ. Pricing may end once the worst case is known to reach `enough`."""

    def check(self, gamma: float, solution: Any, objective: float) -> None: ...
    def costs(self, solution: Any) -> Costs:
        """Of a solution that `solve` gave."""


@dataclass
class _Point:
    gamma: float
    bound: float = -math.inf
    best: tuple[Costs, Record] | None = None
    checked: Record | None = None
    others: dict[str, Costs] = field(default_factory=dict)
    priced: set[Hashable] = field(default_factory=set)

    @property
    def objective(self) -> float:
        return self.best[0].worst_case if self.best else math.inf

    @property
    def proved(self) -> bool:
        return self.best is not None and self.objective - self.bound <= tolerance(self.objective)

    def offer(self, costs: Costs, solution: Record) -> None:
        """Of two plans that are equally safe, the one that is cheaper at nominal costs is better."""
        saving = self.objective - costs.worst_case
        rounding = tolerance(costs.worst_case) / 1000
        if saving > rounding or (
            self.best and saving >= -rounding and costs.nominal_cost < self.best[0].nominal_cost
        ):
            self.best = costs, solution


def run_sweep(
    planner: Planner,
    settings: SweepSettings,
    given: Mapping[str, Hashable],
    report: Callable[[Sweep], object],
) -> Sweep:
    """Solve at each Γ. Every plan found is priced at every Γ, so no known plan beats the robust one."""
    seconds = settings.time_limit or math.inf
    references, points = dict(given), list[_Point]()

    def limits(share: float = 1.0) -> Limits:
        return Limits(seconds * share, settings.seed, settings.threads)

    def so_far(doing: str | None) -> Sweep:
        shown = tuple(_checked(planner, point) for point in points if point.best)
        return Sweep(discrete=planner.discrete, points=shown, doing=doing)

    floor = -math.inf
    for name in (OPTIMISTIC, PESSIMISTIC):
        report(so_far(f"Finding the {name} plan"))
        result = _feasible(planner.solve_nominal(name == PESSIMISTIC, limits()))
        if result.solution is not None:
            references[name] = planner.commitment(result.solution)
        if name == OPTIMISTIC and result.bound is not None:
            floor = result.bound

    found: dict[Hashable, None] = {}
    gammas = sorted(set(settings.gammas))
    for number, gamma in enumerate(gammas, 1):
        report(so_far(f"Solving at Γ {gamma:g} ({number} of {len(gammas)})"))
        # A larger budget costs no less, so the bound of the point before still holds.
        point = _Point(gamma, points[-1].bound if points else floor)
        points.append(point)
        result = _feasible(planner.solve(gamma, limits()))
        point.bound = max(point.bound, -math.inf if result.bound is None else result.bound)
        if result.solution is not None:
            point.offer(planner.costs(result.solution), result.solution)
            point.priced.add(commitment := planner.commitment(result.solution))
            found[commitment] = None
        for name, commitment in references.items():
            point.others[name], solution = planner.price(commitment, gamma, limits(_PRICING_SHARE), math.inf)
            point.offer(point.others[name], solution)
            point.priced.add(commitment)
        for open_point in points:
            for commitment in found:
                if commitment not in open_point.priced and not open_point.proved:
                    open_point.priced.add(commitment)
                    terms = open_point.gamma, limits(_PRICING_SHARE), open_point.objective
                    open_point.offer(*planner.price(commitment, *terms))
    if not (references or found):
        raise NoSolutionError("No plan was found in time. Allow more time per point.")
    return so_far(None)


class InfeasibleError(NoSolutionError):
    """It is proved that no plan meets the instance's rules."""


def _feasible(result: Result[Any]) -> Result[Any]:
    if result.status is Status.INFEASIBLE:
        raise InfeasibleError(f"No plan can meet these rules: {result.reason}")
    return result


def _checked(planner: Planner, point: _Point) -> SweepPoint:
    assert point.best
    costs, solution = point.best
    if point.checked is not solution:
        planner.check(point.gamma, solution, costs.worst_case)
        point.checked = solution
    bound = point.objective if point.proved else point.bound
    return SweepPoint(
        gamma=point.gamma,
        status=Status.OPTIMAL if point.proved else Status.FEASIBLE,
        objective=point.objective,
        bound=bound if math.isfinite(bound) else None,
        solution=solution.document(),
        plans={ROBUST: costs, **point.others},
    )


def gamma_range(first: float, last: float, step: float) -> Sequence[float]:
    """From `first` in steps, as far as `last`. Raises `ValueError` with the cause if that cannot be swept."""
    if step <= 0:
        raise ValueError("the step must be above 0")
    if last < first:
        raise ValueError("the range must not end before it begins")
    steps = (last - first) / step + 1e-9
    if steps >= MOST_POINTS:
        raise ValueError(f"a sweep takes up to {MOST_POINTS} points; use a larger step")
    return [float(f"{first + index * step:.12g}") for index in range(int(steps) + 1)]
