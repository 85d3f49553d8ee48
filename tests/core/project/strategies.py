"""Tiny random projects that use every feature between them, within reach of the oracle."""

import numpy as np
from hypothesis import strategies as st

from core.project.model import Project


@st.composite
def projects(draw, max_activities=4):
    """Drawn through a seed: value by value, Hypothesis makes mostly zeros, which constrain nothing."""
    activities = max_activities - draw(st.sampled_from([0, 0, *range(max_activities)]))
    return random_project(draw(st.integers(0, 2**32 - 1)), activities)


def random_project(seed, activities=4):
    """Limits are set close around a hidden plan. In most projects they all admit it."""
    rng = np.random.default_rng([seed, activities])
    whole, planted = rng.random() < 0.5, rng.random() < 0.75

    def chance(probability):
        return rng.random() < probability

    def number(low, high, size=None):
        return np.round(rng.uniform(low, high, size), 0 if whole else 2)

    def room(most):
        return int(rng.integers(0 if planted else -1, most + 1))

    def series(low, high):
        return float(number(low, high)) if chance(0.25) else number(low, high, horizon).tolist()

    def limit(needed):
        if chance(0.5):
            return max(0.0, float(np.max(needed)) + room(1))
        return np.maximum(needed, number(0, np.max(needed) + 2, len(needed))).tolist()

    names = [name for name, share in (("Crew", 0.9), ("Power", 0.6), ("Steel", 0.5)) if chance(share)]
    entries = [{"name": f"A{a + 1}", "modes": [], "after": []} for a in range(activities)]
    for entry in entries:
        for _ in range(rng.choice([1, 1, 2, 2, 3])):
            use = {name: float(number(0.5, 4)) for name in names if chance(0.8)}
            entry["modes"].append({"duration": int(rng.choice([0, 1, 1, 1, 2, 2, 2, 3, 3])), "use": use})
    chosen = [entry["modes"][rng.integers(len(entry["modes"]))] for entry in entries]
    horizon = int(rng.integers(5, 9))
    start = [int(rng.integers(horizon - mode["duration"] + 1)) for mode in chosen]
    ends = {"S": start, "F": [begin + mode["duration"] for begin, mode in zip(start, chosen, strict=True)]}

    plain, cyclic, dated = chance(0.35), chance(0.2), chance(0.5)
    for a, entry in enumerate(entries):
        for b in range(activities):
            if (start[b], b) < (start[a], a) and plain:
                if ends["F"][b] <= start[a] and chance(0.5):
                    entry["after"].append(f"A{b + 1}")
            elif chance(0.45 if (start[b], b) < (start[a], a) else cyclic * (0.05 if a == b else 0.35)):
                kind = str(rng.choice(["FS", "SS", "FF", "SF"]))
                lag = min(2, ends[kind[1]][a] - ends[kind[0]][b] - room(2))
                entry["after"].append({"activity": f"A{b + 1}", "link": kind, "lag": lag})
        if dated and chance(0.3):
            entry["release"] = max(0, start[a] - room(2))
        if dated and chance(0.3):
            entry["deadline"] = max(0, ends["F"][a] + room(2))
        if dated and chance(0.2):
            entry["pinned"] = start[a]

    minutes = int(rng.choice([15, 30, 60, 60]))
    gamma = float(rng.choice([0, 0, 0, 0.5, 1, 1.5, 2, 2.7, 100]))
    resources, cost, risks = [], 0.0, []
    for name in names:
        resource, load = {"name": name, "consumable": name == "Steel"}, np.zeros(horizon)
        for begin, mode in zip(start, chosen, strict=True):
            slots = min(begin, horizon - 1) if name == "Steel" else slice(begin, begin + mode["duration"])
            load[slots] += mode["use"].get(name, 0)
        amount = load * (1 if name == "Steel" else minutes / 60)
        if chance(0.3 if name == "Power" else 0.85):
            resource["capacity"] = limit(load) if name != "Steel" else max(0.0, float(load.sum()) + room(2))
        if name != "Steel" and chance(0.6 if name == "Power" else 0.1):
            slots = int(rng.integers(1, 5))
            used = np.add.reduceat(amount, np.arange(0, horizon, slots))
            resource["window"] = {"slots": slots, "limit": limit(used)}
        if chance(0.8):
            resource["price"] = series(-3 if chance(0.5) else 0, 6)
        if chance(0.6):
            resource["price_deviation"] = series(0, 4)
        cost += float((amount * resource.get("price", 0)).sum())
        risks += (amount * resource.get("price_deviation", 0)).tolist()
        resources.append(resource)

    document = {"name": f"random-{seed}", "horizon": horizon, "resources": resources, "activities": entries}
    document["uncertainty"] = {"gamma": gamma, "discrete": chance(0.15)}
    makespan, weight = [(1, 0), (1, 0), (0, 1), (0, 1), (1, 1), (2.5, 0.4)][rng.integers(6)]
    document["objective"] = {"makespan": makespan, "cost": weight}
    if chance(0.3):
        cost += sum(risk * np.clip(gamma - rank, 0, 1) for rank, risk in enumerate(sorted(risks)[::-1]))
        document["budget"] = float(np.ceil(cost)) + 3 * room(1)
    if minutes != 60:
        document["timeline"] = {"start": "2026-03-02T06:00", "timezone": "Europe/Berlin", "currency": "EUR"}
        document["timeline"]["slot_minutes"] = minutes
    return Project.parse(document)
