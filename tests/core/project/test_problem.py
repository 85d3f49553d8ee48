import numpy as np
import pytest
from hypothesis import given, settings

from core.errors import SolverError
from core.project.check import check
from core.project.problem import build_problem
from tests.core.project import oracle
from tests.core.project.sketches import activity, project
from tests.core.project.strategies import projects


@settings(max_examples=50, deadline=None, derandomize=True)
@given(projects())
def test_schedules_are_priced_as_brute_force_prices_them(instance):
    problem = build_problem(instance)
    plans, _, cost = oracle.plans(instance)
    for row in np.random.default_rng(0).permutation(len(plans))[:5]:
        starts, modes = plans[row, :, 1], problem.first_mode[:-1] + plans[row, :, 0] - 1
        schedule = problem.schedule(starts, modes)
        assert schedule.cost == pytest.approx(cost[row])
        assert np.array_equal(problem.arrays_of(schedule), (starts, modes))
        check(instance, schedule, problem.objective(schedule))


def test_a_table_of_costs_that_would_not_fit_is_refused():
    activities = [activity(f"A{number}", 1, {"Power": 1}) for number in range(700)]
    instance = project(*activities, horizon=100_000, resources=[{"name": "Power", "price": [1, 2] * 50_000}])
    with pytest.raises(SolverError, match="Use longer slots"):
        _ = build_problem(instance).start_cost
