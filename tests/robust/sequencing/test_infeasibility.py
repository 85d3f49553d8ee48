import re

import numpy as np
import pytest

from robust.sequencing.infeasibility import obstacle
from robust.sequencing.model import Sequencing
from robust.sequencing.problem import build_problem
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import random_instance


def job(name, duration=1, **more):
    return {"name": name, "duration": duration, **more}


def reason(horizon, *jobs, **more):
    return obstacle(build_problem(Sequencing.parse({"name": "x", "horizon": horizon, "jobs": jobs, **more})))


@pytest.mark.parametrize(
    ("jobs", "closed", "expected"),
    [
        ([job("A", after=["A"])], [], '"A" is set to come after itself'),
        (
            [job("D", after=["A"]), job("A", after=["C"]), job("B", after=["A"]), job("C", after=["B"])],
            [],
            'cycle: "A" before "B" before "C" before "A"',
        ),
        ([job("A", 11)], [], "only 10 slots between the start and the end of the horizon"),
        ([job("A", 3, release=4, deadline=6)], [], "its release at slot 4 and its deadline at slot 6"),
        ([job("A", release=40)], [], "only 0 slots"),
        ([job("A", 5)], [4, 8], "longest open stretch .* has 4 slots"),
        ([job("A", 2, start_costs=[None] * 9 + [1])], [], "null start cost"),
        ([job("A", 6), job("B", 5)], [], "11 slots in all, but the horizon has only 10 slots"),
        ([job("A", 5), job("B", 5)], [0, 0], "only 9 slots open"),
        (
            [job("C", after=["B"], deadline=6), job("B", 3, after=["A"]), job("A", 2, release=1)],
            [],
            '"C" must wait for "A" and then "B", so cannot start before slot 6.*deadline at slot 6 is slot 5',
        ),
        (
            [job("A", 2, release=2, deadline=5), job("B", 2, release=2, deadline=5), job("C")],
            [],
            '"A" and "B" can only run between slot 2 and slot 5. They take 4 slots',
        ),
        (
            [job("A", 2), job("B", 2, after=["A"], deadline=5), job("C", 2, deadline=3)],
            [],
            '"A" and "C" can only run between slot 0 and slot 3',
        ),
        ([job(name, deadline=8) for name in "ABCDEFGHI"], [], '"D", 4 more and "I" can only run'),
        ([job("A", 3), job("B", 3), job("C", 3)], [4], "hold only 2 of that length"),
    ],
)
def test_names_the_obstacle(jobs, closed, expected):
    assert re.search(expected, reason(10, *jobs, closed=closed))


def test_long_jobs_cannot_use_short_stretches():
    found = reason(15, job("A", 5), job("B", 3), job("C", 3), closed=[6, 8, 10, 11])
    assert "have only 9 slots for the 11 they need" in found


def test_gives_local_times_across_a_clock_change():
    timeline = {"start": "2026-03-29T00:00", "timezone": "Europe/Berlin"}
    assert "2026-03-29 04:00 (slot 3)" in reason(8, job("A", 4, deadline=3), timeline=timeline)
    assert "slot 1000000000000" in reason(8, job("A", release=10**12), timeline=timeline)


def test_a_long_chain_that_just_fits():
    chain = [job(f"J{k}", after=[f"J{k - 1}"] if k else []) for k in range(1000)]
    assert reason(1000, *chain) is None
    assert "more" in reason(1000, chain[0] | {"release": 1}, *chain[1:])


def tight_instance(seed):
    rng = np.random.default_rng(seed)
    durations = rng.integers(1, 4, 4).tolist()
    horizon = sum(durations) + int(rng.integers(1, 4))
    jobs = [
        job(
            f"J{k}",
            duration,
            release=int(rng.integers(horizon // 2)),
            deadline=int(rng.integers(horizon // 2, 2 * horizon)),
            after=[f"J{earlier}" for earlier in range(k) if rng.random() < 0.15],
        )
        for k, duration in enumerate(durations)
    ]
    closed = rng.integers(0, horizon, rng.integers(3)).tolist()
    return Sequencing.parse({"name": "x", "horizon": horizon, "jobs": jobs, "closed": closed})


@pytest.mark.parametrize("make", [tight_instance, lambda seed: random_instance(seed, 4, False)])
def test_never_refuses_a_feasible_instance_and_explains_most_others(make):
    explained = []
    for instance in map(make, range(400)):
        found = obstacle(build_problem(instance))
        if oracle.feasible_orders(instance):
            assert found is None
        else:
            explained.append(found is not None)
    assert 20 < len(explained) < 380
    assert np.mean(explained) > 0.6
