"""Small random instances with every kind of risk and constraint, within reach of the oracle."""

import numpy as np
from hypothesis import strategies as st

from robust.sequencing.model import Sequencing


@st.composite
def instances(draw, max_jobs=4, discrete=None):
    """Drawn through a seed: value by value, Hypothesis makes mostly zeros, which no adversary can exploit."""
    jobs = max_jobs - draw(st.sampled_from([0, 0, *range(max_jobs)]))
    whole_risks = draw(st.booleans()) if discrete is None else discrete
    return random_instance(draw(st.integers(0, 2**32 - 1)), jobs, whole_risks)


def random_instance(seed, jobs, discrete):
    """Most are built around a hidden feasible schedule. The constraints of the others ignore it."""
    rng = np.random.default_rng([seed, jobs])
    whole, planted = rng.random() < 0.5, rng.random() < 0.8

    def chance(probability):
        return rng.random() < probability

    def series(low, high):
        values = rng.uniform(low, high, horizon).round(0 if whole else 2)
        if low == 0:
            values[rng.random(horizon) < 0.15] = 0
        return values[0].item() if chance(0.15) else values.tolist()

    duration = rng.integers(1, 4, jobs)
    twins = jobs > 1 and chance(0.25)
    if twins:
        duration[1] = duration[0]
    slack = int(rng.choice([0, 1, 2, 2, 3, 3, 4, 4])) + max(0, jobs - 6) // 2
    horizon = int(duration.sum()) + slack
    order = rng.permutation(jobs)
    start = np.empty(jobs, int)
    start[order] = np.cumsum(duration[order]) - duration[order] + np.sort(rng.integers(0, slack + 1, jobs))
    busy = {slot for job in range(jobs) for slot in range(start[job], start[job] + duration[job])}

    job_start, job_running, own, any_start, price = (rng.random(5) < 0.45) | (np.arange(5) == rng.integers(5))
    windows, precedences, closed, gaps = rng.random(4) < (0.35 if planted else 0.7)
    entries = []
    for job in range(jobs):
        entry = {"name": f"J{job + 1}", "duration": int(duration[job]), "start_costs": series(-3, 12)}
        if gaps and isinstance(entry["start_costs"], list):
            for slot in np.flatnonzero(rng.random(horizon) < 0.2):
                if not (planted and slot == start[job]):
                    entry["start_costs"][slot] = None
        if chance(0.8):
            entry["load"] = int(rng.integers(1, 5))
        if chance(0.3):
            entry["running_costs"] = series(-2, 4)
        if job_start:
            entry["start_deviations"] = series(0, 8)
        if job_running and chance(0.7):
            entry["running_deviations"] = series(0, 5)
        if own and chance(0.7):
            entry["deviation"] = int(rng.integers(0, 5))
        anchor = int(start[job] if planted else rng.integers(horizon))
        if windows and chance(0.5):
            entry["release"] = int(rng.integers(anchor + 1))
        if windows and chance(0.5):
            entry["deadline"] = max(anchor, int(rng.integers(horizon + 1))) + entry["duration"]
        if precedences:
            earlier = [i for i in range(jobs) if (start[i] < start[job] if planted else i != job)]
            entry["after"] = [f"J{i + 1}" for i in earlier if chance(min(0.35, 1.5 / jobs))]
        entries.append(entry)
    if twins:
        entries[1] = entries[0] | {"name": "J2", "after": entries[1].get("after", [])}

    document = {
        "name": f"random-{seed}",
        "horizon": horizon,
        "jobs": entries,
        "uncertainty": {"gamma": float(rng.choice([0, 0.5, 1, 1, 1.5, 2, 2, 2, 2.7, 3, 3, 500]))},
    }
    document["uncertainty"]["discrete"] = bool(discrete)
    if chance(0.7):
        document["price"] = series(-2, 4)
    if price:
        document["price_deviation"] = series(0, 3)
    if any_start:
        document["start_deviation"] = series(0, 6)
    if closed:
        free = [slot for slot in range(horizon) if not (planted and slot in busy)]
        document["closed"] = rng.permutation(free)[: rng.integers(1, 3)].tolist()
    if chance(0.3):
        minutes = int(rng.choice([15, 30, 60, 120]))
        document["timeline"] = {"start": "2026-03-29T00:00", "timezone": "Europe/Berlin", "currency": "EUR"}
        document["timeline"]["slot_minutes"] = minutes
    return Sequencing.parse(document)
