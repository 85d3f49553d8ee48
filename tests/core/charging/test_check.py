import pytest

from core.charging.check import check
from core.charging.model import Charging, ChargingPlan
from core.errors import CheckError, InputError
from tests.core.charging.enumeration import charging

A, B = (12, 2, 6, 0, 3, 1), (8, 2, 6, 1, 3, 2)
INSTANCE = charging({0: 6, 1: 8}, A, B)
PLAN = ChargingPlan(times=(0, 1, 2, 3), rates={"A": (4, 4, 4), "B": (0, 4, 4)}, completions={"A": 3, "B": 3})


def with_rates(**rates):
    return PLAN.changed(rates=PLAN.rates | rates)


@pytest.mark.parametrize(
    ("instance", "plan", "words"),
    [
        (INSTANCE, with_rates(A=(4, 4, 3.999)), "gets 11.999 of energy"),
        (INSTANCE, with_rates(B=(2, 3, 3)), "before its release"),
        (INSTANCE, with_rates(A=(6, 0, 6)), "below its least"),
        (INSTANCE, with_rates(A=(7, 3, 2)), "above its greatest"),
        (INSTANCE, with_rates(A=(3, 5, 4)), "draw 9 at 1"),
        (INSTANCE, with_rates(A=(6, 6)), "one rate for every interval"),
        (INSTANCE, with_rates(C=(0, 0, 0)), "not those of the instance"),
        (INSTANCE, PLAN.changed(times=(0, 2, 1, 3)), "must rise"),
        (INSTANCE, PLAN.changed(completions={"A": 2, "B": 3}), "ends at 3, not at 2"),
        (charging(8, A, (8, 2, 6, 1, 2.9, 2)), PLAN, "after its deadline"),
        (charging({0: 8, 2.4: 7, 2.5: 8}, A, B), PLAN, "draw 8 at 2.4"),
    ],
)
def test_each_broken_rule_is_named(instance, plan, words):
    with pytest.raises(CheckError, match=words):
        check(instance, plan, None)


def test_the_objective_must_be_the_plans_own():
    check(INSTANCE, PLAN, 10)
    with pytest.raises(CheckError, match="objective"):
        check(INSTANCE, PLAN, 9.99)


def test_steps_survive_a_round_trip():
    assert INSTANCE.document()["capacity"][1] == {"from": 1, "capacity": 8}
    assert Charging.parse(INSTANCE.document()) == INSTANCE


@pytest.mark.parametrize(
    ("capacity", "job", "place"),
    [
        ({1: 5}, A, "capacity[0].from: must be 0"),
        ({0: 5, 2: 4, 1: 3}, A, "capacity[2].from: must be after"),
        ({0: -5}, A, "capacity[0].capacity: must not be negative"),
        (5, (12, 7, 6, 0, 3, 1), "jobs[0].min_rate"),
        (5, (12, 2, 6, 3, 3, 1), "jobs[0].deadline"),
        (5, (0, 2, 6, 0, 3, 1), "jobs[0].energy"),
    ],
)
def test_mistakes_name_their_place(capacity, job, place):
    with pytest.raises(InputError) as error:
        charging(capacity, job)
    assert place in str(error.value)
