"""The continuous adversary of a complete order, by cutting planes: each cut is a cheapest timing.

Both ends of the answer are recomputed from the problem, so rounding in the simplex can slow it but not falsify
it: the lower end is a timing's cost under a scenario, the upper end the worst case of a mixture of timings.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.solving.compiled import ZERO, inner, kernel
from robust.sequencing.kernels import simplex
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.kernels.relaxed import Relaxed, cheapest, fix_ends, trace
from robust.sequencing.kernels.simplex import COLUMNS, FIRST_TIMING_SLACK, ROWS, Tableau

MOST_TIMINGS = 300
MOST_RISKS = 6000
_PULL = (
    0.7  # how far each probe is drawn to the best scenario, which damps the zigzag of plain cutting planes
)


class Game(NamedTuple):
    tableau: Tableau
    timings: Ints  # [timing, position]: cells
    known: Ints  # the risks in the tableau; the arrays below are zero for all others
    is_known: Flags
    effect: Floats
    probe: Floats
    best: Floats
    unit: float  # the tableau counts money in this, to stay well scaled


def new_game(arrays: Arrays) -> Game:
    risks = len(arrays.risk_first) - 1
    columns = min(risks, MOST_RISKS)
    return Game(
        tableau=simplex.new_tableau(MOST_TIMINGS + 1, columns + 1),
        timings=np.zeros((MOST_TIMINGS, len(arrays.duration)), np.int64),
        known=np.zeros(columns, np.int64),
        is_known=np.zeros(risks, np.bool_),
        effect=np.zeros(risks),
        probe=np.zeros(risks),
        best=np.zeros(risks),
        unit=float(arrays.cell_effect.mean()) if risks else 1.0,
    )


@inner
def _time_probe(arrays: Arrays, path: Relaxed, probe: Floats) -> float:
    horizon = arrays.cost.shape[1]
    for position, job in enumerate(path.order):
        nominal, first = arrays.cost[job, path.earliest[position] :], job * horizon + path.earliest[position]
        entries, cost = arrays.cell_first[first:], path.cell_cost[first:]
        for offset in range(path.table.shape[1]):
            value = nominal[offset]
            for entry in range(np.uint64(entries[offset]), np.uint64(entries[offset + 1])):
                value += probe[np.uint64(arrays.cell_risk[entry])] * arrays.cell_effect[entry]
            cost[offset] = value
    return cheapest(path)


@inner
def _expose(arrays: Arrays, game: Game, timing: int, weight: float) -> float:
    """Add `weight` times a timing's effects to `effect`, and return that much of its nominal cost."""
    horizon, cost = arrays.cost.shape[1], 0.0
    for cell in game.timings[timing]:
        cost += arrays.cost[cell // horizon, cell % horizon]
        for entry in range(arrays.cell_first[cell], arrays.cell_first[cell + 1]):
            game.effect[arrays.cell_risk[entry]] += weight * arrays.cell_effect[entry]
    return weight * cost


@inner
def _add_cut(arrays: Arrays, path: Relaxed, game: Game, timing: int, first: bool) -> bool:
    """Put the traced timing into the tableau, unless it has no room for its risks."""
    tableau = game.tableau
    for position in range(len(path.order)):
        game.timings[timing, position] = path.cells[position]
    cost, fits = _expose(arrays, game, timing, 1.0 / game.unit), True
    if first:
        simplex.reset(tableau, cost, arrays.budget)
    for cell in game.timings[timing]:
        for entry in range(arrays.cell_first[cell], arrays.cell_first[cell + 1]):
            risk, count = arrays.cell_risk[entry], tableau.size[COLUMNS] - 1
            if game.is_known[risk]:
                continue
            if count == len(game.known):
                game.effect[risk], fits = 0.0, False
                continue
            game.known[count], game.is_known[risk] = risk, True
            simplex.add_risk(tableau, risk, game.effect[risk] if first else 0.0)
    if fits and not first:
        simplex.add_timing(tableau, timing, cost, game.effect)
    for risk in game.known[: tableau.size[COLUMNS] - 1]:
        game.effect[risk] = 0.0
    return fits


@inner
def _next_probe(arrays: Arrays, game: Game, pull: float) -> None:
    tableau = game.tableau
    for column in range(tableau.size[COLUMNS]):
        if tableau.column_variable[column] >= 0:
            game.probe[tableau.column_variable[column]] = tableau.column_value[column]
    for row in range(1, tableau.size[ROWS]):
        if tableau.row_variable[row] >= 0:
            game.probe[tableau.row_variable[row]] = tableau.row_value[row]
    known, spent = game.known[: tableau.size[COLUMNS] - 1], 0.0
    for risk in known:
        share = min(1.0, game.probe[risk]) if game.probe[risk] > 1e-11 else 0.0
        game.probe[risk] = pull * game.best[risk] + (1.0 - pull) * share
        spent += game.probe[risk]
    if spent > arrays.budget + 1e-12:
        for risk in known:
            game.probe[risk] *= arrays.budget / spent


@inner
def _mixture_worst_case(arrays: Arrays, game: Game) -> float:
    """Weak duality, for the mixture of timings and the price of the budget that the tableau holds."""
    tableau, total, price, value = game.tableau, 0.0, 0.0, 0.0
    for column in range(tableau.size[COLUMNS]):
        variable, weight = tableau.column_variable[column], max(0.0, -tableau.rate[0, column])
        if variable == simplex.BUDGET_SLACK:
            price = weight * game.unit
        elif variable <= FIRST_TIMING_SLACK:
            total += weight
            value += _expose(arrays, game, FIRST_TIMING_SLACK - variable, weight)
    for risk in game.known[: tableau.size[COLUMNS] - 1]:
        value += max(0.0, game.effect[risk] - price)
        game.effect[risk] = 0.0
    return (value + price * arrays.budget) / total if total > 0.5 else np.inf


@kernel
def attack(arrays: Arrays, path: Relaxed, game: Game, enough: float, work: float) -> tuple[float, float]:
    """Limits on the worst case of `path.order`, with the scenario of the lower one in `game.best`.

    They meet, unless the lower one reaches `enough` or about `work` array operations did not suffice.
    """
    tableau, (jobs, offsets) = game.tableau, path.table.shape
    for risk in game.known[: max(0, tableau.size[COLUMNS] - 1)]:
        game.is_known[risk], game.probe[risk], game.best[risk] = False, 0.0, 0.0
    fix_ends(path, jobs, ZERO)
    low = _time_probe(arrays, path, game.probe)
    if low >= enough or arrays.budget == 0:
        return low, low if arrays.budget == 0 else np.inf
    timing_work = jobs * offsets * (4.0 + 2.0 * len(arrays.cell_risk) / arrays.cost.size)
    timing, pull = ZERO, 0.0
    first = timing == 0
    while True:
        trace(path)
        if not _add_cut(arrays, path, game, timing, first):
            return low, np.inf if first else _mixture_worst_case(arrays, game)
        before, pivots = tableau.row_value[0], simplex.optimise(tableau)
        if pivots < 0:
            break
        # A probe that yields no cut is retried at the tableau's own scenario, which then ends the search.
        pull = 0.0 if first or (pull > 0 and tableau.row_value[0] >= before) else _PULL
        _next_probe(arrays, game, pull)
        value = _time_probe(arrays, path, game.probe)
        if value > low:
            low = value
            for risk in game.known[: tableau.size[COLUMNS] - 1]:
                game.best[risk] = game.probe[risk]
        work -= timing_work + (pivots + 1) * tableau.size[COLUMNS] * (4 + tableau.size[ROWS] / 3)
        if low >= enough or work < 0 or tableau.row_value[0] * game.unit - low <= 1e-10 * max(1.0, abs(low)):
            break
        first = False
        timing = tableau.size[ROWS] - 1 if tableau.size[ROWS] <= MOST_TIMINGS else simplex.free_row(tableau)
        if timing < 0:
            break
    return low, max(low, _mixture_worst_case(arrays, game))
