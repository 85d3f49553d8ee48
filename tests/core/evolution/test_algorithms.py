import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.evolution.algorithms.spea2 import _truncated
from core.evolution.indicators import igd_plus
from core.evolution.options import ALGORITHMS
from core.evolution.population import Population, crowding, dominates, squared_distances
from tests.core.evolution.problems import Constr, Dtlz2, Zdt1, Zdt2, points, run

each_algorithm = pytest.mark.parametrize("name", ALGORITHMS)


@each_algorithm
@pytest.mark.parametrize(
    ("problem", "generations", "within"),
    [(Zdt1(), 80, 0.015), (Zdt2(), 100, 0.015), (Dtlz2(), 80, 0.05), (Constr(), 80, 0.04)],
    ids=["zdt1", "zdt2", "dtlz2", "constr"],
)
def test_converges_to_the_analytic_front(name, problem, generations, within):
    result = run(name, problem, population=50, generations=generations)
    objectives, violation = problem.evaluate(np.array([point.solution for point in result.front]))
    assert objectives == pytest.approx(points(result))
    assert not violation.any()
    assert igd_plus(objectives, problem.front()) < within


@pytest.mark.parametrize("name", ["ibea", "sms-emoa", "moead"])
def test_six_objectives_do_better_than_chance(name):
    """The other four go by dominance, which tells few points apart when objectives are so many."""
    problem = Dtlz2(6)
    problem.width = 30
    chance = problem.objectives(problem.random(600, np.random.default_rng(1)))
    found = points(run(name, problem, population=20, evaluations=600))
    assert igd_plus(found, problem.front()) < igd_plus(chance, problem.front())


@each_algorithm
def test_the_units_of_an_objective_do_not_matter(name):
    class Scaled(Zdt1):
        def objectives(self, genes):
            return super().objectives(genes) * [1, 2**20]

    plain, scaled = (points(run(name, kind(), population=20, generations=15)) for kind in (Zdt1, Scaled))
    assert scaled / [1, 2**20] == pytest.approx(plain)


@each_algorithm
@pytest.mark.parametrize("width", [1, 2, 3, 6])
@pytest.mark.filterwarnings("error")
def test_a_tiny_population_of_equal_points(name, width):
    class Flat(Zdt1):
        def objectives(self, genes):
            return np.full((len(genes), width), -3.0)

    assert points(run(name, Flat(), population=4, generations=3)).tolist() == [[-3] * width]


small = st.integers(0, 3)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(small, small, small, st.sampled_from([0, 0, 1, 2])), min_size=1, max_size=12))
def test_ranks_peel_off_what_none_dominates(rows):
    def beats(a, b):
        return a[3] < b[3] or (a[3] == b[3] and a != b and all(a[i] <= b[i] for i in range(3)))

    table = np.array(rows, dtype=float)
    pool = Population(table, table[:, :3], table[:, 3])
    expected, left = {}, set(rows)
    for rank in range(len(rows)):
        expected |= {b: rank for b in left if not any(beats(a, b) for a in left)}
        left -= set(expected)
    assert pool.ranks().tolist() == [expected[row] for row in rows]
    assert sorted(rows[i] for i in pool.best()) == sorted(row for row in expected if expected[row] == 0)
    matrix = dominates(pool.objectives[:, None], pool.violation[:, None], pool.objectives, pool.violation)
    assert matrix.tolist() == [[beats(a, b) for b in rows] for a in rows]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(small, small), min_size=4, max_size=12))
def test_spea2_truncates_as_defined(rows):
    apart = squared_distances(np.array(rows, dtype=float))
    np.fill_diagonal(apart, np.inf)
    left = list(range(len(rows)))
    while len(left) > 3:
        left.remove(min(left, key=lambda row: sorted(apart[row, left])))
    assert np.flatnonzero(_truncated(apart, 3)).tolist() == left


def test_crowding_of_a_worked_example():
    room = crowding(np.array([[1.0, 6], [0, 10], [4, 0], [3, 5]]))
    assert room == pytest.approx([3 / 4 + 5 / 10, np.inf, np.inf, 3 / 4 + 6 / 10])
