"""The methods for pacing, with their options. Importing this loads no solver."""

from pydantic import Field

from core.pacing.model import MOST_REPETITIONS, MOST_RESERVES, MOST_TASKS
from core.solving import Method, Options


class GeneticOptions(Options):
    population: int = Field(100, ge=2, le=10_000, title="Population")
    generations: int = Field(3000, ge=1, le=10**9, title="Generations")
    mutation: float = Field(0.2, ge=0, le=1, title="Chance of mutation")
    power_change: float = Field(
        0.05, ge=0, le=1, title="Power change", description="Of a mutation, as a share of the greatest power."
    )


class GeneratorOptions(Options):
    size: int = Field(
        40, ge=1, le=MOST_REPETITIONS, title="Repetitions", description="Of all tasks together."
    )
    tasks: int = Field(4, ge=1, le=MOST_TASKS, title="Tasks", description="At most one per repetition.")
    reserves: int = Field(3, ge=1, le=MOST_RESERVES, title="Reserves")
    seed: int = Field(0, ge=0, title="Seed")


METHODS = tuple(
    Method.in_module(f"{__package__}.{name}", name, summary, options)
    for name, summary, options in (
        ("auto", "A search over blocks of one task, with a bound. Small workouts are proved.", Options),
        ("milp", "The model by positions, on Gurobi or HiGHS.", Options),
        ("genetic", "The published genetic algorithm.", GeneticOptions),
    )
)
