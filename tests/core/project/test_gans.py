import numpy as np
import pytest

from core.project.check import check
from core.project.gans.kernels.searching import create, improve
from core.project.gans.predictor import blank_layers, trained_layers
from core.project.gans.shop import blank_chromosomes, frugal_modes, new_shop
from core.project.generator import generate
from core.project.methods import METHODS, GansOptions, GeneratorOptions
from core.project.model import Project
from core.project.problem import build_problem
from core.solving import Limits, StopReason
from scripts.train_mode_predictor import forward, gradients
from tests.core.project import oracle
from tests.core.project.strategies import random_project

GANS = next(method for method in METHODS if method.name == "gans")
ENERGY = generate(GeneratorOptions(size=20, extension="energy", price_deviation=0.2, gamma=2.5))


@pytest.mark.parametrize("seed", range(60))
def test_agrees_with_brute_force(seed):
    project = random_project(seed)
    result, best = GANS.run(project, schedules=20_000, predictor_share=seed % 2 / 4), oracle.best(project)
    if best is None:
        assert result.solution is None
    else:
        check(project, result.solution, result.objective)
        assert result.objective == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("start", ["sgs", "sequential", "fallback", "half"])
def test_every_starting_population_is_improved_within_the_schedules(start):
    short, long = (GANS.run(ENERGY, start=start, schedules=schedules) for schedules in (100, 8000))
    check(ENERGY, long.solution, long.objective)
    assert long.objective < short.objective
    assert (short.details["schedules"], long.details["schedules"]) == (100, 8000)


def test_a_sequential_start_has_no_overlap():
    plan = GANS.run(ENERGY, start="sequential", schedules=1).solution
    assert plan.makespan == sum(a.modes[plan.modes[a.name] - 1].duration for a in ENERGY.activities)


def test_scarce_consumables_are_kept():
    project = generate(GeneratorOptions(size=40, resource_strength=0.05, extension="capacities"))
    result = GANS.run(project, schedules=3000)
    check(project, result.solution, result.objective)


def test_only_delays_reach_a_negative_price():
    project = Project.parse(
        {
            "name": "Windy night",
            "horizon": 4,
            "objective": {"cost": 1},
            "resources": [{"name": "Power", "price": [3, 2, -5, 1]}],
            "activities": [{"name": "Melt", "modes": [{"duration": 1, "use": {"Power": 1}}]}],
        }
    )
    assert [GANS.run(project, delays=delays, schedules=500).objective for delays in (False, True)] == [3, -5]


def test_the_seed_decides():
    first, again, other = (GANS.run(ENERGY, Limits(seed=seed), schedules=1000).solution for seed in (1, 1, 2))
    assert first == again != other


def test_without_a_count_it_runs_until_stopped():
    polls = iter(range(10**6))
    result = GANS.run(ENERGY, Limits(stop=lambda: next(polls) > 60), schedules=None)
    assert result.stopped_by == StopReason.USER
    assert result.solution is not None


def test_the_kernel_picks_the_mode_that_the_trained_network_points_to():
    problem, random, layers = build_problem(ENERGY), np.random.default_rng(0), list(trained_layers())
    shop = new_shop(problem, GansOptions(predictor_share=1, iterations=1, delays=False), layers, random)
    pool = blank_chromosomes(1, problem.activities, random)
    create(shop, pool, 0, frugal_modes(problem, shop.modes), True, 1)
    for core in range(problem.activities):
        pool.core[0], shop.predictor.features[:] = core, np.nan
        improve(shop, pool, np.zeros(1, np.int64))
        seen = np.flatnonzero(~np.isnan(shop.predictor.features[:, 0]))
        wanted = forward(layers, shop.predictor.features[seen])[-1]
        distance = np.linalg.norm(shop.predictor.traits.reshape(-1, 3, 3)[seen] - wanted[:, None], axis=2)
        assert len(seen)
        assert (shop.bench.mode[seen] == 3 * seen + distance.argmin(axis=1)).all()


def test_training_gradients_match_finite_differences():
    random = np.random.default_rng(0)
    layers, step = ([random.normal(0, 0.3, layer.shape) for layer in blank_layers()] for _ in range(2))
    features, targets = random.random((5, 8)), random.random((5, 3))

    def error(size):
        moved = [layer + size * change for layer, change in zip(layers, step, strict=True)]
        return np.mean((forward(moved, features)[-1] - targets) ** 2)

    slope = sum(
        (g * change).sum() for g, change in zip(gradients(layers, features, targets), step, strict=True)
    )
    assert slope == pytest.approx((error(1e-6) - error(-1e-6)) / 2e-6, rel=1e-4)
