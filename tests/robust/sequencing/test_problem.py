import numpy as np
import pytest
from hypothesis import given

from core.errors import SolverError
from robust.sequencing.model import Sequencing
from robust.sequencing.problem import build_problem, precedences
from tests.robust.sequencing import oracle
from tests.robust.sequencing.strategies import instances


@given(instances())
def test_cells_cost_what_the_format_says(instance):
    problem = build_problem(instance)
    shares = np.random.default_rng(0).uniform(0.1, 1, problem.risks)
    scenario = {(raised.risk, raised.job, raised.slot): raised.share for raised in problem.scenario(shares)}
    expected = np.full((problem.jobs, problem.horizon), np.inf)
    for index, start in np.ndindex(expected.shape):
        job = instance.jobs[index]
        if (cost := oracle.start_cost(instance, job, start)) is not None:
            risks = oracle.start_risks(instance, job, start)
            expected[index, start] = cost + sum(scenario[risk] * effect for risk, effect in risks.items())
    assert len(scenario) == problem.risks
    np.testing.assert_allclose(problem.costs(shares), expected, atol=1e-9)


@given(instances())
def test_the_matrix_is_the_same_by_cell_and_by_risk(instance):
    problem = build_problem(instance)
    a = problem.arrays
    cells = np.repeat(np.arange(a.cost.size), np.diff(a.cell_first))
    risks = np.repeat(np.arange(problem.risks), np.diff(a.risk_first))
    by_cell = zip(cells, a.cell_risk, a.cell_effect, strict=True)
    assert sorted(by_cell) == sorted(zip(a.risk_cell, risks, a.risk_effect, strict=True))


def test_precedences_are_closed_transitively():
    after = {"A": ["C"], "B": [], "C": ["D"], "D": ["B"], "E": []}
    jobs = [{"name": name, "duration": 1, "after": earlier} for name, earlier in after.items()]
    before = precedences(Sequencing.parse({"name": "x", "horizon": 5, "jobs": jobs}))
    assert {"ABCDE"[i] + "ABCDE"[j] for i, j in np.argwhere(before)} == {"BD", "BC", "BA", "DC", "DA", "CA"}


def test_refuses_what_would_not_fit_in_memory():
    jobs = [{"name": f"J{k}", "duration": 1} for k in range(1000)]
    with pytest.raises(SolverError, match="longer slots"):
        build_problem(Sequencing.parse({"name": "x", "horizon": 1_000_000, "jobs": jobs}))
