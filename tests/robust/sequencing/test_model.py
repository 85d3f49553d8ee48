import json

import pytest
from hypothesis import given

from core.errors import InputError
from robust.sequencing.model import Sequencing
from tests.robust.sequencing.strategies import instances

JOB = {"name": "A", "duration": 1}


@given(instances())
def test_an_instance_survives_its_file(instance):
    assert Sequencing.parse(json.loads(json.dumps(instance.document()))) == instance


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2}, "format: is 2, but this Ballast reads up to 1"),
        ({"description": "\ud800"}, "description: holds half of a surrogate pair"),
        ({"horizon": 0}, "horizon: must be greater than or equal to 1, not 0"),
        ({"horizon": 10**7}, "horizon: must be less than or equal to 1000000"),
        ({"jobs": []}, "jobs: must not be empty"),
        ({"jobs": [JOB, JOB]}, 'jobs[1].name (in "A"): another job is already named "A"'),
        ({"jobs": [JOB | {"after": ["Z"]}]}, 'jobs[0].after[0] (in "A"): there is no job named "Z"'),
        ({"jobs": [JOB | {"after": "A"}]}, 'jobs[0].after (in "A"): must be a list'),
        ({"jobs": [JOB | {"start_costs": [1]}]}, "has 1 values, but the horizon has 3 slots"),
        ({"jobs": [JOB | {"deviation": -1}]}, "must not be negative"),
        ({"price": [1, 2]}, "price: has 2 values"),
        ({"closed": [0, 3]}, "closed[1]: slot 3 is past the last slot, 2"),
        ({"uncertainty": {"gama": 1}}, 'uncertainty.gama: unknown key; did you mean "gamma"?'),
        ({"timeline": {"start": "9999-12-31T23:00Z"}}, "timeline: puts the horizon outside"),
    ],
)
def test_a_mistake_has_a_place_and_a_cause(changes, message):
    with pytest.raises(InputError) as caught:
        Sequencing.parse({"name": "x", "horizon": 3, "jobs": [JOB]} | changes, "week.json")
    assert str(caught.value).startswith("week.json: ")
    assert message in str(caught.value)
    assert len(caught.value.mistakes) == 1
