import pytest

from core.project.conflict import conflicting, explain
from core.project.model import Project
from core.project.preparation import NO_PLAN_FITS
from core.project.problem import build_problem
from core.solving import Limits
from tests.core.project.oracle import best
from tests.core.project.strategies import random_project

FIELDS = {
    "activities": {"release": ("release", 0), "deadline": ("deadline", None), "pin": ("pinned", None)},
    "resources": {"window": ("window", None)},
}


def keeping_only(instance, rules):
    document = instance.model_dump()
    for part, kinds in FIELDS.items():
        for index, record in enumerate(document[part]):
            record.update(lifted for kind, lifted in kinds.items() if (kind, index) not in rules)
    for index, resource in enumerate(document["resources"]):
        if not {("capacity", index), ("total", index)} & set(rules):
            resource["capacity"] = None
    if ("budget", 0) not in rules:
        document["budget"] = None
    return Project.model_validate(document)


def lifts(horizon, **dates):
    lift = {"modes": [{"duration": 3, "use": {"crane": 1, "crew": 1}}], **dates}
    instance = Project(
        name="Lifts",
        horizon=horizon,
        resources=[{"name": "crew", "capacity": 2}, {"name": "crane", "capacity": 1}],
        activities=[
            {"name": "beams", **lift},
            {"name": "roof", **lift},
            {"name": "paint", "modes": [{"duration": 1}], "deadline": 4, "release": 1},
        ],
    )
    return build_problem(instance)


def test_the_rules_conflict_and_none_can_be_spared():
    infeasible = [instance for seed in range(300) if best(instance := random_project(seed, 3)) is None]
    assert len(infeasible) >= 10
    for instance in infeasible:
        rules = [rule for rule in conflicting(build_problem(instance), Limits(20)) if rule[0] != "horizon"]
        assert best(keeping_only(instance, rules)) is None
        for spared in rules:
            assert best(keeping_only(instance, set(rules) - {spared})) is not None


@pytest.mark.parametrize(
    ("problem", "rules"),
    [
        (lifts(5), 'the capacity of "crane" and the horizon of 5 slots'),
        (
            lifts(30, deadline=5),
            'the capacity of "crane", the deadline of "beams" at slot 5 and the deadline of "roof" at slot 5',
        ),
    ],
)
def test_names_only_what_takes_part(problem, rules):
    assert explain(problem, Limits()) == f"No plan keeps to all of these at once: {rules}."


def test_with_no_time_left_the_reason_is_general():
    assert explain(lifts(5), Limits(0)) == NO_PLAN_FITS
