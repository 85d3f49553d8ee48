"""The methods of robust sequencing, with their options and the generator's. Importing this loads no solver."""

from pydantic import Field

from core.lazy import Lazy
from core.solving import Method, Options


class GeneratorOptions(Options):
    size: int = Field(15, ge=1, le=1000, title="Jobs")
    gamma: float = Field(4, ge=0, le=1e6, title="Protection Γ", description="How many risks may come true.")
    horizon_factor: float = Field(
        1.2, ge=1, le=10, title="Horizon factor", description="The horizon over the sum of the durations."
    )
    discrete: bool = Field(False, title="Whole risks only", description="No risk comes partly true.")
    seed: int = Field(0, ge=0, title="Seed")


class LocalSearchOptions(Options):
    restarts: int | None = Field(
        None,
        ge=1,
        title="Restarts",
        description="End after this many restarts on each thread. Left empty, end when they stop paying.",
    )


class CompactOptions(Options):
    published: bool = Field(
        False, title="Published form", description="Leave out the rows that keep one job per slot."
    )


def _method(
    name: str, target: str, summary: str, options: type[Options] = Options, prepare: str = "adversary:prepare"
) -> Method:
    return Method(name, summary, Lazy(f"{__package__}.{target}"), options, Lazy(f"{__package__}.{prepare}"))


METHODS = (
    _method("auto", "auto:solve", "Local search, then the exact search.", prepare="auto:prepare"),
    _method(
        "branch-and-bound",
        "branch_bound:solve",
        "Exact search over orders with Lagrangian bounds.",
        prepare="branch_bound:prepare",
    ),
    _method(
        "local-search",
        "local_search:solve",
        "Good orders quickly, without a proof.",
        LocalSearchOptions,
        "local_search:prepare",
    ),
    _method("compact", "compact:solve", "The thesis' single MILP for a continuous budget.", CompactOptions),
    _method("ccg", "ccg:solve", "The thesis' column-and-constraint generation."),
    _method(
        "nominal-low", "nominal:solve_low", "The optimist: no risk comes true.", prepare="nominal:prepare"
    ),
    _method(
        "nominal-high",
        "nominal:solve_high",
        "The pessimist: every risk comes true.",
        prepare="nominal:prepare",
    ),
    _method("static", "static:solve", "The robust plan whose start times are fixed in advance too."),
)
