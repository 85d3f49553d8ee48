import pytest

from core.evolution.options import ALGORITHMS
from core.project.check import check
from core.project.generator import generate
from core.project.methods import FRONT_METHODS, GeneratorOptions
from core.solving import Limits
from tests.core.project import oracle
from tests.core.project.strategies import random_project

METHODS = {method.name: method for method in FRONT_METHODS}


def front(name, instance, seed=0, **options):
    points = METHODS[name].run(instance, Limits(seed=seed), **options).front
    for point in points:
        check(instance, point.solution, None)
        assert point.objectives == pytest.approx((point.solution.makespan, point.solution.cost))
    return sorted(point.objectives for point in points)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_points_are_valid_never_beat_brute_force_and_mostly_equal_it(name):
    reached = wanted = 0
    for seed in range(30):
        instance = random_project(100 * list(ALGORITHMS).index(name) + seed)
        exact, found = oracle.front(instance), front(name, instance, population=30, generations=12)
        for makespan, cost in found:
            assert any(length <= makespan and least <= cost + 1e-6 for length, least in exact)
        reached += sum(any(point == pytest.approx(best) for point in found) for best in exact)
        wanted += len(exact)
    assert reached >= 0.8 * wanted > 0


@pytest.mark.parametrize("name", ALGORITHMS)
def test_options_keep_their_algorithms_own(name):
    assert issubclass(METHODS[name].options, ALGORITHMS[name][1])
    assert METHODS[name].options().population == (
        200 if name == "nsga2" else ALGORITHMS[name][1]().population
    )


@pytest.mark.parametrize("encoding", ["double", "triple"])
def test_a_run_repeats_under_its_seed_and_improves_both_ends(encoding):
    instance = generate(GeneratorOptions(size=25, extension="costs", price_deviation=0.2, gamma=3))
    options = {"encoding": encoding, "population": 40}
    first, last = (front("nsga2", instance, generations=count, **options) for count in (0, 80))
    assert last == front("nsga2", instance, generations=80, **options)
    assert last[0][0] < first[0][0]
    assert last[-1][1] < first[-1][1]
