import pytest
from hypothesis import given, settings

from core.errors import InputError
from core.project.model import Link, Project
from tests.core.project.sketches import activity, link, project
from tests.core.project.strategies import projects


@settings(max_examples=25, deadline=None, derandomize=True)
@given(projects())
def test_a_project_survives_its_file(instance):
    assert Project.parse(instance.document()) == instance


def test_defaults():
    instance = project(activity("A"), activity("B", after=["A"]))
    assert instance.activities[1].after == (Link(activity="A", link="FS", lag=0),)
    assert (instance.objective.makespan, instance.objective.cost) == (1, 0)


@pytest.mark.parametrize(
    ("second", "resource", "path"),
    [
        (activity("A"), {}, ("activities", 1, "name")),
        (activity("B", after=["C"]), {}, ("activities", 1, "after", 0)),
        (activity("B", after=[link("A", "XX")]), {}, ("activities", 1, "after", 0, "link")),
        (activity("B", 1, {"Crane": 1}), {}, ("activities", 1, "modes", 0, "use", "Crane")),
        (activity("B", -1), {}, ("activities", 1, "modes", 0, "duration")),
        (activity("B", modes=[]), {}, ("activities", 1, "modes")),
        (activity("B"), {"price": [1, 2]}, ("resources", 0, "price")),
        (activity("B"), {"consumable": True, "capacity": [1] * 10}, ("resources", 0, "capacity")),
        (activity("B"), {"consumable": True, "window": {"slots": 2, "limit": 1}}, ("resources", 0, "window")),
        (activity("B"), {"window": {"slots": 4, "limit": [1, 1]}}, ("resources", 0, "window", "limit")),
    ],
)
def test_a_mistake_is_located(second, resource, path):
    with pytest.raises(InputError) as raised:
        project(activity("A"), second, resources=[{"name": "Crew"} | resource])
    assert [mistake.path for mistake in raised.value.mistakes] == [path]
