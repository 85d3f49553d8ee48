"""A sparse model that is minimised, put together from NumPy blocks of variables and rows."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from core.arrays import Flags, Floats, Ints
from core.errors import SolverError


class Terms(NamedTuple):
    """Coefficients of a block of rows. The three broadcast together; rows count from the block's first."""

    row: ArrayLike
    variable: ArrayLike
    coefficient: ArrayLike = 1.0


class Columns(NamedTuple):
    cost: Floats
    lower: Floats
    upper: Floats
    integer: Flags


class Rows(NamedTuple):
    matrix: sparse.csr_array
    lower: Floats
    upper: Floats


class Model:
    """Variables and rows are numbered as they are added, and never change afterwards.

    Turn `probing` off where fixing one variable settles long chains: HiGHS' presolve would take seconds on it.
    """

    def __init__(self, probing: bool = True) -> None:
        self.probing = probing
        self.variable_count = 0
        self.row_count = 0
        self.has_integers = False
        self._columns: dict[int, Columns] = {}
        self._rows: dict[int, Rows] = {}

    def add_variables(
        self,
        shape: int | tuple[int, ...] = (),
        *,
        cost: ArrayLike = 0.0,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        integer: ArrayLike = False,
    ) -> Ints:
        """The numbers of new variables, in an array of this shape. They index a solution's values."""
        whole = np.broadcast_to(np.asarray(integer, np.bool_), shape).flatten()
        block = Columns(_spread(cost, shape), _spread(lower, shape), _spread(upper, shape), whole)
        _require_finite(block.cost)
        first = self.variable_count
        self._columns[first] = block
        self.variable_count += whole.size
        self.has_integers |= bool(whole.any())
        return np.arange(first, self.variable_count).reshape(shape)

    def add_rows(
        self, count: int, *terms: Terms, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf
    ) -> Ints:
        """The numbers of new rows `lower ≤ Σ terms ≤ upper`. Terms on the same row and variable add up."""
        parts = [[part.ravel() for part in np.broadcast_arrays(*term)] for term in terms]
        row, variable, coefficient = (np.concatenate(column) for column in zip(*parts, strict=True))
        _require_finite(coefficient)
        places = row.astype(np.int32), variable.astype(np.int32)
        matrix = sparse.csr_array((coefficient, places), (count, self.variable_count), dtype=np.float64)
        matrix.eliminate_zeros()
        first = self.row_count
        self._rows[first] = Rows(matrix, _spread(lower, count), _spread(upper, count))
        self.row_count += count
        return np.arange(first, self.row_count)

    def columns(self, since: int = 0) -> Columns:
        """The variables added since the model had `since` of them."""
        none = Columns(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0, np.bool_))
        blocks = [block for first, block in self._columns.items() if first >= since]
        return Columns(*(np.concatenate(field) for field in zip(none, *blocks, strict=True)))

    def rows(self, since: int = 0) -> Rows:
        """The rows added since the model had `since` of them."""
        none = Rows(sparse.csr_array((0, self.variable_count)), np.zeros(0), np.zeros(0))
        blocks = [block for first, block in self._rows.items() if first >= since]
        matrices, lower, upper = zip(none, *blocks, strict=True)
        for matrix in matrices:
            matrix.resize(matrix.shape[0], self.variable_count)
        return Rows(sparse.vstack(matrices, format="csr"), np.concatenate(lower), np.concatenate(upper))


def _spread(values: ArrayLike, shape: int | tuple[int, ...]) -> Floats:
    spread = np.broadcast_to(np.asarray(values, np.float64), shape).flatten()
    _require_finite(spread[~np.isinf(spread)])
    return spread


def _require_finite(values: Floats) -> None:
    if not np.isfinite(values).all():
        raise SolverError("The model holds a number that is not finite.")
