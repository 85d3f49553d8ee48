"""The methods for projects, with their options. Importing this loads no solver."""

from pydantic import Field

from core.lazy import Lazy
from core.solving import Method, Options


class GeneticOptions(Options):
    children: int | None = Field(
        None,
        ge=1,
        title="Children",
        description="End after this many on each thread. Left empty, end when new populations stop paying.",
    )


def _method(name: str, module: str, summary: str, options: type[Options] = Options) -> Method:
    """Each method's module has its `solve` and its `prepare`."""
    return Method(
        name, summary, Lazy(f"{__package__}.{module}:solve"), options, Lazy(f"{__package__}.{module}:prepare")
    )


METHODS = (
    _method("auto", "auto", "Genetic search, with constraint programming beside it for the proof."),
    _method("milp", "milp", "The time-indexed model on Gurobi or HiGHS."),
    _method("genetic", "genetic", "Good plans quickly, on all cores.", GeneticOptions),
    _method("cp", "cp", "Constraint programming with CP-SAT: a proof, given time."),
)
