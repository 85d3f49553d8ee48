import itertools

import numpy as np
import pytest

from core.errors import InputError
from core.project.check import faults
from core.project.generator import critical_path_bound, energy_cost_bound, extend, generate, weighted_bound
from core.project.methods import GeneratorOptions
from core.project.model import Project
from tests.core.project import oracle
from tests.core.project.strategies import random_project

EXTENSIONS = ("plain", "costs", "capacities", "energy")


def made(**options):
    return generate(GeneratorOptions.parse(options))


def small(*modes, **fields):
    activities = [
        {"name": f"A{a}", "modes": [{"duration": slots, "use": {"Crew": crew}} for slots, crew in choices]}
        for a, choices in enumerate(modes)
    ]
    document = {"name": "Small", "horizon": 6, "resources": [{"name": "Crew", "capacity": 4}]}
    return Project.parse(document | {"activities": activities} | fields)


@pytest.mark.parametrize(
    ("extension", "size", "slots"), list(itertools.product(EXTENSIONS, (1, 2, 25), (1, 15)))
)
def test_the_tightest_project_can_be_done_in_sequence(extension, size, slots):
    tight = {"resource_strength": 0, "limit_coefficient": 0, "budget_coefficient": 0}
    project = made(extension=extension, size=size, quarter_slots=slots, price_deviation=0.5, gamma=3, **tight)
    starts, modes, now = {}, {}, 0
    limit = project.resources[-1].window.limit if extension == "energy" else np.inf
    for activity in project.activities:
        allowed = [
            (mode.duration * mode.use.get("Energy", 0), -number, mode)
            for number, mode in enumerate(activity.modes, 1)
            if mode.use.get("Energy", 0) / 4 <= limit
            and all(mode.use.get(r.name, 0) <= np.min(r.capacity) for r in project.resources if r.capacity)
        ]
        _, number, mode = min(allowed)
        starts[activity.name], modes[activity.name], now = now, -number, now + mode.duration
    assert faults(project, starts, modes) == []


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_the_seed_decides(extension):
    assert made(extension=extension) == made(extension=extension)
    assert made(extension=extension).activities != made(extension=extension, seed=1).activities


@pytest.mark.parametrize("complexity", [1.5, 1.8, 2.1])
def test_the_network_has_its_complexity_and_no_implied_link(complexity):
    project = made(size=60, network_complexity=complexity)
    ancestors = {}
    for activity in project.activities:
        direct = {link.activity for link in activity.after}
        further = set().union(*(ancestors[name] for name in direct))
        assert not direct & further
        ancestors[activity.name] = direct | further
    firsts = sum(not activity.after for activity in project.activities)
    lasts = 60 - len(set().union(*ancestors.values()))
    links = sum(len(activity.after) for activity in project.activities)
    assert links + firsts + lasts == round(complexity * 62)


def test_resource_factor_and_full_strength():
    project = made(size=40, modes=1, resources=4, consumables=0, resource_factor=0.5, resource_strength=1)
    assert sum(len(activity.modes[0].use) for activity in project.activities) == 80
    starts, finishes = {}, {}
    for activity in project.activities:
        starts[activity.name] = max((finishes[link.activity] for link in activity.after), default=0)
        finishes[activity.name] = starts[activity.name] + activity.modes[0].duration
    assert faults(project, starts, dict.fromkeys(starts, 1)) == []
    assert critical_path_bound(project) == max(finishes.values())


def test_prices_follow_the_four_patterns():
    project = made(extension="costs", size=60, resources=4, consumables=0)
    slots = np.arange(project.horizon)
    terms = np.column_stack([slots, np.sin(slots * np.pi / 6), np.ones(len(slots))])
    slope, season, _ = np.linalg.lstsq(terms, np.array([r.price for r in project.resources]).T)[0]
    assert np.sign(slope).tolist() == [1, -1, 1, -1]
    assert (season > 20).tolist() == [False, False, True, True]


def test_capacities_rise_by_at_most_a_quarter_in_half_of_the_slots():
    before, after = made().resources, made(extension="capacities").resources
    ratio = np.array(after[0].capacity) / before[0].capacity
    assert ratio.min() == 1
    assert ratio.max() <= 1.25
    assert 0.4 < (ratio > 1).mean() < 0.6
    assert after[-1].capacity == before[-1].capacity


@pytest.mark.parametrize(("scenario", "bound"), [("makespan", 4), ("equal", 2), ("energy", 4)])
def test_scenarios_have_the_published_bounds(scenario, bound):
    project = made(extension="energy", scenario=scenario, quarter_slots="15")
    assert weighted_bound(project) == pytest.approx(bound)
    assert (project.budget, project.timeline.slot_minutes) == (None, 1)
    assert "made up" in project.description


@pytest.mark.parametrize("seed", range(10))
def test_energy_limits_ignore_a_frugal_mode_that_cannot_run(seed):
    project = small([(1, 4), (3, 5)], [(2, 3), (1, 2)])
    options = GeneratorOptions(extension="energy", limit_coefficient=0, budget_coefficient=0, seed=seed)
    assert oracle.best(extend(project, options)) is not None


@pytest.mark.parametrize("extension", EXTENSIONS[1:])
def test_a_project_without_resources_is_refused(extension):
    project = Project.parse(
        {"name": "P", "horizon": 2, "activities": [{"name": "A", "modes": [{"duration": 1}]}]}
    )
    with pytest.raises(InputError, match="resources"):
        extend(project, GeneratorOptions(extension=extension))


@pytest.mark.parametrize("seed", range(40))
def test_bounds_hold_and_prices_keep_every_plan(seed):
    project = random_project(seed, 3)
    plans, makespans, costs = oracle.plans(project)
    assert not len(plans) or makespans.min() >= critical_path_bound(project)
    assert (costs >= energy_cost_bound(project) - 1e-9).all()
    if project.resources:
        assert len(oracle.plans(extend(project, GeneratorOptions(extension="capacities")))[0]) >= len(plans)
