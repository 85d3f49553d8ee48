"""What an order costs in random scenarios, each with its own best timing."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from robust.sampling import Assumption, Distribution, draw_shares
from robust.sequencing.model import Sequencing
from robust.sequencing.orders import feasible_order
from robust.sequencing.problem import build_problem
from robust.sequencing.timing import cheapest_timing, offset_costs

_BATCH_ENTRIES = 4_000_000
_MOST_WORK = 1e9
_FEWEST = 100


def sample_costs(
    instance: Sequencing, names: Sequence[str], assumption: Assumption, count: int = 2000, seed: int = 0
) -> Distribution:
    """An instance so large that `count` scenarios would take many seconds gets fewer."""
    problem = build_problem(instance)
    arrays, order = problem.arrays, feasible_order(problem, names)
    earliest, nominal = offset_costs(arrays.cost, arrays.duration, order)
    by_cell = sparse.csr_array(
        (arrays.cell_effect, arrays.cell_risk, arrays.cell_first), shape=(arrays.cost.size, problem.risks)
    )
    effects = by_cell[((order * problem.horizon + earliest)[:, None] + np.arange(nominal.shape[1])).ravel()]
    among = np.arange(problem.risks)
    if assumption is Assumption.PLANNED_RISKS:
        planned = cheapest_timing(arrays.cost, arrays.duration, order)
        assert planned is not None
        among = np.unique(by_cell[np.arange(problem.jobs) * problem.horizon + planned.starts].indices)

    size = nominal.size + problem.risks
    count = min(count, max(_FEWEST, int(_MOST_WORK / (size + effects.nnz))))
    batch, rng, costs = max(1, _BATCH_ENTRIES // size), np.random.default_rng(seed), []
    for done in range(0, count, batch):
        shares = draw_shares(rng, assumption, min(batch, count - done), problem.risks, among, arrays.budget)
        table = nominal[:, :, None] + (effects @ shares.T).reshape(*nominal.shape, -1)
        for position in range(1, len(order)):
            table[position] += np.minimum.accumulate(table[position - 1])
        costs.append(table[-1].min(axis=0))
    return Distribution(np.sort(np.concatenate(costs)), len(among))
