"""The search for a scenario that breaks a plan's guarantee, by generating rows.

An adversary who only has to beat the timings within some cells of the table does at least as well as the real
one. If he cannot pass the guarantee, it is proved. If he can, his scenario is timed over all cells: either it
does break the guarantee, or its cheapest timings bring in more cells. The cells that are cheapest under the
plan's own scenario come first; for a true continuous worst case, duality says that they are enough.
"""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import Any

import numpy as np

from core.arrays import Flags, Floats
from robust.sequencing.check.order_costs import OrderCosts, cheapest_before

_MOST_NEW_SLOTS = 10_000
"""Running slots of the cells added in one round. A larger model could not be built within the allowance."""


def worse_scenario_cost(
    costs: OrderCosts, claimed: Floats, guarantee: float, deadline: float
) -> float | None:
    """The cost of a scenario above the guarantee, or None if there is none or none was found in time.

    `claimed` is the table of the plan's own scenario, and `deadline` a reading of the monotonic clock.
    """
    if not costs.budget or (began := time.monotonic()) >= deadline:
        return None
    highspy = import_module("highspy")
    deadline += time.monotonic() - began
    # HiGHS ties its pool of workers to the calling thread, where a method may be in the middle of a solve.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(_search, highspy, costs, claimed, guarantee, deadline).result()


def _search(
    highspy: Any, costs: OrderCosts, table: Floats, guarantee: float, deadline: float
) -> float | None:
    margin = costs.tolerance(guarantee)
    _, cells = _cheap_cells(costs, table, guarantee + margin)
    target, whole = guarantee + 2 * margin, False
    if costs.instance.uncertainty.discrete and costs.are_whole():
        target = max(target, math.floor(guarantee + margin) + 1 - margin)
    while time.monotonic() < deadline:
        shares = _restricted_scenario(highspy, costs, cells, target, whole, deadline)
        if shares is None:
            return None
        cost, cheap = _cheap_cells(costs, costs.under(shares), guarantee + margin)
        if cost > guarantee + margin:
            if whole or not costs.instance.uncertainty.discrete:
                return cost
            whole = True
        elif (cheap <= cells).all():  # Only the solver's rounding passed the guarantee.
            return None
        else:
            cells |= cheap
    return None


def _cheap_cells(costs: OrderCosts, table: Floats, limit: float) -> tuple[float, Flags]:
    """The cheapest timing's cost and cells, and the cells of all timings up to `limit` if they are few."""
    reach = cheapest_before(table) + table
    cells = reach + cheapest_before(table[::-1, ::-1])[::-1, ::-1] <= limit
    if cells.sum(axis=1) @ costs.duration > _MOST_NEW_SLOTS:
        cells[:] = False
    offset = table.shape[1]
    for position in reversed(range(len(table))):
        offset = int(reach[position, : offset + 1].argmin())
        cells[position, offset] = True
    # Rounding at the limit can admit a cell without the one that leads to it.
    cells &= np.arange(table.shape[1]) >= np.maximum.accumulate(cells.argmax(axis=1))[:, None]
    return float(reach[-1].min()), cells


def _restricted_scenario(
    highspy: Any, costs: OrderCosts, cells: Flags, target: float, whole: bool, deadline: float
) -> Floats | None:
    """Shares within the budget that lift every timing within `cells` to the target, if HiGHS finds any.

    Each cell has a column for the least cost of the order up to its job, started in that cell or earlier.
    """
    position, offset = np.nonzero(cells)
    count = len(position)
    cell, risk, effect = costs.effects(position, offset)
    if not len(risk):
        return None
    risks, risk_column = np.unique(risk, return_inverse=True)
    later = np.flatnonzero(position)
    key = position * cells.shape[1] + offset
    previous = np.searchsorted(key, key[later] - cells.shape[1], side="right") - 1
    waits = np.flatnonzero(position[1:] == position[:-1]) + 1
    own, wait_rows = np.arange(count), count + np.arange(len(waits))
    # Costs count from each job's cheapest cell, in units of the largest effect, to suit HiGHS' tolerances.
    unit, floor = effect.max(), np.min(costs.nominal, axis=1, where=cells, initial=np.inf)
    nominal = (costs.nominal[cells] - floor[position]) / unit
    goal = (target - floor.sum()) / unit
    entries = [
        (own, own, 1.0),
        (later, previous, -1.0),
        (cell, count + risk_column, -effect / unit),
        (wait_rows, waits, 1.0),
        (wait_rows, waits - 1, -1.0),
        (np.full(len(risks), count + len(waits)), count + np.arange(len(risks)), 1.0),
    ]
    highs = _model(
        highspy,
        entries,
        row_upper=np.concatenate([nominal, np.zeros(len(waits)), [costs.budget]]),
        column_upper=np.concatenate([np.full(count, max(goal, 0) + 1), np.ones(len(risks))]),
    )
    highs.changeColCost(count - 1, -1.0)
    if whole:
        highs.changeColBounds(count - 1, goal, max(goal, 0) + 1)
        columns = np.arange(count, count + len(risks), dtype=np.int32)
        highs.changeColsIntegrality(len(risks), columns, np.ones(len(risks), np.uint8))
    highs.setOptionValue("time_limit", max(0.0, deadline - time.monotonic()))
    highs.run()
    solution = highs.getSolution()
    values = np.array(solution.col_value)
    if not (solution.value_valid and np.isfinite(values).all() and values[count - 1] >= goal - 1e-9):
        return None
    shares = np.zeros(costs.risks)
    shares[risks] = values[count:].round().clip(0, 1) if whole else values[count:].clip(0, 1)
    if (spent := shares.sum()) > costs.budget:
        return None if whole else shares * (costs.budget / spent)
    return shares


def _model(highspy: Any, entries: list[Any], row_upper: Floats, column_upper: Floats) -> Any:
    """A model of ≤ rows over columns from zero, given as blocks of rows, columns and values."""
    row = np.concatenate([rows for rows, _, _ in entries])
    column = np.concatenate([columns for _, columns, _ in entries]).astype(np.int32)
    value = np.concatenate([np.broadcast_to(values, len(rows)) for rows, _, values in entries])
    by_row = np.argsort(row, kind="stable")
    first = np.searchsorted(row[by_row], np.arange(len(row_upper))).astype(np.int32)
    highs = highspy.Highs()
    for option, setting in _SETTINGS.items():
        highs.setOptionValue(option, setting)
    highs.addVars(len(column_upper), np.zeros(len(column_upper)), column_upper)
    lower = np.full(len(row_upper), -np.inf)
    highs.addRows(len(row_upper), lower, row_upper, len(row), first, column[by_row], value[by_row])
    return highs


_SETTINGS = {
    "output_flag": False,
    "threads": 1,
    "mip_feasibility_tolerance": 1e-8,
    # The usual answer is that there is no such scenario, which no heuristic helps to prove.
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
}
