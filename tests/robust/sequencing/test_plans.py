import numpy as np
import pytest

from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.plans import Attack, make_plan
from robust.sequencing.problem import build_problem

JOBS = [
    {"name": "A", "duration": 1, "start_costs": [9, 1, 2], "start_deviations": [0, 5, 0]},
    {"name": "B", "duration": 1, "deadline": 1},
]
PROBLEM = build_problem(Sequencing.parse({"name": "x", "horizon": 3, "jobs": JOBS}))
ORDER = np.array([1, 0])


def test_a_plan_has_both_timings_and_survives_storage():
    plan = make_plan(PROBLEM, ORDER, Attack(2.0, 2.0 + 1e-9, np.ones(1)))
    assert plan.document() == {
        "order": ["B", "A"],
        "starts": {"B": 0, "A": 1},
        "nominal_cost": 1,
        "measure": "worst_case",
        "worst_case": {
            "cost": 2,
            "scenario": [{"risk": "start_deviations", "job": "A", "slot": 1, "share": 1}],
            "starts": {"B": 0, "A": 2},
            "at_most": None,
        },
    }
    assert Plan.parse(plan.document()) == plan


def test_an_unfinished_attack_guarantees_its_limit():
    attack = Attack(1.0, 6.0, np.zeros(1))
    assert make_plan(PROBLEM, ORDER, attack).worst_case.guarantee == attack.guarantee == 6


def test_an_order_without_a_timing_has_no_plan():
    with pytest.raises(ValueError, match="no feasible timing"):
        make_plan(PROBLEM, np.array([0, 1]), None)
