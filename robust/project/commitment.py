"""A plan's modes, deadline and partial order, and the worst prices for them if the starts can still move."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from core.arrays import Floats, Ints
from core.milp import Model, Terms, require_memory, solve
from core.project.model import Flexible, Rise, Schedule
from core.project.network import earliest_starts, latest_starts
from core.project.problem import Links, Problem
from core.project.timing_network import SINK, SOURCE, TimingNetwork, spread
from core.solving import Limits, tolerance
from robust.project.chaining import chain


def exposure(problem: Problem, starts: Ints, modes: Ints) -> sparse.csr_array:
    """[start, risk]: what each risk adds to each mode at its start. A risk is resource × horizon + slot."""
    horizon, blocks = problem.horizon, [sparse.csr_array((len(starts), 0))]
    for resource, deviation in enumerate(problem.deviation):
        use = problem.use[modes, resource] * deviation.any()
        row, position = spread((use > 0) * (1 if problem.consumable[resource] else problem.duration[modes]))
        slot = np.minimum(starts[row] + position, horizon - 1)
        blocks.append(sparse.csr_array((use[row] * deviation[slot], (row, slot)), (len(starts), horizon)))
    effects = sparse.hstack(blocks, format="csr")
    effects.eliminate_zeros()
    return effects


def worst_shares(amounts: Floats, gamma: float) -> Floats:
    """The share of each risk that comes true in the worst case of fixed starts."""
    shares = np.zeros(len(amounts))
    shares[np.argsort(-amounts, kind="stable")] = np.clip(gamma - np.arange(len(amounts)), 0, 1)
    return shares * (amounts > 0)


def rises(problem: Problem, shares: Floats) -> tuple[Rise, ...]:
    resources, horizon = problem.instance.resources, problem.horizon
    return tuple(
        Rise(resource=resources[risk // horizon].name, slot=risk % horizon, share=float(shares[risk]))
        for risk in np.flatnonzero(shares).tolist()
    )


class Commitment:
    """Drawn from a feasible schedule of a problem that has constant capacities and no window."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self._problem, self._schedule = problem, schedule
        starts, modes = problem.arrays_of(schedule)
        self._amounts = exposure(problem, starts, modes).sum(axis=0)
        self._added = chain(problem, starts, modes)
        added = np.array([(*pair, 1, 0, 0) for pair in self._added], dtype=np.int64).reshape(-1, 5)
        links = Links(*np.hstack([problem.links, added.T]))
        ordered = replace(problem.finishing_by(schedule.makespan), links=links)
        first, last = earliest_starts(ordered, modes), latest_starts(ordered, modes)
        assert first is not None
        assert last is not None
        duration, span = problem.duration[modes], last - first + 1
        risky = sum(bool(row.any()) for row in problem.deviation)
        entries = span @ (3 + risky * duration) + 2 * span[links.before].sum()
        require_memory(float(entries), "Use longer slots, or leave the starts fixed.")
        gap = links.lag + links.from_finish * duration[links.before] - links.to_finish * duration[links.after]
        self._network = network = TimingNetwork(first, last, links.before, links.after, gap)
        table = problem.start_cost
        self._nominal = table[modes[network.owner], np.minimum(network.start, table.shape[1] - 1)]
        self._effects = exposure(problem, network.start, modes[network.owner])

    def cheapest(self, shares: Floats) -> tuple[float, Ints]:
        """The cost and starts of the best timing in a scenario."""
        costs = self._nominal + self._effects @ shares
        starts = self._network.cheapest(costs)[1]
        return float(costs[self._network.start == starts[self._network.owner]].sum()), starts

    def worst_case(self, limits: Limits) -> Flexible:
        """If the limits end first, the fixed worst case still stands as an upper limit."""
        problem, at_most = self._problem, self._schedule.cost
        shares = worst_shares(self._amounts, problem.gamma)
        cost, starts = self.cheapest(shares)
        if not (problem.gamma and self._effects.nnz):
            at_most = cost
        elif at_most - cost > tolerance(cost) and not limits.reached():
            bound, attack = self._attack(limits)
            at_most = min(at_most, bound)
            if attack is not None and (answer := self.cheapest(attack))[0] > cost:
                shares, (cost, starts) = attack, answer
        exact, names = at_most - cost <= tolerance(cost), [a.name for a in problem.instance.activities]
        return Flexible(
            deadline=self._schedule.makespan,
            links=tuple((names[before], names[after]) for before, after in self._added),
            worst_case=min(cost, self._schedule.cost) if exact else at_most,
            exact=exact,
            scenario=rises(problem, shares),
            starts=dict(zip(names, starts.tolist(), strict=True)),
        )

    def _attack(self, limits: Limits) -> tuple[float, Floats | None]:
        """An upper limit, and the worst scenario found.

        The cheapest timing equals the largest flow, in which prices are capacities. So the adversary widens
        arcs to let the most through: the dual of the timing, as in (5.14)-(5.17) of Rodríguez-Ballesteros.
        """
        network, problem, model = self._network, self._problem, Model()
        discrete, effects = problem.instance.uncertainty.discrete, self._effects.tocoo()
        risks, column = np.unique(effects.col, return_inverse=True)
        share = model.add_variables(len(risks), upper=1, integer=discrete)
        model.add_rows(1, Terms(0, share), upper=problem.gamma)
        tails, heads = np.append(network.tail, network.link_tail), np.append(network.head, network.link_head)
        cells = np.arange(len(self._nominal))
        lower = np.append(np.full(len(cells), -np.inf), np.zeros(len(network.link_tail)))
        flow = model.add_variables(len(tails), cost=-1.0 * (tails == SOURCE), lower=lower)
        widened = Terms(effects.row, share[column], -effects.data)
        model.add_rows(len(cells), Terms(cells, flow[cells]), widened, upper=self._nominal)
        balance = Terms(tails, flow, -1.0 * (tails > SINK)), Terms(heads, flow, 1.0 * (heads > SINK))
        model.add_rows(network.nodes, *balance, lower=0, upper=0)
        outcome = solve(model, limits)
        if outcome.values is None:
            return math.inf, None
        shares, values = np.zeros(effects.shape[1]), np.clip(outcome.values[share], 0, 1)
        shares[risks] = values.round(0 if discrete else 12)
        return -outcome.bound, shares
