"""The methods for projects, with their options. Importing this loads no solver."""

from typing import ClassVar, Literal

from pydantic import Field, field_validator

from core.evolution.options import (
    ALGORITHMS,
    EvolutionOptions,
    IbeaOptions,
    MocellOptions,
    MoeadOptions,
    Pesa2Options,
    Size,
    SmsEmoaOptions,
)
from core.solving import Method, Options


class GeneticOptions(Options):
    children: int | None = Field(
        None,
        ge=1,
        title="Children",
        description="End after this many on each thread. Left empty, end when new populations stop paying.",
    )


class GeneratorOptions(Options):
    size: int = Field(30, ge=1, le=2000, title="Activities")
    modes: int = Field(3, ge=1, le=10, title="Modes", description="Of each activity.")
    resources: int = Field(2, ge=1, le=20, title="Renewable resources")
    consumables: int = Field(2, ge=0, le=20, title="Consumables", description="Energy projects have none.")
    network_complexity: float = Field(
        1.8, ge=1, le=5, title="Network complexity", description="Links per activity, as far as they fit."
    )
    resource_factor: float = Field(
        0.75, ge=0, le=1, title="Resource factor", description="The share of the resources an activity needs."
    )
    resource_strength: float = Field(
        0.4, ge=0, le=1, title="Resource strength", description="From barely enough (0) to plenty (1)."
    )
    extension: Literal["plain", "costs", "capacities", "energy"] = Field(
        "plain",
        title="Extension",
        description="Prices that change, capacities that change as well, or energy under a tariff.",
    )
    quarter_slots: Literal[1, 15] = Field(1, title="Slots per quarter-hour", description="For energy.")
    scenario: Literal["budget", "makespan", "equal", "energy"] = Field(
        "budget",
        title="Scenario",
        description="For energy: a budget, or makespan and cost weighted 3:1, equally or 1:3.",
    )
    limit_coefficient: float | None = Field(
        None,
        ge=0,
        le=1,
        title="Quarter-hour limit",
        description="For energy: from barely enough (0) to plenty (1). Left empty, drawn from 0.1 to 0.5.",
    )
    budget_coefficient: float | None = Field(
        None, ge=0, le=1, title="Budget", description="For energy: on the scale of the quarter-hour limit."
    )
    price_deviation: float = Field(
        0, ge=0, le=100, title="Price deviation", description="How far a price may rise, as a share of it."
    )
    gamma: float = Field(0, ge=0, le=1e6, title="Protection Γ", description="How many risks may come true.")
    seed: int = Field(0, ge=0, title="Seed")

    @field_validator("quarter_slots", mode="before")
    @classmethod
    def _typed(cls, slots: object) -> object:
        return int(slots) if slots in ("1", "15") else slots


class GansOptions(Options):
    schedules: int | None = Field(
        50_000, ge=1, title="Schedules", description="End after this many. Left empty, run to the time limit."
    )
    start: Literal["sgs", "sequential", "fallback", "half"] = Field(
        "half",
        title="Starting population",
        description="Earliest starts, one activity after another, the second if the first fails, or half of each.",
    )
    attempts: int = Field(10, ge=1, le=10**6, title="Attempts", description="Before the fallback is taken.")
    population: int = Field(40, ge=2, le=1000, title="Population")
    pairs: int = Field(20, ge=1, le=1000, title="Pairs of parents")
    elite: int = Field(
        8, ge=0, le=1000, title="Elite", description="The best children, which always survive."
    )
    mutation: float = Field(0.02, ge=0, le=1, title="Chance of mutation")
    block_share: float = Field(
        0.2, gt=0, le=1, title="Block", description="The share of the activities rescheduled at once."
    )
    iterations: int = Field(10, ge=1, le=1000, title="Iterations", description="Tries to improve each child.")
    predictor_share: float = Field(
        0, ge=0, le=1, title="Predicted modes", description="The share of modes that a neural network picks."
    )
    delays: bool = Field(
        True,
        title="Delays",
        description="Now and then take a later or cheaper start. The published method takes the earliest.",
    )
    restarts: bool = Field(
        True,
        title="Restarts",
        description="Replace a population that is stuck. The published method does not.",
    )


class AugmeconOptions(Options):
    grid: int | None = Field(
        None,
        ge=2,
        le=10_000,
        title="Grid points",
        description="Even limits on the cost, as published. Left empty, every deadline is solved.",
    )
    anneal: bool = Field(
        True,
        title="Fill by annealing",
        description="If a model stays unsolved, add unproved points. The published method does not.",
    )


class ListOptions(EvolutionOptions):
    """What the evolutionary methods for fronts add to their algorithm's own options."""

    algorithm: ClassVar[str]
    encoding: Literal["auto", "double", "triple"] = Field(
        "auto",
        title="Encoding",
        description="The double list waits only for lower prices. The triple list can reach any start.",
    )
    crossover: float | None = Field(
        None, ge=0, le=1, title="Chance of crossover", description="Left empty, the published setting."
    )
    mutations: float | None = Field(
        None,
        ge=0,
        le=1000,
        title="Mutations",
        description="In each list of a child, on average. Left empty, the published setting.",
    )


class Nsga2Options(ListOptions):
    algorithm = "nsga2"
    population: Size = 200


class Spea2Options(ListOptions):
    algorithm = "spea2"


class MocellListOptions(MocellOptions, ListOptions):
    algorithm = "mocell"


class Pesa2ListOptions(Pesa2Options, ListOptions):
    algorithm = "pesa2"


class IbeaListOptions(IbeaOptions, ListOptions):
    algorithm = "ibea"


class SmsEmoaListOptions(SmsEmoaOptions, ListOptions):
    algorithm = "sms-emoa"


class MoeadListOptions(MoeadOptions, ListOptions):
    algorithm = "moead"


_EVOLUTIONARY: tuple[type[ListOptions], ...] = (
    Nsga2Options,
    Spea2Options,
    MocellListOptions,
    Pesa2ListOptions,
    IbeaListOptions,
    SmsEmoaListOptions,
    MoeadListOptions,
)


def _method(name: str, module: str, summary: str, options: type[Options] = Options) -> Method:
    return Method.in_module(f"{__package__}.{module}", name, summary, options)


METHODS = (
    _method("auto", "auto", "Genetic search, with constraint programming beside it for the proof."),
    _method("milp", "milp", "The time-indexed model on Gurobi or HiGHS."),
    _method("gans", "gans", "The published genetic algorithm with neighbourhood search.", GansOptions),
    _method("genetic", "genetic", "Good plans quickly, on all cores.", GeneticOptions),
    _method("cp", "cp", "Constraint programming with CP-SAT: a proof, given time."),
    _method("hybrid", "hybrid", "Constraint programming, started from a short run of gans."),
)

FRONT_METHODS = (
    _method("auto", "fronts.auto", "The least cost for each deadline, by annealing."),
    _method("augmecon", "fronts.augmecon", "The exact front, on Gurobi or HiGHS.", AugmeconOptions),
    *(
        _method(each.algorithm, "fronts.evolutionary", ALGORITHMS[each.algorithm][0], each)
        for each in _EVOLUTIONARY
    ),
)
