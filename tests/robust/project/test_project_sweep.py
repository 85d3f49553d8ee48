import pytest

from core.errors import InputError
from robust.project.sweep import sweep
from robust.sweep import OPTIMISTIC, PESSIMISTIC, SweepSettings
from tests.core.project import oracle
from tests.core.project.sketches import activity, project

CREW = {"name": "Crew", "capacity": 1, "price": [1, 1, 3, 3, 4], "price_deviation": [9, 3, 1, 1, 0]}
HALL = project(
    *(activity(name, 1, {"Crew": 1}) for name in "AB"),
    horizon=5,
    resources=[CREW],
    objective={"cost": 1, "makespan": 0.1},
)
SETTINGS = SweepSettings(gammas=(0, 0.5, 2), threads=1)


def test_each_point_is_the_enumerated_best():
    points = sweep(HALL, SETTINGS).points
    best = [oracle.best(HALL.changed(uncertainty={"gamma": gamma})) for gamma in SETTINGS.gammas]
    assert [point.objective for point in points] == pytest.approx(best)
    assert points[-1].plans[OPTIMISTIC].worst_case == pytest.approx(14.2)
    assert points[-1].plans[PESSIMISTIC].worst_case == pytest.approx(best[-1])


@pytest.mark.parametrize(
    ("change", "cause"), [({"budget": 50}, "has a budget"), ({"objective": {"makespan": 1}}, "no weight")]
)
def test_a_project_that_cannot_be_swept_says_why(change, cause):
    with pytest.raises(InputError, match=cause):
        sweep(HALL.changed(**change), SETTINGS)
