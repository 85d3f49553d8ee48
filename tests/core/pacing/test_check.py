import pytest

from core.errors import CheckError, InputError
from core.pacing.check import check
from core.pacing.comparison import assess, changes
from core.pacing.model import Pace, Pacing

PAIR = Pacing.parse(
    {
        "name": "Pair",
        "power": {"min": 10, "max": 100},
        "reserves": [{"name": "Arms", "capacity": 100, "recovery": 20}],
        "tasks": [
            {"name": "Lift", "energy": 100, "count": 2, "drain": {"Arms": 1}},
            {"name": "Walk", "energy": 200},
        ],
        "transitions": [[1, 2], [3, 0]],
    }
)
GOOD = Pace(order=("Lift", "Walk", "Lift"), powers=(100, 50, 100))


def test_only_the_true_time_passes():
    check(PAIR, GOOD, 11)
    with pytest.raises(CheckError, match="but is 11"):
        check(PAIR, GOOD, 10.9)


@pytest.mark.parametrize(
    ("order", "powers", "cause"),
    [
        ("Lift Walk", (50, 50), '"Lift" is done 1 time, not 2'),
        ("Lift Walk Lift Run", (50,) * 4, '"Run" is done 1 time, not 0'),
        ("Lift Walk Lift", (50, 50), "but 2 powers"),
        ("Lift Walk Lift", (101, 50, 50), "outside 10 to 100 W"),
        ("Lift Walk Lift", (50, 0, 50), "outside 10 to 100 W"),
        ("Lift Walk Lift", (100, 100, 100), 'Repetition 3 overdraws "Arms" by 20 J'),
        ("Walk Lift Lift", (10, 100, 100), 'Repetition 3 overdraws "Arms" by 60 J'),
    ],
)
def test_wrong_plans_are_rejected(order, powers, cause):
    with pytest.raises(CheckError, match=cause):
        check(PAIR, Pace(order=order.split(), powers=powers), None)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"power": {"min": 0, "max": 1}}, "power.min: must be greater than 0"),
        ({"power": {"min": 2, "max": 1}}, "must not exceed the greatest power"),
        ({"reserves": []}, 'no reserve named "Arms"'),
        ({"reserves": [{"name": "Arms", "capacity": 1, "initial": 2, "recovery": 1}]}, "exceed the capacity"),
        ({"transitions": [[1, 2]]}, "needs a row per task"),
        ({"transitions": [[1, 2], [3]]}, "needs a value per task"),
    ],
)
def test_mistakes_are_placed(change, cause):
    with pytest.raises(InputError, match=cause):
        PAIR.changed(**change)


def test_plans_are_compared_on_the_current_data():
    hasty = GOOD.changed(powers=(100, 100, 100))
    fits, overdraws = assess(PAIR, [GOOD, hasty], 1)
    assert {key: value.at_most for key, value in fits.values.items()} == {
        "total": 11,
        "work": 6,
        "transitions": 5,
    }
    assert "no longer fits" in overdraws.problem
    assert changes(GOOD, hasty) == ((), ("Walk",), '"Walk" changed power.')
