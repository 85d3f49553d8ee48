"""The methods for charging, with their options. Importing this loads no solver."""

from pydantic import Field

from core.solving import Method, Options


class AnnealingOptions(Options):
    temperature: float | None = Field(
        None, gt=0, title="First temperature", description="Left empty, the number of jobs."
    )
    cooling: float = Field(0.95, gt=0, lt=1, title="Cooling", description="Multiplies the temperature.")
    period: int = Field(4, ge=1, title="Period", description="Moves between coolings, for each interval.")
    penalty: float = Field(
        5, gt=0, le=1e9, title="Penalty", description="For a unit of energy beyond a limit, at first."
    )
    moves: int | None = Field(
        None, ge=1, title="Moves", description="End after this many. Left empty, end when none is accepted."
    )


class GeneratorOptions(Options):
    size: int = Field(20, ge=1, le=1000, title="Jobs")
    capacity: float = Field(50, ge=1, le=1e6, title="Capacity")
    adversarial: bool = Field(False, title="Adversarial", description="Later deadlines get greater weights.")
    max_low: float = Field(
        0.25, ge=0, le=1, title="Least rates", description="At most this share of the capacity."
    )
    min_high: float = Field(
        0.25, ge=0.01, le=1, title="Greatest rates", description="At least this share of a job's energy."
    )
    release_shift: float = Field(
        0.125, ge=0, le=1, title="Released at once", description="The share of jobs that can start at 0."
    )
    window: float | None = Field(
        None,
        gt=0,
        le=100,
        title="Longest window",
        description="As a multiple of the time all jobs need. Left empty, 2 up to ten jobs and 1.5 beyond.",
    )
    seed: int = Field(0, ge=0, title="Seed")


def _method(name: str, summary: str, options: type[Options] = Options) -> Method:
    return Method.in_module(f"{__package__}.{name}", name, summary, options)


METHODS = (
    _method("auto", "A search over priorities, polished by linear programs, with a bound."),
    _method("milp", "The event model on Gurobi or HiGHS: a proof for a few jobs."),
    _method("annealing", "The published annealing over orders of events.", AnnealingOptions),
    _method("greedy", "Earliest deadline first, timed by a linear program. May find no plan."),
)
