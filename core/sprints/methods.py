"""The methods for sprints, with their options. Importing this loads no solver."""

from typing import ClassVar

from pydantic import Field

from core.evolution.options import (
    ALGORITHMS,
    EvolutionOptions,
    IbeaOptions,
    MocellOptions,
    MoeadOptions,
    Pesa2Options,
    SmsEmoaOptions,
)
from core.solving import Method, Options


class GeneratorOptions(Options):
    size: int = Field(50, ge=1, le=5000, title="Activities")
    capacity: int = Field(100, ge=1, le=10**6, title="Capacity", description="Of each sprint.")
    shortest: float = Field(
        0.01, gt=0, le=1, title="Shortest activity", description="As a share of the capacity."
    )
    deadline_share: float = Field(
        1 / 3, ge=0, le=1, title="Deadlines", description="The share of the activities that have one."
    )
    seed: int = Field(0, ge=0, title="Seed")


class AutoOptions(Options):
    points: int = Field(
        300, ge=10, le=2000, title="Plans", description="The most plans in a front that is not exact."
    )


class SprintOptions(EvolutionOptions):
    """What the evolutionary methods add to their algorithm's own options. Defaults are the thesis' table 1."""

    algorithm: ClassVar[str]
    generations: int | None = Field(
        200, ge=0, title="Generations", description="End after this many. Left empty, run to the time limit."
    )
    crossover: float = Field(
        0.9, ge=0, le=1, title="Uniform crossover", description="Its chance for each child; 0 turns it off."
    )
    activity_shift: float = Field(
        0.1,
        ge=0,
        le=1,
        title="Activity shift",
        description="The chance that an activity moves to a random sprint; 0 turns it off.",
    )
    sprint_swap: float = Field(
        0.1,
        ge=0,
        le=1,
        title="Sprint swap",
        description="The chance that two sprints of a child change places; 0 turns it off.",
    )
    shrinking: bool = Field(
        True,
        title="Shrinking living space",
        description="Tolerate underfilled sprints at first, and fewer in each generation.",
    )
    merge: bool = Field(
        True,
        title="Merge underfilled sprints",
        description="Empty those beyond the tolerance into others. The published method does not.",
    )


class Nsga2Options(SprintOptions):
    algorithm = "nsga2"


class Spea2Options(SprintOptions):
    algorithm = "spea2"


class MocellSprintOptions(SprintOptions, MocellOptions):
    algorithm = "mocell"


class Pesa2SprintOptions(SprintOptions, Pesa2Options):
    algorithm = "pesa2"


class IbeaSprintOptions(SprintOptions, IbeaOptions):
    algorithm = "ibea"


class SmsEmoaSprintOptions(SprintOptions, SmsEmoaOptions):
    algorithm = "sms-emoa"


class MoeadSprintOptions(SprintOptions, MoeadOptions):
    algorithm = "moead"


_EVOLUTIONARY: tuple[type[SprintOptions], ...] = (
    Nsga2Options,
    Spea2Options,
    MocellSprintOptions,
    Pesa2SprintOptions,
    IbeaSprintOptions,
    SmsEmoaSprintOptions,
    MoeadSprintOptions,
)


def _method(name: str, module: str, summary: str, options: type[Options]) -> Method:
    return Method.in_module(f"{__package__}.{module}", name, summary, options)


FRONT_METHODS = (
    _method("auto", "auto", "Packs the fewest sprints, then anneals a front. Exact if tiny.", AutoOptions),
    *(_method(each.algorithm, "evolutionary", ALGORITHMS[each.algorithm][0], each) for each in _EVOLUTIONARY),
)
