"""The sequencing instance and its solution, after chapter 5 of Rodríguez-Ballesteros' thesis.

The order (y) is committed first. An adversary then raises costs (c) by shares (δ) of their deviations (ĉ)
within a budget (Γ). Start times (x) are chosen last, knowing the costs.
"""

from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from core.errors import Mistake
from core.instances import Instance, Mistakes, Record
from core.instances.fields import (
    MOST_SLOTS,
    Amount,
    AmountSeries,
    Count,
    GappedSeries,
    Name,
    Series,
    Slot,
    repeated_names,
    wrong_length,
)
from core.instances.record import shown
from core.instances.uncertainty import Uncertainty

MOST_JOBS = 10_000


class Job(Record):
    name: Name
    duration: Count
    load: Amount = 0.0
    release: Slot = 0
    deadline: Slot | None = None
    after: tuple[Name, ...] = ()
    start_costs: GappedSeries = 0.0
    running_costs: Series = 0.0
    start_deviations: AmountSeries = 0.0
    running_deviations: AmountSeries = 0.0
    deviation: Amount = 0.0


class RiskKind(StrEnum):
    """The five kinds of risk, named by the instance key that declares them."""

    JOB_START = "start_deviations"
    JOB_RUNNING = "running_deviations"
    JOB = "deviation"
    ANY_START = "start_deviation"
    PRICE = "price_deviation"


OWN_RISKS = (RiskKind.JOB_START, RiskKind.JOB_RUNNING, RiskKind.JOB)
"""The kinds of risk that belong to one job."""


class RaisedRisk(Record):
    """A risk that comes true to the extent `share`. It names a job, a slot or both, as its kind does."""

    risk: RiskKind
    job: str | None = None
    slot: int | None = None
    share: float


class Scenario(Record):
    """A what-if: other prices, unless `price` is None, and risks that come true on top of them."""

    name: Name
    price: Series | None = None
    raised: tuple[RaisedRisk, ...] = ()


class Sequencing(Instance):
    kind: Literal["sequencing"] = "sequencing"
    horizon: Annotated[Count, Field(le=MOST_SLOTS)]
    uncertainty: Uncertainty = Uncertainty()
    price: Series = 0.0
    price_deviation: AmountSeries = 0.0
    start_deviation: AmountSeries = 0.0
    closed: tuple[Slot, ...] = ()
    jobs: Annotated[tuple[Job, ...], Field(min_length=1, max_length=MOST_JOBS)]
    scenarios: tuple[Scenario, ...] = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if mistakes := [*self._slot_mistakes(), *self._job_mistakes(), *self._scenario_mistakes()]:
            raise Mistakes(mistakes)
        return self

    def _slot_mistakes(self) -> Iterator[Mistake]:
        for key in ("price", "price_deviation", "start_deviation"):
            yield from wrong_length(getattr(self, key), self.horizon, (key,))
        for index, slot in enumerate(self.closed):
            if slot >= self.horizon:
                yield Mistake(f"slot {slot} is past the last slot, {self.horizon - 1}", ("closed", index))
        yield from self.timeline_mistakes(self.horizon)

    def _job_mistakes(self) -> Iterator[Mistake]:
        yield from repeated_names(self.jobs, "jobs", "job")
        names = {job.name for job in self.jobs}
        for index, job in enumerate(self.jobs):
            for key in ("start_costs", "running_costs", "start_deviations", "running_deviations"):
                yield from wrong_length(getattr(job, key), self.horizon, ("jobs", index, key))
            for position, name in enumerate(job.after):
                if name not in names:
                    yield Mistake(f"there is no job named {shown(name)}", ("jobs", index, "after", position))

    def _scenario_mistakes(self) -> Iterator[Mistake]:
        jobs, seen = {job.name for job in self.jobs}, set()
        for index, scenario in enumerate(self.scenarios):
            path = ("scenarios", index)
            if scenario.name in seen:
                yield Mistake(f"another scenario is already named {shown(scenario.name)}", (*path, "name"))
            seen.add(scenario.name)
            yield from wrong_length(scenario.price, self.horizon, (*path, "price"))
            risks = set()
            for position, raised in enumerate(scenario.raised):
                place = (*path, "raised", position)
                for key, cause in self._faults(raised, jobs):
                    yield Mistake(cause, (*place, key))
                if (risk := (raised.risk, raised.job, raised.slot)) in risks:
                    yield Mistake("this risk is already raised", place)
                risks.add(risk)

    def _faults(self, raised: RaisedRisk, jobs: set[str]) -> Iterator[tuple[str, str]]:
        for key, needed in (("job", raised.risk in OWN_RISKS), ("slot", raised.risk is not RiskKind.JOB)):
            if needed != (getattr(raised, key) is not None):
                yield (
                    key,
                    f"is {'required' if needed else 'not taken'} for the risk {shown(raised.risk.value)}",
                )
        if raised.job is not None and raised.job not in jobs:
            yield "job", f"there is no job named {shown(raised.job)}"
        if raised.slot is not None and not 0 <= raised.slot < self.horizon:
            yield "slot", f"must be from 0 to {self.horizon - 1}, not {raised.slot}"
        if not 0 <= raised.share <= 1:
            yield "share", f"must be from 0 to 1, not {raised.share:g}"


class WorstCase(Record):
    """The adversary's best scenario against an order, and the cheapest timing under that scenario.

    `at_most` is set only when time ran out before the scenario was proved worst: the true worst case then
    lies between `cost` and `at_most`.
    """

    cost: float
    scenario: tuple[RaisedRisk, ...]
    starts: dict[str, int]
    at_most: float | None = None

    @property
    def guarantee(self) -> float:
        """The cost that no scenario exceeds."""
        return self.cost if self.at_most is None else self.at_most


class Measure(StrEnum):
    """What a run's objective is the value of."""

    WORST_CASE = "worst_case"
    NOMINAL_LOW = "nominal_low"
    NOMINAL_HIGH = "nominal_high"


class Plan(Record):
    """An order, with its cheapest timing at nominal costs.

    When `measure` is the worst case, `worst_case` is present and the run's objective is its `guarantee`.
    """

    order: tuple[str, ...]
    starts: dict[str, int]
    nominal_cost: float
    measure: Measure = Measure.WORST_CASE
    worst_case: WorstCase | None = None
