"""The other tests trust the oracle and the random instances, so these are held to something too."""

import csv
import json

import pytest

from robust.sequencing.model import Sequencing
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import random_instance


def test_reproduces_known_optima(data):
    with (data / "sequencing" / "optima.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["jobs"] == "5"]
    for row in rows[:4]:
        instance = Sequencing.parse(json.loads((data / "sequencing" / row["file"]).read_text()))
        assert oracle.best(instance) == pytest.approx(float(row["continuous"]), abs=1e-3)
        assert oracle.best(instance, "nominal_low") == float(row["nominal_low"])
        assert oracle.best(instance, "nominal_high") == float(row["nominal_high"])
        discrete = instance.changed(uncertainty={"gamma": 4, "discrete": True})
        assert oracle.best(discrete) == float(row["discrete"])


def test_random_instances_give_the_adversary_something_to_decide():
    values = [
        (oracle.best(random_instance(seed, 3, False)), oracle.best(random_instance(seed, 3, True)))
        for seed in range(100)
    ]
    feasible = [pair for pair in values if pair[0] is not None]
    assert 75 <= len(feasible) < 100
    assert all(continuous >= discrete - 1e-9 for continuous, discrete in feasible)
    assert sum(continuous > discrete + 1e-6 for continuous, discrete in feasible) >= 20
