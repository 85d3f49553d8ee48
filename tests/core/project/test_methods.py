"""The methods against brute force."""

import pytest

from core.project.check import check
from core.project.methods import METHODS
from core.solving import Backend, Limits, Status
from tests.core.project import oracle
from tests.core.project.strategies import random_project

BY_NAME = {method.name: method for method in METHODS}


@pytest.mark.parametrize("backend", [Backend.HIGHS, Backend.GUROBI])
@pytest.mark.parametrize("seed", range(60))
def test_milp_proves_the_optimum(seed, backend):
    instance = random_project(seed)
    result, best = BY_NAME["milp"].run(instance, Limits(threads=1, backend=backend)), oracle.best(instance)
    if best is None:
        assert result.status is Status.INFEASIBLE and result.reason
    else:
        assert result.status is Status.OPTIMAL
        assert result.objective == pytest.approx(best, abs=1e-6)
        check(instance, result.solution, result.objective)


@pytest.mark.parametrize("seed", range(60))
def test_genetic_finds_the_optimum(seed):
    instance = random_project(seed)
    result, best = BY_NAME["genetic"].run(instance, Limits(threads=1), children=3000), oracle.best(instance)
    if best is None:
        assert result.solution is None
    else:
        assert result.objective == pytest.approx(best, abs=1e-6)
        assert result.bound <= best + 1e-6
        check(instance, result.solution, result.objective)
