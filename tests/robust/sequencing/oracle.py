"""Brute force, written from the file format's definition alone. It shares no code with the solvers."""

import math
from itertools import combinations, combinations_with_replacement, islice, permutations

import numpy as np
from scipy.optimize import linprog


def _at(series, slot):
    return series[slot] if isinstance(series, tuple) else series


def start_cost(instance, job, start):
    """The nominal cost of starting a job in a slot, or None if that is not allowed."""
    end = start + job.duration
    slots = range(start, end)
    if start < job.release or end > instance.horizon or (job.deadline is not None and end > job.deadline):
        return None
    if _at(job.start_costs, start) is None or any(slot in instance.closed for slot in slots):
        return None
    energy = job.load * instance.hours
    running = sum(_at(job.running_costs, slot) + energy * _at(instance.price, slot) for slot in slots)
    return _at(job.start_costs, start) + running


def start_risks(instance, job, start):
    """What each risk, as (key, job name, slot), adds to the cost of starting a job in a slot."""
    risks = {
        ("start_deviations", job.name, start): _at(job.start_deviations, start),
        ("deviation", job.name, None): job.deviation,
        ("start_deviation", None, start): _at(instance.start_deviation, start),
    }
    for slot in range(start, start + job.duration):
        risks["running_deviations", job.name, slot] = _at(job.running_deviations, slot)
        risks["price_deviation", None, slot] = _at(instance.price_deviation, slot) * job.load * instance.hours
    return {risk: effect for risk, effect in risks.items() if effect}


class _Starts:
    """The cost of every start of every job, and each risk's effect on it."""

    def __init__(self, instance):
        self.instance = instance
        self.jobs = {job.name: job for job in instance.jobs}
        self.cost = {name: np.full(instance.horizon, np.inf) for name in self.jobs}
        risks = {}
        for name, job in self.jobs.items():
            for start in range(instance.horizon):
                if (cost := start_cost(instance, job, start)) is not None:
                    self.cost[name][start] = cost
                    risks[name, start] = start_risks(instance, job, start)
        column = {risk: i for i, risk in enumerate(dict.fromkeys(r for own in risks.values() for r in own))}
        self.risks = list(column)
        self.effect = {name: np.zeros((instance.horizon, len(column))) for name in self.jobs}
        for (name, start), own in risks.items():
            self.effect[name][start, [column[risk] for risk in own]] = list(own.values())

    def timings(self, order):
        """Each feasible timing's nominal cost and its row of effects, or None if there is no timing."""
        assert sorted(order) == sorted(self.jobs)
        slack = self.instance.horizon - sum(job.duration for job in self.jobs.values())
        if slack < 0 or any(set(self.jobs[name].after) - set(order[:k]) for k, name in enumerate(order)):
            return None
        starts = np.array(list(combinations_with_replacement(range(slack + 1), len(order))))
        starts += np.cumsum([0] + [self.jobs[name].duration for name in order[:-1]])
        costs = sum(self.cost[name][starts[:, k]] for k, name in enumerate(order))
        starts, costs = starts[np.isfinite(costs)], costs[np.isfinite(costs)]
        if not len(costs):
            return None
        return costs, sum(self.effect[name][starts[:, k]] for k, name in enumerate(order))


def _worst_shares(costs, effects, gamma, discrete):
    used = np.flatnonzero(effects.any(axis=0))
    shares, effects, risks = np.zeros(effects.shape[1]), effects[:, used], len(used)
    budget = min(math.floor(gamma) if discrete else gamma, risks)
    if budget in (0, risks):
        shares[used] = bool(budget)
    elif discrete:
        subsets, worst, chosen = combinations(range(risks), budget), -math.inf, ()
        while chunk := list(islice(subsets, 4096)):
            values = (costs + effects.T[np.array(chunk)].sum(axis=1)).min(axis=1)
            if values.max() > worst:
                worst, chosen = values.max(), chunk[values.argmax()]
        shares[used[list(chosen)]] = 1
    else:
        solved = linprog(
            np.r_[-1, np.zeros(risks)],
            A_ub=np.vstack([np.c_[np.ones(len(costs)), -effects], np.r_[0, np.ones(risks)]]),
            b_ub=np.r_[costs, budget],
            bounds=[(None, None)] + [(0, 1)] * risks,
        )
        assert solved.success, solved.message
        shares[used] = solved.x[1:].clip(0, 1)
    return shares


def _worst(costs, effects, gamma, discrete):
    return float((costs + effects @ _worst_shares(costs, effects, gamma, discrete)).min())


def _nominal(costs, effects, measure):
    return float((costs + effects.sum(axis=1) * {"nominal_low": 0, "nominal_high": 1}[measure]).min())


def worst_case(instance, order_names, discrete):
    """An order's worst case, or None if it breaks a precedence or has no timing."""
    timings = _Starts(instance).timings(tuple(order_names))
    return timings and _worst(*timings, instance.uncertainty.gamma, discrete)


def worst_scenario(instance, order_names, discrete):
    """The shares, by risk, that force a feasible order's worst case."""
    starts = _Starts(instance)
    shares = _worst_shares(*starts.timings(tuple(order_names)), instance.uncertainty.gamma, discrete)
    return {risk: float(share) for risk, share in zip(starts.risks, shares, strict=True) if share}


def feasible_orders(instance):
    starts = _Starts(instance)
    return [order for order in permutations(starts.jobs) if starts.timings(order)]


def nominal(instance, order_names, measure="nominal_low"):
    """An order's cost when no risk comes true, or every risk; None if it is infeasible."""
    timings = _Starts(instance).timings(tuple(order_names))
    return timings and _nominal(*timings, measure)


def best(instance, measure="worst_case"):
    """The least value over all orders, or None if the instance is infeasible."""
    starts = _Starts(instance)
    orders = list(filter(None, map(starts.timings, permutations(starts.jobs))))
    if not orders:
        return None
    if measure != "worst_case":
        return min(_nominal(*timings, measure) for timings in orders)
    least = math.inf
    for costs, effects in sorted(orders, key=lambda timings: timings[0].min()):
        if costs.min() < least:  # No scenario is cheaper than the nominal one.
            worst = _worst(costs, effects, instance.uncertainty.gamma, instance.uncertainty.discrete)
            least = min(least, worst)
    return least
