"""Every plan of a tiny project, enumerated from the meaning of the file's keys alone."""

import numpy as np

SLACK = 1e-9


def _series(value, length):
    return np.broadcast_to(np.array(value, float), length)


def _within(amount, limit):
    return amount <= limit + SLACK * np.maximum(1, np.abs(limit))


def _choices(instance, activity):
    """Each (mode from 1, start, finish) that the activity's own dates allow, and its use by resource and slot."""
    horizon, rows, loads = instance.horizon, [], []
    last = horizon if activity.deadline is None else min(horizon, activity.deadline)
    for number, mode in enumerate(activity.modes, 1):
        for start in range(activity.release, last - mode.duration + 1):
            if activity.pinned not in (None, start):
                continue
            load = np.zeros((len(instance.resources), horizon))
            for row, resource in zip(load, instance.resources, strict=True):
                if resource.consumable:
                    row[min(start, horizon - 1)] = mode.use.get(resource.name, 0)
                else:
                    row[start : start + mode.duration] = mode.use.get(resource.name, 0)
            rows.append((number, start, start + mode.duration))
            loads.append(load)
    shape = len(rows), len(instance.resources), horizon
    return np.array(rows, int).reshape(-1, 3), np.array(loads).reshape(shape)


def _keeps_links(instance, plan):
    """Those between the activities placed so far."""
    placed = {activity.name: plan[:, a] for a, activity in enumerate(instance.activities[: plan.shape[1]])}
    kept, end = np.ones(len(plan), bool), {"S": 1, "F": 2}
    for activity in instance.activities:
        for link in activity.after:
            if activity.name in placed and link.activity in placed:
                first, second = link.link.value
                kept &= (
                    placed[activity.name][:, end[second]] >= placed[link.activity][:, end[first]] + link.lag
                )
    return kept


def _keeps_limits(instance, load):
    kept = np.ones(len(load), bool)
    for r, resource in enumerate(instance.resources):
        if resource.capacity is not None:
            used = load[:, r].sum(axis=1, keepdims=True) if resource.consumable else load[:, r]
            kept &= _within(used, np.array(resource.capacity)).all(axis=1)
        if window := resource.window:
            begins = range(0, instance.horizon, window.slots)
            for begin, limit in zip(begins, _series(window.limit, len(begins)), strict=True):
                kept &= _within(load[:, r, begin : begin + window.slots].sum(axis=1) * instance.hours, limit)
    return kept


def plans(instance):
    """All feasible plans as [plan, activity, (mode from 1, start, finish)], their makespans and worst costs."""
    horizon = instance.horizon
    plan, load = np.zeros((1, 0, 3), int), np.zeros((1, len(instance.resources), horizon))
    for activity in instance.activities:
        rows, loads = _choices(instance, activity)
        old, new = np.indices((len(plan), len(rows))).reshape(2, -1)
        plan = np.concatenate([plan[old], rows[new, None]], axis=1)
        kept = _keeps_links(instance, plan)
        plan, load = plan[kept], load[old[kept]] + loads[new[kept]]
        kept = _keeps_limits(instance, load)
        plan, load = plan[kept], load[kept]
    cost, risks = np.zeros(len(plan)), [np.zeros((len(plan), 0))]
    for r, resource in enumerate(instance.resources):
        amount = load[:, r] * (1 if resource.consumable else instance.hours)
        cost += amount @ _series(resource.price, horizon)
        risks.append(amount * _series(resource.price_deviation, horizon))
    gamma = instance.uncertainty.gamma // 1 if instance.uncertainty.discrete else instance.uncertainty.gamma
    for risk in np.sort(np.hstack(risks), axis=1).T[::-1]:
        cost += min(gamma, 1) * risk
        gamma -= min(gamma, 1)
    kept = _within(cost, np.inf if instance.budget is None else instance.budget)
    return plan[kept], plan[kept, :, 2].max(axis=1), cost[kept]


def best(instance):
    """The least weighted objective, or None if there is no plan."""
    _, makespan, cost = plans(instance)
    objective = instance.objective.makespan * makespan + instance.objective.cost * cost
    return float(objective.min()) if len(objective) else None


def front(instance):
    """The undominated pairs of makespan and worst-case cost, shortest first."""
    _, makespan, cost = plans(instance)
    points = []
    for length in np.unique(makespan).tolist():
        least = float(cost[makespan == length].min())
        if not points or not _within(points[-1][1], least):
            points.append((length, least))
    return points
