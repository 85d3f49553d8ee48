import numpy as np
import pytest
from hypothesis import given, settings

from core.errors import NoSolutionError
from core.project.check import check, faults
from core.project.fronts.encoding import ActivityLists, suits_double_list
from core.project.fronts.kernels.genes import CHEAPEST, EARLIEST, STAGE, WAIT
from core.project.generator import generate
from core.project.methods import GeneratorOptions
from core.project.model import Project
from core.project.preparation import prepared
from core.project.problem import build_problem
from tests.core.project.strategies import projects


def lists(triple=False, crossover=0.9, mutations=2, spent=1.0, **options):
    problem = prepared(generate(GeneratorOptions(**{"size": 20, "extension": "costs", **options})))
    return problem, ActivityLists(problem, triple, crossover, mutations, lambda made: spent)


@pytest.mark.parametrize("triple", [False, True])
@settings(max_examples=120, deadline=None)
@given(projects())
def test_a_row_has_no_violation_exactly_if_its_plan_is_valid(triple, instance):
    try:
        problem = prepared(instance)
    except NoSolutionError:
        return
    encoding, random = ActivityLists(problem, triple, 0.9, 2), np.random.default_rng(0)
    genes = encoding.random(6, random)
    genes = np.vstack([genes, encoding.vary(genes, genes[::-1].copy(), random)])
    for row, objectives, violation in zip(genes, *encoding.evaluate(genes), strict=True):
        if objectives[0] > instance.horizon:
            assert violation > 0
            continue
        plan = encoding.solution(row)
        assert (violation > 0) == bool(faults(instance, plan.starts, plan.modes))
        if not violation:
            check(instance, plan, None)
            assert objectives == pytest.approx([plan.makespan, plan.cost])


@pytest.mark.parametrize("triple", [False, True])
def test_lists_keep_the_links_and_modes_stay_with_their_activity(triple):
    (problem, encoding), random = lists(triple, mutations=8), np.random.default_rng(1)
    genes = encoding.random(30, random)
    for _ in range(10):
        assert (np.sort(genes[:, :20]) == np.arange(20)).all()
        position = np.argsort(genes[:, :20])
        assert (position[:, problem.links.before] < position[:, problem.links.after]).all()
        assert (problem.owner[genes[:, 40:60]] == np.arange(20)).all()
        assert set(genes[:, 20:40].flat) == ({0, 1, 2} if triple else {0, 1})
        assert len(np.unique(genes[:, :20], axis=0)) == 30
        genes = encoding.vary(genes, genes[::-1].copy(), random)


def test_crossover_takes_the_middle_from_the_father_with_its_aims():
    (_, encoding), random = lists(crossover=1, mutations=0), np.random.default_rng(2)
    mothers, fathers = encoding.random(20, random), encoding.random(20, random)
    mothers[:, 20:40], fathers[:, 20:40] = EARLIEST, CHEAPEST
    for mother, father, child in zip(mothers, fathers, encoding.vary(mothers, fathers, random), strict=True):
        middle = np.flatnonzero(child[20:40][child[:20]] == CHEAPEST)
        listed = list(mother[: middle[0]])
        listed += [activity for activity in father[:20] if activity not in listed][: len(middle)]
        listed += [activity for activity in mother[:20] if activity not in listed]
        assert list(child[:20]) == listed
        assert (child[40:60] == np.where(child[20:40] == CHEAPEST, father[40:60], mother[40:60])).all()


@pytest.mark.parametrize("seed", range(5))
def test_a_cheap_start_is_the_cheapest_that_fits_within_the_wait(seed):
    random = np.random.default_rng(seed)
    price, capacity = random.permutation(30), np.append(1, random.integers(2, size=29))
    crew = {"name": "Crew", "capacity": capacity.tolist(), "price": price.tolist()}
    activity = {"name": "A", "modes": [{"duration": 1, "use": {"Crew": 1}}]}
    instance = Project.parse({"name": "One", "horizon": 30, "resources": [crew], "activities": [activity]})
    encoding = ActivityLists(build_problem(instance), False, 0.9, 1)
    genes = np.tile(np.array([0, CHEAPEST, 0, 0, 0], np.int32), (30, 1))
    genes[:, WAIT] = np.arange(30)
    assert (encoding.evaluate(genes)[0][:, 1] == np.minimum.accumulate(np.where(capacity, price, 99))).all()


def test_first_modes_fit_the_consumables_and_still_differ():
    problem, encoding = lists(triple=True, resource_strength=0.25)
    modes = encoding.random(40, np.random.default_rng(3))[:, 40:60]
    assert (problem.use[modes].sum(axis=1) <= problem.total).all()
    assert len(np.unique(modes, axis=0)) > 30


def test_delays_of_a_triple_list_shorten_as_the_run_goes_on():
    means = []
    for spent, stage in ((0.07, 1), (0.25, 3), (0.5, 4)):
        (_, encoding), random = lists(triple=True, spent=spent), np.random.default_rng(4)
        genes = encoding.random(200, random)
        assert (genes[:, STAGE] == stage).all()
        means.append(encoding.evaluate(genes)[0][:, 0].mean())
    assert means == sorted(means, reverse=True)


def test_the_double_list_suits_only_single_modes_with_steady_capacities():
    assert suits_double_list(lists(modes=1)[0])
    assert not suits_double_list(lists(modes=3)[0])
    assert not suits_double_list(lists(modes=1, extension="capacities")[0])
