import numpy as np
import pytest

from core.project.check import check
from core.project.methods import FRONT_METHODS, METHODS
from core.solving import Limits, Status
from tests.core.project import oracle
from tests.core.project.strategies import random_project


@pytest.mark.parametrize("seed", range(40))
def test_auto_proves_the_brute_force_optimum(seed):
    instance = random_project(seed)
    best, result = oracle.best(instance), METHODS[0].run(instance, Limits(60, threads=1 + seed % 2))
    if best is None:
        assert result.status is Status.INFEASIBLE
        assert result.reason
    else:
        assert result.status is Status.OPTIMAL
        assert result.objective == pytest.approx(best, abs=1e-6)
        check(instance, result.solution, result.objective)


@pytest.mark.parametrize("seed", range(20))
def test_auto_finds_the_brute_force_front(seed):
    instance = random_project(seed)
    front = FRONT_METHODS[0].run(instance, Limits(60, threads=1)).front
    expected = np.reshape(oracle.front(instance), (-1, 2))
    assert np.reshape([point.objectives for point in front], (-1, 2)) == pytest.approx(expected, abs=1e-6)
    for point in front:
        check(instance, point.solution, None)
