"""The part of a problem that kernels read."""

from typing import NamedTuple

from core.arrays import Flags, Floats, Indices, Ints


class Arrays(NamedTuple):
    """The matrix from risks to cells is held twice in compressed rows, by cell and by risk."""

    duration: Ints
    cost: Floats  # [job, start]; infinite where the start is forbidden
    before: Flags  # [i, j]: i must come before j; transitively closed
    budget: float
    cell_first: Indices
    cell_risk: Indices
    cell_effect: Floats
    risk_first: Indices
    risk_cell: Indices
    risk_effect: Floats
