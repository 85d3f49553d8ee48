"""The algorithms' names and settings.

Defaults are those that Rodríguez-Ballesteros calibrated on projects of 60 activities (table 3.2).
"""

from typing import Annotated

from pydantic import Field

from core.solving import Options

GENERATIONS_WITHOUT_LIMITS = 500

# Several algorithms compare all pairs of individuals, so memory grows with the square of this.
Size = Annotated[int, Field(ge=4, le=1000, title="Population", description="How many solutions are kept.")]


class EvolutionOptions(Options):
    population: Size = 100
    generations: int | None = Field(
        None,
        ge=0,
        title="Generations",
        description="End after this many, each with as many children as the population. "
        f"With no limit of any kind, end after {GENERATIONS_WITHOUT_LIMITS}.",
    )
    evaluations: int | None = Field(
        None, ge=1, title="Evaluations", description="End after evaluating this many solutions."
    )


class MocellOptions(EvolutionOptions):
    population: Size = 50
    feedback: float = Field(
        0.2,
        ge=0,
        le=1,
        title="Feedback",
        description="The share of the grid that members of the archive replace in each generation.",
    )


class Pesa2Options(EvolutionOptions):
    population: Size = 200
    bisections: int = Field(
        5, ge=1, le=20, title="Bisections", description="How often the grid halves each objective's range."
    )


class IbeaOptions(EvolutionOptions):
    population: Size = 200
    kappa: float = Field(
        0.05,
        ge=0.002,
        le=10,
        title="Scaling κ",
        description="The smaller, the more a solution is judged by its strongest rival alone.",
    )


class SmsEmoaOptions(EvolutionOptions):
    population: Size = 50
    batch: int = Field(
        10, ge=1, le=1000, title="Batch", description="Children bred at once. The published algorithm has 1."
    )


class MoeadOptions(EvolutionOptions):
    population: Size = 200
    neighbours: int = Field(20, ge=2, title="Neighbours", description="The size of each neighbourhood.")
    neighbour_chance: float = Field(
        0.7,
        ge=0,
        le=1,
        title="Neighbour chance",
        description="How often a child is bred and placed in its neighbourhood, not the whole population.",
    )
    replacements: int = Field(
        2, ge=1, title="Replacements", description="The most solutions that one child may replace."
    )


ALGORITHMS: dict[str, tuple[str, type[EvolutionOptions]]] = {
    "nsga2": ("NSGA-II: evolves a front by dominance rank and crowding.", EvolutionOptions),
    "spea2": (
        "SPEA2: evolves a front by the strength of rivals and nearness of neighbours.",
        EvolutionOptions,
    ),
    "mocell": ("MOCell: evolves a front on a grid where only neighbours mate.", MocellOptions),
    "pesa2": ("PESA-II: evolves a front by breeding from its emptiest regions.", Pesa2Options),
    "ibea": ("IBEA: evolves a front by comparing the hypervolumes of pairs.", IbeaOptions),
    "sms-emoa": ("SMS-EMOA: evolves a front by dropping what adds least hypervolume.", SmsEmoaOptions),
    "moead": ("MOEA/D: evolves a front as one solution for each weighting of the objectives.", MoeadOptions),
}
