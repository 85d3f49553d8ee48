"""A small dense dual simplex for the adversary's game against a growing set of timings.

It maximises z subject to z ≤ cost_p + effects_p · δ for each timing p, Σδ ≤ budget and 0 ≤ δ ≤ 1. The tableau
holds the rate at which each basic variable moves with each non-basic one; row 0 is z. Variables are numbered
by risk, with negative numbers for the slacks. A risk gets a column only once a timing is exposed to it.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.solving.compiled import ZERO, inner

ROWS, COLUMNS = range(2)
BUDGET_SLACK = -1
FIRST_TIMING_SLACK = -2  # timing p has the slack FIRST_TIMING_SLACK - p
_TINY = 1e-9


class Tableau(NamedTuple):
    rate: Floats
    row_variable: Ints
    row_value: Floats
    column_variable: Ints
    column_value: Floats
    size: Ints


def new_tableau(rows: int, columns: int) -> Tableau:
    return Tableau(
        rate=np.zeros((rows, columns)),
        row_variable=np.zeros(rows, np.int64),
        row_value=np.zeros(rows),
        column_variable=np.zeros(columns, np.int64),
        column_value=np.zeros(columns),
        size=np.zeros(2, np.int64),
    )


@inner
def reset(tableau: Tableau, cost: float, budget: float) -> None:
    """Start from timing 0, whose risks `add_risk` must then bring in with their effects."""
    tableau.size[ROWS], tableau.size[COLUMNS] = 2, 1
    tableau.row_value[0], tableau.rate[0, 0] = cost, -1.0
    tableau.row_variable[1], tableau.row_value[1], tableau.rate[1, 0] = BUDGET_SLACK, budget, 0.0
    tableau.column_variable[0], tableau.column_value[0] = FIRST_TIMING_SLACK, 0.0


@inner
def _move(tableau: Tableau, column: int, step: float) -> None:
    tableau.column_value[column] += step
    for row in range(tableau.size[ROWS]):
        tableau.row_value[row] += step * tableau.rate[row, column]


@inner
def add_risk(tableau: Tableau, risk: int, first_effect: float) -> None:
    """A risk that no row but the first timing's knows yet spends the budget just as its slack does."""
    new, slack = tableau.size[COLUMNS], -1
    for column in range(new):
        if tableau.column_variable[column] == BUDGET_SLACK:
            slack = column
    for row in range(tableau.size[ROWS]):
        if slack >= 0:
            tableau.rate[row, new] = tableau.rate[row, slack]
        else:
            tableau.rate[row, new] = -1.0 if row > 0 and tableau.row_variable[row] == BUDGET_SLACK else 0.0
    tableau.column_variable[new], tableau.column_value[new] = risk, 0.0
    tableau.size[COLUMNS] += 1
    if first_effect > 0:
        tableau.rate[0, new] = first_effect
        _move(tableau, new, 1.0)


@inner
def free_row(tableau: Tableau) -> int:
    """Make room by dropping the timing that is furthest from binding. Returns its number, or -1."""
    loosest = -1
    for row in range(1, tableau.size[ROWS]):
        is_timing = tableau.row_variable[row] <= FIRST_TIMING_SLACK
        if is_timing and (loosest < 0 or tableau.row_value[row] > tableau.row_value[loosest]):
            loosest = row
    if loosest < 0:
        return -1
    timing, last = FIRST_TIMING_SLACK - tableau.row_variable[loosest], tableau.size[ROWS] - 1
    tableau.row_variable[loosest], tableau.row_value[loosest] = (
        tableau.row_variable[last],
        tableau.row_value[last],
    )
    for column in range(tableau.size[COLUMNS]):
        tableau.rate[loosest, column] = tableau.rate[last, column]
    tableau.size[ROWS] = last
    return timing


@inner
def add_timing(tableau: Tableau, timing: int, cost: float, effect: Floats) -> None:
    """`effect` is indexed by risk, and every risk with an effect has been added."""
    new, columns = tableau.size[ROWS], tableau.size[COLUMNS]
    rate, value = tableau.rate[new], cost - tableau.row_value[0]
    for column in range(columns):
        risk = tableau.column_variable[column]
        own = effect[risk] if risk >= 0 else 0.0
        rate[column] = own - tableau.rate[0, column]
        value += own * tableau.column_value[column]
    for row in range(1, new):
        risk = tableau.row_variable[row]
        if risk >= 0 and effect[risk] > 0:
            own, through = effect[risk], tableau.rate[row]
            value += own * tableau.row_value[row]
            for column in range(columns):
                rate[column] += own * through[column]
    tableau.row_variable[new], tableau.row_value[new] = FIRST_TIMING_SLACK - timing, value
    tableau.size[ROWS] += 1


@inner
def _pivot(tableau: Tableau, row: int, column: int) -> None:
    columns, pivot_row = tableau.size[COLUMNS], tableau.rate[row]
    inverse = 1.0 / pivot_row[column]
    for other in range(columns):
        pivot_row[other] *= -inverse
    pivot_row[column] = inverse
    for target in range(tableau.size[ROWS]):
        rate = tableau.rate[target]
        factor = rate[column]
        if target != row and factor != 0.0:
            rate[column] = 0.0
            for other in range(columns):
                rate[other] += factor * pivot_row[other]
    variable, value = tableau.row_variable[row], tableau.row_value[row]
    tableau.row_variable[row], tableau.row_value[row] = (
        tableau.column_variable[column],
        tableau.column_value[column],
    )
    tableau.column_variable[column], tableau.column_value[column] = variable, 1.0 if value > 0.5 else 0.0


@inner
def _entering(tableau: Tableau, row: int, sign: float) -> int:
    """The column that moves `row` in the direction `sign` at the least loss of z; the steepest among ties."""
    best, least, steepest = -1, np.inf, 0.0
    for column in range(tableau.size[COLUMNS]):
        way = -1.0 if tableau.column_value[column] > 0.5 else 1.0
        slope = sign * way * tableau.rate[row, column]
        if slope > _TINY:
            loss = max(0.0, -way * tableau.rate[0, column])
            if loss < (least - _TINY) * slope or (loss <= (least + _TINY) * slope and slope > steepest):
                best, least, steepest = column, loss / slope, slope
    return best


@inner
def optimise(tableau: Tableau) -> int:
    """Restore feasibility with bound flipping. Returns the pivots taken, or -1 on numerical trouble."""
    for pivots in range(50 + 10 * tableau.size[ROWS]):
        row, worst = ZERO, _TINY
        for candidate in range(1, tableau.size[ROWS]):
            value = tableau.row_value[candidate]
            excess = max(-value, value - 1.0) if tableau.row_variable[candidate] >= 0 else -value
            if excess > worst:
                row, worst = candidate, excess
        if row == 0:
            return pivots
        goal, sign = (0.0, 1.0) if tableau.row_value[row] < 0 else (1.0, -1.0)
        while True:
            column = _entering(tableau, row, sign)
            if column < 0:
                return -1
            step = (goal - tableau.row_value[row]) / tableau.rate[row, column]
            if tableau.column_variable[column] < 0 or abs(step) <= 1.0 + _TINY:
                break
            _move(tableau, column, 1.0 if step > 0 else -1.0)
        _move(tableau, column, step)
        _pivot(tableau, row, column)
    return -1
